namespace EventLedger.Application;

/// <summary>A checkpoint that someone kept, and brings back.</summary>
/// <param name="Keys">Those that may have signed it.</param>
internal sealed record KeptCheckpoint(
    SignedNote Note,
    Checkpoint Checkpoint,
    IReadOnlyList<VerifierKey> Keys,
    bool KeyWasGiven = false
)
{
    /// <summary>It may have travelled by mail, so its line ends and outer white space do not count.</summary>
    public static Outcome<KeptCheckpoint> Parse(string text) =>
        text.Length <= Checkpoint.Largest
        && SignedNote.Parse(text.Replace("\r\n", "\n", StringComparison.Ordinal).Trim() + "\n") is { } note
        && Checkpoint.Parse(note.Text) is { } checkpoint
            ? new KeptCheckpoint(note, checkpoint, [])
            : new Problem(
                "It is not a signed checkpoint",
                "Give all that 'checkpoint' printed, or evidence/checkpoint.txt from a pack",
                "checkpoint"
            );

    /// <summary>Without a key it goes by this host's own keys, if it has any. It never makes one.</summary>
    public static Outcome<KeptCheckpoint> Parse(string text, string? key, KeyFile own) =>
        Parse(text)
            .Then(kept =>
                key is null
                    ? own.Exists
                        ? own.Open().Then<KeptCheckpoint>(ring => kept with { Keys = [ring.Current.Public, .. ring.Retired] })
                        : kept
                    : VerifierKey.Parse(key.Trim()) is { } given
                        ? kept with
                        {
                            Keys = [given],
                            KeyWasGiven = true,
                        }
                        : new Problem(
                            "It is not a public key",
                            "Give the one line that 'key show' prints",
                            "key",
                            key.StartsWith("PRIVATE", StringComparison.Ordinal) ? null : key
                        )
            );

    /// <summary>A verification's report, with what the checkpoint shows.</summary>
    public Report Extend(Report verified, IEventStore store)
    {
        if (verified.Verdict != Verdict.Done)
            return verified;
        var signer = Keys.FirstOrDefault(key => KeyWasGiven || Note.Names(key));
        Problem? fault =
            signer is not null && !Note.IsSignedBy(signer)
                ? new(
                    $"The checkpoint is not signed by {signer}",
                    "Check that it is the file that you kept, and the key of its time"
                )
            : Checkpoint.WhyNotExtendedBy(store, (long)verified.Field("position")!) is { } why
                ? new(why, "Keep the checkpoint as evidence, and do not rely on this ledger")
            : null;
        return fault is null
            ? verified
                .And(
                    Report.Saying(
                        $"The log extends the checkpoint of {Checkpoint.Size.Plain()} events{(signer is null ? "" : $", which {signer} signed")}."
                    )
                )
                .Warning(
                    signer is null
                        ? "The checkpoint's signature was not checked, because its key is not known here. Give it with --key."
                        : null
                )
            : verified with
            {
                Summary = ["The ledger agrees with itself, but not with the checkpoint."],
                Fields =
                [
                    .. verified.Fields.Select(field => field.Column.Name == "verified" ? field with { Value = false } : field),
                ],
                Problems = [fault],
                Verdict = Verdict.Differs,
            };
    }
}
