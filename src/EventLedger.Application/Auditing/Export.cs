namespace EventLedger.Application;

/// <summary>Writes the log as JSON Lines: each event's bytes, unchanged.</summary>
public sealed record Export(Stream Output) : Query;

internal sealed class ExportHandler(Connection connection) : QueryHandler<Export>(connection)
{
    protected override Outcome<Report> Answer(Export query, Ledger ledger)
    {
        var (store, position) = (ledger.Connection.Store, ledger.Log.Position);
        LogFile.Write(store, position, query.Output, ledger.Connection.Pace);
        return new Report
        {
            Summary =
            [
                $"Exported {position.Plain()} events. Keep the root apart from the file: 'restore --root' then shows that nothing was cut off.",
            ],
            Fields = [new("position", position), new("root", MerkleTree.Root(store, position))],
        };
    }
}
