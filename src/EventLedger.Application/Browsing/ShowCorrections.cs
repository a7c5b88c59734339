namespace EventLedger.Application;

/// <summary>What a restatement would change now, the facts that came late, and the restatements and retractions on record.</summary>
public sealed record ShowCorrections : Query;

internal sealed class ShowCorrectionsHandler(Connection connection) : QueryHandler<ShowCorrections>(connection)
{
    private const int MostLateFacts = 500;

    protected override Outcome<Report> Answer(ShowCorrections query, Ledger ledger)
    {
        var families = ledger.Facts.ClosedFamilies.ToList();

        // A family whose corrected view stops must not hide the others.
        var planned = families.ConvertAll(family => Restatement.Plan(ledger.History, family.Family, [], Dates.Earliest));
        var plans = planned.Where(plan => plan.Refusal is null).Select(plan => plan.Value).ToList();
        var late = families
            .SelectMany(family => family.LateFacts)
            .Select(fact => fact.Position)
            .Distinct()
            .OrderDescending()
            .ToList();
        return new Report
        {
            Warnings =
            [
                .. planned
                    .SelectMany(plan => plan.Refusal?.Problems ?? [])
                    .Select(problem => $"The corrected view stops: {problem}"),
            ],
            Fields = [new("restate_from", plans.Min(plan => plan.Decision?.From))],
            Tables =
            [
                .. DifferenceTables.Of(ledger.Facts, plans.SelectMany(plan => plan.Differences)),
                Rows(
                    "restatements",
                    ["event", "family", "indices", "from", "through", "recorded_at", "actor", "approver", "reason"],
                    ledger
                        .Facts.PublishedFamilies.SelectMany(family => family.EverRestated)
                        .OrderByDescending(one => one.Position),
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
                EventRows.Table(
                    "retractions",
                    ledger,
                    ledger
                        .Facts.PublishedFamilies.SelectMany(family => family.Retractions)
                        .Select(one => one.Position)
                        .OrderDescending()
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
