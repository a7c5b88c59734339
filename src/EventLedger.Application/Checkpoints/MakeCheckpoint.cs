namespace EventLedger.Application;

/// <summary>Signs the log's size and root, for someone else to keep. The field <c>note</c> is the checkpoint itself.</summary>
/// <param name="Register">Adds the line by which its holder can tell that a later pack leaves out no earlier event.</param>
public sealed record MakeCheckpoint(bool Register = false) : Query;

internal sealed class MakeCheckpointHandler(Connection connection) : QueryHandler<MakeCheckpoint>(connection)
{
    protected override Outcome<Report> Answer(MakeCheckpoint query, Ledger ledger)
    {
        var (file, checkpoint) = (ledger.Connection.Keys, Checkpoint.Of(ledger.Connection.Store, ledger.Log.Committed));
        if (query.Register)
            checkpoint = checkpoint with { Register = TopicRegister.Of(ledger.Connection.Store, ledger.Log).Hash };
        var isNew = !file.Exists;
        return file.Open()
            .Then<Report>(keys =>
                new Report
                {
                    Fields =
                    [
                        new("origin", checkpoint.Origin),
                        new("position", checkpoint.Size),
                        new("root", checkpoint.Root),
                        new("key", keys.Current.Public.ToString()),
                        new("note", SignedNote.Sign(checkpoint.Text, keys.Current).ToString()),
                    ],
                }.Warning(
                    isNew
                        ? $"A signing key was made in {file.Path}. Back it up, and give your auditor its public half: {keys.Current.Public}"
                        : null
                )
            );
    }
}
