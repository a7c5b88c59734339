namespace EventLedger.Application;

/// <summary>Copies the log, as it stands at one moment, into an empty store, and verifies the copy. Others may write meanwhile.</summary>
/// <param name="OpenCopy">Gives a new instance of that store each time.</param>
public sealed record Backup(Func<IEventStore> OpenCopy) : ILedgerRequest;

internal sealed class BackupHandler(Connection connection) : IRequestHandler<Backup, Outcome<Report>>
{
    public async Task<Outcome<Report>> Handle(Backup request, CancellationToken cancellationToken)
    {
        var (head, snapshots) = (connection.Store.Head().Position, new FreshSnapshots());
        if (head == 0)
            return Lookups.NoLedger(connection);
        using var copy = request.OpenCopy();
        connection.Progress?.Invoke($"Copying {head.Plain()} events");
        if (!copy.TryAppend(LogHead.Empty, Unbroken(head)))
            return new Problem("It already has events", "Name another file", "out");
        var proof = await Proof.Run(
            copy,
            request.OpenCopy,
            head,
            connection.Progress,
            reviews: null,
            snapshots.Take,
            cancellationToken
        );
        if (proof.Fault is { } fault)
            return new Report
            {
                Summary = ["No backup was made, because the ledger does not verify."],
                Problems = [fault with { Remedy = "Keep your earlier backups; 'export' copies the log as it is" }],
                Verdict = Verdict.Differs,
            };
        copy.Snapshots.Save(snapshots.All);
        return new Report
        {
            Summary = [$"Backed up and verified {head.Plain()} events. The backup is a ledger: name it with --ledger to use it."],
            Fields = [new("position", head), new("root", proof.Root)],
        };
    }

    /// <summary>The copy ends at a gap, and its audit then names the missing event.</summary>
    private IEnumerable<StoredEvent> Unbroken(long head) =>
        connection.Store.Read(0, head).TakeWhile((stored, before) => stored.Position == before + 1);
}
