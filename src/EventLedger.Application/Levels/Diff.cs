namespace EventLedger.Application;

/// <summary>The levels that changed between two points of knowledge, and the events that caused it.</summary>
/// <param name="Since">The earlier point. The later one is <see cref="Query.KnownAt"/>, or now. Without a view, both are shown.</param>
public sealed record Diff(IReadOnlyList<string> Indices, string Since) : PeriodQuery;

internal sealed class DiffHandler(Connection connection) : QueryHandler<Diff>(connection)
{
    protected override Outcome<Report> Answer(Diff query, Ledger ledger)
    {
        if (
            ledger.Facts.Choose(query.Indices).Refused(out var refusal, out var choice)
            || KnowledgePoint.Find(ledger.Connection.Store, query.Since, "since").Refused(out refusal, out var since)
        )
            return refusal;
        if (since.Position > ledger.Log.Position)
            return new Problem("It is later than --known-at", "Swap the two", "since", query.Since);
        var earlier = ledger.History.At(since.Position);
        var (changes, causes) = (new List<(View View, LevelDifference Change)>(), new List<(long Position, string Family)>());
        var said = new List<string> { $"From position {since.Position.Plain()} to {ledger.Log.Position.Plain()}:" };
        foreach (var family in choice.Families)
        {
            var (record, then) = (ledger.Facts.Family(family), earlier.Facts.Family(family).LastClosed ?? Dates.Earliest);
            if (
                record.Publications.Count(p =>
                    p.Restatement is null && p.Day > then && p.Day >= query.First && p.Day <= query.Last
                )
                is > 0
                    and var added
            )
                said.Add($"{family} closed {Words.Counted(added, "more day")}.");
            var last = LocalDate.Min(then, query.Last);
            var retractions = record.Retractions.Where(one => one.Position > since.Position).ToList();
            var touched = record.LateFacts.Select(late => late.Day).Concat(retractions.Select(one => one.Fact.From)).ToList();
            foreach (var view in Enum.GetValues<View>().Where(view => (query.View ?? view) == view && touched.Count > 0))
            {
                var first = LocalDate.Max(query.First, touched.Min());
                if (
                    earlier.Levels(family, view, first, last).Refused(out refusal, out var before)
                    || ledger.History.Levels(family, view, first, last).Refused(out refusal, out var after)
                )
                    return refusal;
                var differences = LevelDifference.Between(before, after).FindAll(one => choice.Has(one.Index));
                changes.AddRange(differences.Select(one => (view, one)));
                if (differences.Count > 0)
                    causes.AddRange(
                        Causes(record, view, since.Position, differences)
                            .Concat(retractions.Select(one => one.Position))
                            .Select(position => (position, family))
                    );
            }
        }
        said.AddRange(
            changes
                .GroupBy(one => one.View)
                .Select(view =>
                    $"In the {view.Key.Word()} view, {DifferenceTables.Count([.. view.Select(one => one.Change)])} changed."
                )
                .DefaultIfEmpty("No level of a day that was then closed has changed.")
        );
        return new Report
        {
            Summary = said,
            Tables =
            [
                Rows(
                    "levels",
                    ["view", .. DifferenceTables.DayColumns],
                    changes,
                    one => [one.View.Word(), .. DifferenceTables.Day(one.Change)],
                    "Levels"
                ),
                EventRows.Table(
                    "events",
                    ledger,
                    causes.Select(cause => cause.Position).Distinct().Order(),
                    "The events behind them"
                ),
            ],
        }.Warning(since.Note);
    }

    /// <summary>An official level moves by a restatement, which takes in every late fact that was not yet official.</summary>
    private static IEnumerable<long> Causes(FamilyRecord record, View view, long since, List<LevelDifference> differences)
    {
        var late = record.LateFacts.Where(fact => fact.Day <= differences[^1].Day);
        if (view == View.Corrected)
            return late.Select(fact => fact.Position).Where(position => position > since);
        var indices = differences.Select(one => one.Index).Distinct().ToList();
        var restatements = record
            .Restatements.Where(one => indices.Exists(index => FamilyRecord.Covers(one.Fact, index)))
            .ToList();
        bool WasOfficial(LateFact fact) =>
            indices.TrueForAll(index =>
                restatements.Exists(one =>
                    one.Position > fact.Position
                    && one.Position <= since
                    && one.Fact.From <= differences[0].Day
                    && FamilyRecord.Covers(one.Fact, index)
                )
            );
        return late.Where(fact => fact.Position < restatements.LastOrDefault()?.Position && !WasOfficial(fact))
            .Select(fact => fact.Position)
            .Concat(restatements.Select(one => one.Position).Where(position => position > since));
    }
}
