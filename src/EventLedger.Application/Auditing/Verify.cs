namespace EventLedger.Application;

/// <summary>Checks every hash, replays from the first event with no cache, and compares every version of every level.</summary>
/// <param name="Reviews">Also derives each recorded review again, and lists the departures.</param>
/// <param name="Checkpoint">The text of one that was kept. The log must begin with the events that it stands for.</param>
/// <param name="Key">The public key that must have signed the checkpoint.</param>
public sealed record Verify(bool Reviews = false, string? Checkpoint = null, string? Key = null) : ILedgerRequest;

internal sealed class VerifyHandler(Connection connection) : IRequestHandler<Verify, Outcome<Report>>
{
    public async Task<Outcome<Report>> Handle(Verify request, CancellationToken cancellationToken)
    {
        if (request.Checkpoint is null)
            return request.Key is null
                ? await Check(request, cancellationToken)
                : new Problem("It is for a checkpoint", "Add --checkpoint", "key");
        return KeptCheckpoint.Parse(request.Checkpoint, request.Key, connection.Keys).Refused(out var refusal, out var kept)
            ? refusal
            : (await Check(request, cancellationToken)).Then<Report>(report => kept.Extend(report, connection.Store));
    }

    private async Task<Outcome<Report>> Check(Verify request, CancellationToken cancellationToken)
    {
        // Listed before the head is read, so that a writer cannot add one that seems to lie beyond it.
        var snapshots = new SnapshotAudit(connection.Store.Snapshots);
        var head = connection.Store.Head().Position;
        // A forged index can hide every event.
        if (head == 0 && connection.Store.CheckStorage(head) is null)
            return Lookups.NoLedger(connection);
        var reviews = request.Reviews ? new ReviewAudit() : null;
        using var replayed = connection.OpenAnother();
        var result = await Proof.Run(
            replayed,
            connection.OpenAnother,
            head,
            connection.Progress,
            reviews,
            snapshots.Check,
            cancellationToken
        );
        // A forged index can be what misled the replay, and its fault says so.
        var fault = connection.Store.CheckStorage(head) ?? result.Fault ?? snapshots.Fault() ?? ReadModelFault(head);
        var unexplained = reviews?.Departures.FirstOrDefault(departure => !departure.Overridden);
        fault ??= unexplained is null
            ? null
            : new(
                $"Position {unexplained.Position.Plain()} departs from the rule book without an override",
                "Ask the administrator for the reason"
            );
        return new Report
        {
            Summary =
            [
                fault is null
                    ? $"Verified: all {head.Plain()} events match their hashes, and all {result.Levels.Plain()} published levels{(result.IntradayLevels == 0 ? "" : $" and {result.IntradayLevels.Plain()} intraday levels")} replay exactly."
                    : "The ledger does not verify.",
                .. reviews is null
                    ? Array.Empty<string>()
                    :
                    [
                        $"{Words.Counted(reviews.Derived, "review was", "reviews were")} derived again, with {Words.Counted(reviews.Departures.Count, "departure")}.",
                    ],
            ],
            Fields =
            [
                new("verified", fault is null),
                new("position", head),
                new("root", result.Fault is null ? result.Root : null),
                new("levels", result.Fault is null ? result.Levels : null),
                new("intraday_levels", result.Fault is null ? result.IntradayLevels : null),
            ],
            Tables = reviews is null ? [] : [Departures(reviews)],
            Problems = fault is null ? [] : [fault],
            Verdict = fault is null ? Verdict.Done : Verdict.Differs,
        };
    }

    private static Table Departures(ReviewAudit reviews) =>
        Rows(
            "departures",
            ["event", "family", "review", "index", "instrument", "overridden", "departure"],
            reviews.Departures,
            one => [one.Position, one.Family, one.Review.Iso(), one.Index, one.Instrument, one.Overridden, one.Text],
            "Departures from the rule book"
        );

    private Problem? ReadModelFault(long head) =>
        (connection.Store as IReadModels)?.Check(head) is { } fault ? new(fault.Text.TrimEnd('.'), SnapshotAudit.Remedy) : null;
}
