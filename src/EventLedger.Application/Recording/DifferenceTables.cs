namespace EventLedger.Application;

/// <summary>Differences between two versions of the levels, as a correction or a restatement shows them.</summary>
internal static class DifferenceTables
{
    private const int DaysShown = 5;

    public static IReadOnlyList<Column> DayColumns { get; } =
    ["date", "index", "figure", Places("before", 4), Places("after", 4), Places("points", 4), Places("basis_points", 2)];

    public static string Count(IReadOnlyCollection<LevelDifference> differences) =>
        $"{Words.Counted(differences.Count, "level")} of {Words.Counted(differences.DistinctBy(one => one.Index).Count(), "index", "indices")}";

    public static object?[] Day(LevelDifference one) =>
        [
            one.Day,
            one.Index,
            one.Figure.Word(),
            LevelDifference.Of(one.Before, one.Figure),
            LevelDifference.Of(one.After, one.Figure),
            one.Points,
            one.BasisPoints,
        ];

    public static IReadOnlyList<Table> Of(Facts facts, IEnumerable<LevelDifference> differences)
    {
        var indices = differences.GroupBy(one => one.Index).OrderBy(index => index.Key, StringComparer.Ordinal).ToList();
        return
        [
            Rows(
                "impact",
                [
                    "index",
                    "first_day",
                    "last_day",
                    "days",
                    "days_as_rounded",
                    "largest_on",
                    "figure",
                    Places("points", 4),
                    Places("basis_points", 2),
                ],
                indices,
                index => Summary(index, facts.Indices[index.Key].Decimals),
                "Levels that differ, and the largest difference"
            ),
            Rows(
                "days",
                DayColumns,
                indices.SelectMany(index => index.Take(DaysShown)),
                Day,
                $"The first {DaysShown.Plain()} days of each ('diff' lists them all)"
            ),
        ];
    }

    private static object?[] Summary(IGrouping<string, LevelDifference> index, int decimals)
    {
        var largest = index.MaxBy(one => Math.Abs(one.Points ?? 0))!;
        var visible = index.Count(one =>
            Enum.GetValues<Figure>()
                .Any(figure =>
                    LevelDifference.Of(one.Before, figure)?.ToPlaces(decimals)
                    != LevelDifference.Of(one.After, figure)?.ToPlaces(decimals)
                )
        );
        return
        [
            index.Key,
            index.First().Day,
            index.Last().Day,
            index.Count(),
            visible,
            largest.Day,
            largest.Figure.Word(),
            largest.Points,
            largest.BasisPoints,
        ];
    }
}
