namespace EventLedger.Application;

/// <summary>Two runs of the same days, side by side.</summary>
internal sealed class BacktestComparison(Facts facts)
{
    private readonly Run official = new();
    private readonly Run tested = new();

    public Refusal? Add(IEnumerable<Outcome<ClosedDay>> officialDays, IEnumerable<Outcome<ClosedDay>> testedDays) =>
        official.Add(officialDays) ?? tested.Add(testedDays);

    public Report Report(bool daily)
    {
        var days = official
            .Levels.Where(one => tested.Levels.ContainsKey(one.Key))
            .Select(one => (one.Key.Day, one.Key.Index, Official: one.Value, Tested: tested.Levels[one.Key]))
            .OrderBy(one => one.Day)
            .ThenBy(one => one.Index, StringComparer.Ordinal)
            .ToList();
        decimal Shown(string index, decimal level) => level.ToPlaces(facts.Indices[index].Decimals);
        var levels = Rows(
            "levels",
            ["date", "index", "official", "backtest"],
            days,
            one => [one.Day, one.Index, Shown(one.Index, one.Official), Shown(one.Index, one.Tested)],
            "Levels"
        );
        var summary = Rows(
            "indices",
            [
                "index",
                "first_difference",
                "last_day",
                "official",
                "backtest",
                Places("largest_gap", 2),
                Percent("turnover_official"),
                Percent("turnover_backtest"),
            ],
            days.GroupBy(one => one.Index).OrderBy(index => index.Key, StringComparer.Ordinal),
            index =>
                [
                    index.Key,
                    index
                        .Where(one => Shown(index.Key, one.Official) != Shown(index.Key, one.Tested))
                        .Min(one => (LocalDate?)one.Day),
                    index.Last().Day,
                    Shown(index.Key, index.Last().Official),
                    Shown(index.Key, index.Last().Tested),
                    index.Select(one => one.Tested - one.Official).MaxBy(Math.Abs),
                    official.TurnoverOf(index.Key),
                    tested.TurnoverOf(index.Key),
                ],
            "Levels at the end, and the one-way turnover of all reviews together"
        );
        return new() { Tables = daily ? [levels, summary, Members()] : [summary, Members()] };
    }

    private Table Members() =>
        Rows(
            "reviews",
            [
                "date",
                "index",
                "lines_official",
                "lines_backtest",
                Percent("turnover_official"),
                Percent("turnover_backtest"),
                "only_official",
                "only_backtest",
            ],
            official
                .Reviews.Keys.Union(tested.Reviews.Keys)
                .OrderBy(key => key.Day)
                .ThenBy(key => key.Index, StringComparer.Ordinal),
            key =>
            {
                var (was, would) = (official.Reviews.GetValueOrDefault(key), tested.Reviews.GetValueOrDefault(key));
                string? Only(Recomposed? these, Recomposed? others) =>
                    these is null || others is null ? null : string.Join(' ', these.Members.Except(others.Members));
                return
                [
                    key.Day,
                    key.Index,
                    was?.Members.Count,
                    would?.Members.Count,
                    was?.Turnover,
                    would?.Turnover,
                    Only(was, would),
                    Only(would, was),
                ];
            },
            "Members on the first day after each review"
        );

    private sealed class Run
    {
        public Dictionary<(LocalDate Day, string Index), decimal> Levels { get; } = [];

        public Dictionary<(LocalDate Day, string Index), Recomposed> Reviews { get; } = [];

        public decimal TurnoverOf(string index) =>
            Reviews.Where(review => review.Key.Index == index).Sum(review => review.Value.Turnover);

        public Refusal? Add(IEnumerable<Outcome<ClosedDay>> days)
        {
            foreach (var day in days)
            {
                if (day.Refused(out var refusal, out var closed))
                    return refusal;
                foreach (var level in closed.Levels)
                    Levels[(closed.Day, level.Index)] = level.Level;
                foreach (var trace in closed.PublishedTraces.Where(trace => trace.Recomposed is not null))
                    Reviews[(closed.Day, trace.Index)] = trace.Recomposed!;
            }
            return null;
        }
    }
}
