namespace EventLedger.Application;

internal abstract class QueryHandler<TQuery>(Connection connection) : IRequestHandler<TQuery, Outcome<Report>>
    where TQuery : Query
{
    /// <summary>Most answers from no ledger would hide a mistyped path.</summary>
    protected virtual bool NeedsEvents => true;

    public Task<Outcome<Report>> Handle(TQuery request, CancellationToken cancellationToken)
    {
        if (NeedsEvents && connection.Store.Head().Position == 0)
            return Task.FromResult<Outcome<Report>>(Lookups.NoLedger(connection));
        var answer = request.KnownAt is { } knownAt
            ? KnowledgePoint
                .Find(connection.Store, knownAt, "known-at")
                .Then(point =>
                    Answer(request, connection.Read(point.Position)).Then<Report>(report => report.Warning(point.Note))
                )
            : Answer(request, connection.Read());
        return Task.FromResult(answer);
    }

    protected abstract Outcome<Report> Answer(TQuery query, Ledger ledger);
}

/// <summary>Decides on the latest state and commits there. The loser of a race decides again.</summary>
internal abstract class CommandHandler<TCommand>(Connection connection) : IRequestHandler<TCommand, Outcome<Report>>
    where TCommand : LedgerCommand
{
    private const int MostAttempts = 50;

    public Task<Outcome<Report>> Handle(TCommand request, CancellationToken cancellationToken)
    {
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var draft = connection.Open();
            var before = draft.Log.Committed;
            if (!request.DryRun && Repeats.Earlier(draft) is { } earlier)
            {
                if (IsDurable(draft))
                    return Task.FromResult(earlier);
                continue;
            }
            if (
                Decide(request, draft)
                    .Then(said =>
                        Invariants.Check(draft) is [_, ..] broken ? new Refusal(broken) : FourEyes.Gate(request, draft, said)
                    )
                    .Refused(out var refusal, out var decided)
            )
                return Task.FromResult(Refuse(request, refusal));
            var (ledger, report) = decided;
            Repeats.Note(ledger, report);
            cancellationToken.ThrowIfCancellationRequested();
            if (request.DryRun || (ledger.Staged == 0 ? IsDurable(ledger) : ledger.TryCommit(request.Name)))
                return Task.FromResult<Outcome<Report>>(WithReceipt(report, ledger, before, request.DryRun));
            // Losers that all came back at once would collide again.
            Thread.Sleep(Random.Shared.Next(10 * Math.Min(attempt, 20) + 1));
        }
        throw new StoreException($"Other writers came first {MostAttempts.Plain()} times. Nothing was recorded; try again.");
    }

    /// <summary>Stages the events. After a refusal they are dropped.</summary>
    protected abstract Outcome<Report> Decide(TCommand command, Ledger ledger);

    /// <summary>The answer when nothing is written.</summary>
    protected virtual Outcome<Report> Refuse(TCommand command, Refusal refusal) => refusal;

    /// <summary>A command that appends nothing still tells its sender that the earlier one is safe.</summary>
    private bool IsDurable(Ledger ledger) => connection.Store.Confirm(ledger.Log.Head!);

    private static Report WithReceipt(Report report, Ledger ledger, long before, bool dryRun) =>
        report with
        {
            Summary = dryRun ? ["Dry run: nothing is recorded. This is what would happen.", .. report.Summary] : report.Summary,
            Fields = [new("events", ledger.Log.Position - before), new("position", ledger.Log.Committed), .. report.Fields],
        };
}
