namespace EventLedger.Application;

/// <summary>The head of the log, each index's last close, and what needs attention.</summary>
public sealed record ShowStatus : Query;

internal sealed class ShowStatusHandler(Connection connection) : QueryHandler<ShowStatus>(connection)
{
    protected override bool NeedsEvents => false;

    protected override Outcome<Report> Answer(ShowStatus query, Ledger ledger)
    {
        var (facts, position) = (ledger.Facts, ledger.Log.Position);
        var latest = facts.ClosedFamilies.Select(family =>
            ledger.History.Levels(family.Family, query.Figures, family.LastClosed!.Value, Dates.Latest)
        );
        if (latest.All().Refused(out var refusal, out var families))
            return refusal;
        // The position and the root matter most of all when the ledger does not replay.
        if (Attention.All(ledger).Refused(out refusal, out var matters))
            matters =
            [
                .. refusal.Problems.Select(problem => new Matter(
                    facts.ClosedFamilies.Max(family => family.LastClosed)!.Value,
                    "replay",
                    "ledger",
                    problem.ToString(),
                    Overdue: true
                )),
            ];
        return new Report
        {
            Fields =
            [
                new("ledger", ledger.Connection.Name),
                new("position", position),
                new("root", MerkleTree.Root(ledger.Connection.Store, position)),
                new("recorded_at", position == 0 ? null : ledger.Log.Envelope(position).RecordedAt),
                new("instruments", facts.Listings.All.Count),
                new("closes_through", facts.Closes.LastDay),
            ],
            Tables =
            [
                Rows(
                    "levels",
                    LevelRows.Columns,
                    families.SelectMany(family => family).OrderBy(one => one.Level.Index, StringComparer.Ordinal),
                    one => LevelRows.Of(facts, one.Day, one.Level, precise: false),
                    "Last closes"
                ),
                Rows(
                    "attention",
                    ["date", "kind", "subject", "overdue", "what"],
                    matters,
                    one => [one.Date, one.Kind, one.Subject, one.Overdue, one.Text],
                    "Needs attention"
                ),
            ],
            Warnings = position == 0 ? [Lookups.NoLedger(ledger.Connection).ToString()] : [],
        };
    }
}
