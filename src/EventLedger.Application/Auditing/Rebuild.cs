namespace EventLedger.Application;

/// <summary>Remakes every snapshot and read model from the log. No answer changes.</summary>
public sealed record Rebuild : ILedgerRequest;

internal sealed class RebuildHandler(Connection connection) : IRequestHandler<Rebuild, Outcome<Report>>
{
    public async Task<Outcome<Report>> Handle(Rebuild request, CancellationToken cancellationToken)
    {
        var (store, fresh) = (connection.Store, new FreshSnapshots());
        // First, because a forged index can hide the head.
        if (store.CheckStorage(through: 0) is not null)
            store.Reindex();
        var head = store.Head().Position;
        if (head == 0)
            return Lookups.NoLedger(connection);
        var proof = await Proof.Run(
            store,
            connection.OpenAnother,
            head,
            connection.Progress,
            reviews: null,
            fresh.Take,
            cancellationToken
        );
        if ((store.CheckStorage(head) ?? proof.Fault) is { } fault)
            return new Report
            {
                Summary = ["Nothing was rebuilt, because the ledger does not verify."],
                Problems = [fault],
                Verdict = Verdict.Differs,
            };
        store.Snapshots.Clear();
        store.Snapshots.Save(fresh.All);
        connection.ForgetCaches();
        return new Report
        {
            Summary = ["The caches are remade from the log."],
            Fields = [new("snapshots", fresh.All.Count), new("read_model_rows", (store as IReadModels)?.Rebuild() ?? 0)],
        };
    }
}

/// <summary>Collects from a replay the last state of each month that is wholly published.</summary>
internal sealed class FreshSnapshots
{
    public List<(SnapshotKey Key, byte[] State)> All { get; } = [];

    public void Take(EventLog log, Reproduced reproduced)
    {
        var (publication, published, facts, state) = reproduced;
        if (Snapshots.IsDue(facts, state, published))
            All.Add(
                (
                    new(
                        state.Family,
                        publication.Position,
                        published.Date,
                        log.Stored(publication.Position).Hash,
                        SnapshotCache.CodeVersion
                    ),
                    StateWriter.Write(state)
                )
            );
    }
}
