namespace EventLedger.Application;

/// <summary>What a restatement would change now, the facts that came late, and the restatements on record.</summary>
public sealed record ShowCorrections : Query;

internal sealed class ShowCorrectionsHandler(Connection connection) : QueryHandler<ShowCorrections>(connection)
{
    private const int MostLateFacts = 500;

    protected override Outcome<Report> Answer(ShowCorrections query, Ledger ledger)
    {
        var families = ledger.Facts.ClosedFamilies.ToList();
        if (
            families
                .Select(family => Restatement.Plan(ledger.History, family.Family, [], Dates.Earliest))
                .All()
                .Refused(out var refusal, out var plans)
        )
            return refusal;
        var late = families
            .SelectMany(family => family.LateFacts)
            .Select(fact => fact.Position)
            .Distinct()
            .OrderDescending()
            .ToList();
        return new Report
        {
            Fields = [new("restate_from", plans.Min(plan => plan.Decision?.From))],
            Tables =
            [
                .. DifferenceTables.Of(ledger.Facts, plans.SelectMany(plan => plan.Differences)),
                Rows(
                    "restatements",
                    ["event", "family", "indices", "from", "through", "recorded_at", "actor", "approver", "reason"],
                    families.SelectMany(family => family.Restatements).OrderByDescending(one => one.Position),
                    one =>
                    {
                        var (decision, envelope) = (one.Fact, ledger.Log.Envelope(one.Position));
                        var indices = decision.Indices.Count == 0 ? "all" : decision.Indices.ToString();
                        return
                        [
                            one.Position,
                            decision.Family,
                            indices,
                            decision.From,
                            decision.Through,
                            envelope.RecordedAt,
                            envelope.Actor,
                            envelope.Approver,
                            envelope.Reason,
                        ];
                    }
                ),
                EventRows.Table("late_facts", ledger, late.Take(MostLateFacts)),
            ],
        }.Warning(
            late.Count > MostLateFacts
                ? $"Of {late.Count.Plain()} late facts, the last {MostLateFacts.Plain()} are listed."
                : null
        );
    }
}
