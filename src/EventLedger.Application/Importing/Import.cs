namespace EventLedger.Application;

/// <summary>Records the facts in some files, all or nothing.</summary>
public sealed record Import(IReadOnlyList<InputFile> Files, ReadOptions Options) : RecordingCommand("import")
{
    /// <summary>Passes over the closes of instruments that the ledger does not know, as a whole market's download has.</summary>
    public bool SkipUnknown { get; init; }
}

internal sealed class ImportValidator : AbstractValidator<Import>
{
    public ImportValidator() =>
        RuleFor(import => import.Files).NotEmpty().Otherwise("There is nothing to import", "Name a file or a folder");
}

internal sealed class ImportHandler(Connection connection) : CommandHandler<Import>(connection)
{
    // A long history is checked day by day as it is closed.
    private const int MostClosesChecked = 500_000;

    private Delivery? delivery;

    protected override Outcome<Report> Decide(Import command, Ledger ledger)
    {
        ledger.Connection.Progress?.Invoke($"Reading {Words.Counted(command.Files.Count, "file")}");
        // A pipe can be read only once, so a second attempt keeps what the first one read.
        delivery ??= DeliveryReader.Read(command.Files, command.Options);
        if (Recorder.Record(ledger, command, delivery).Refused(out var refusal, out var intake))
            return refusal;
        return Corrections
            .Settle(intake)
            .Then<Report>(corrections => Received(intake, delivery).And(MessageIntake.Record(intake, delivery)).And(corrections));
    }

    /// <summary>How a file was read often shows why it is refused.</summary>
    protected override Outcome<Report> Refuse(Import command, Refusal refusal) =>
        command.DryRun && delivery is { Files.Count: > 0 }
            ? new Report
            {
                Summary = ["Dry run: the import would be refused. This is what could be read."],
                Tables = FileTables.Of(delivery, inDetail: true),
                Warnings = delivery.Warnings,
                Problems = refusal.Problems,
                Verdict = Verdict.StoppedShort,
            }
            : refusal;

    private static Report Received(Intake intake, Delivery delivery)
    {
        var tallies = intake.Tallies.Where(kind => kind.Value.New + kind.Value.Changed + kind.Value.Known > 0).ToList();
        var (added, changed) = (tallies.Sum(kind => kind.Value.New), tallies.Sum(kind => kind.Value.Changed));
        var files = Words.Counted(delivery.Files.Count, "file");
        return new()
        {
            Summary =
                added + changed > 0 ? [$"From {files}: {added.Plain()} new and {changed.Plain()} changed facts."]
                : delivery.Files.Any(file => file.Messages.Count > 0) ? []
                : [$"The ledger already has everything in {files}."],
            Tables =
            [
                Rows("facts", ["kind", "new", "changed", "already_recorded"], tallies, kind =>
                    [kind.Key.Word(), kind.Value.New, kind.Value.Changed, kind.Value.Known]
                ),
                .. FileTables.Of(delivery, inDetail: intake.Command.DryRun),
            ],
            Warnings = [.. intake.Warnings, .. added + changed <= MostClosesChecked ? Doubts.About(intake) : []],
        };
    }
}
