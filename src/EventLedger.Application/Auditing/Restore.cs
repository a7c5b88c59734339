namespace EventLedger.Application;

/// <summary>Copies an exported log into an empty ledger, once every hash and every figure in it has been verified.</summary>
/// <param name="Root">The root that the export printed. Without it, a file that ends at an earlier command is an earlier log.</param>
public sealed record Restore(string Path, string? Root = null) : ILedgerRequest;

internal sealed class RestoreHandler(Connection connection) : IRequestHandler<Restore, Outcome<Report>>
{
    private const string Remedy = "Nothing was restored; take a new export from a ledger that verifies";

    public async Task<Outcome<Report>> Handle(Restore request, CancellationToken cancellationToken)
    {
        var occupied = new Problem($"The ledger at {connection.Name} already has events", "Restore into a new one with --ledger");
        if (connection.Store.Head().Position > 0)
            return occupied;
        if (LogFile.Open(request.Path).Refused(out var refusal, out var opened))
            return refusal;
        using var file = opened;
        var (head, snapshots) = (file.Head().Position, new FreshSnapshots());
        if (head == 0)
            return new Problem("It holds no events", Remedy, Origin: new(request.Path));
        var proof = await Proof.Run(
            file,
            () => LogFile.Open(request.Path).Value,
            head,
            connection.Progress,
            reviews: null,
            snapshots.Take,
            cancellationToken
        );
        if (proof.Fault is { } fault)
            return fault with { Remedy = Remedy, Origin = new(request.Path) };
        if (request.Root is { } root && !string.Equals(root, proof.Root, StringComparison.OrdinalIgnoreCase))
            return new Problem(
                $"The file's root is {proof.Root}, so it is another log, or a shorter one",
                Remedy,
                "root",
                root,
                new(request.Path)
            );

        connection.Progress?.Invoke($"Writing {head.Plain()} events");
        if (!connection.Store.TryAppend(LogHead.Empty, file.Read(0, head)))
            return occupied;
        connection.Store.Snapshots.Save(snapshots.All);
        return new Report
        {
            Summary = [$"Restored and verified {head.Plain()} events."],
            Fields = [new("position", head), new("root", proof.Root)],
        };
    }
}
