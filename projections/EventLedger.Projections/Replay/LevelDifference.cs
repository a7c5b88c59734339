namespace EventLedger.Projections;

public sealed record DatedLevel(LocalDate Day, IndexLevel Level)
{
    public static IComparer<DatedLevel> Order { get; } =
        Comparer<DatedLevel>.Create(
            (a, b) => a.Day != b.Day ? a.Day.CompareTo(b.Day) : string.CompareOrdinal(a.Level.Index, b.Level.Index)
        );
}

public enum Figure
{
    Level,
    Net,
    Gross,
}

/// <summary>Two versions of one index's close. Either may be missing, and they may differ only in the state behind them.</summary>
public sealed record LevelDifference(LocalDate Day, string Index, IndexLevel? Before, IndexLevel? After)
{
    /// <summary>The price level, unless only a return level moves or one moves clearly more.</summary>
    public Figure Figure =>
        Enum.GetValues<Figure>().MaxBy(figure => Math.Abs(Math.Round(BasisPointsOf(figure) ?? 0, 1)) + (Moves(figure) ? 1 : 0));

    public decimal? Points => Of(After, Figure) - Of(Before, Figure);

    public decimal? BasisPoints => BasisPointsOf(Figure);

    public static decimal? Of(IndexLevel? close, Figure figure) =>
        figure switch
        {
            Figure.Net => close?.Net,
            Figure.Gross => close?.Gross,
            _ => close?.Level,
        };

    /// <summary>In order of day and index.</summary>
    public static List<LevelDifference> Between(IReadOnlyList<DatedLevel> before, IReadOnlyList<DatedLevel> after)
    {
        var (was, now) = (ByKey(before), ByKey(after));
        return
        [
            .. was
                .Keys.Union(now.Keys)
                .Select(key => new LevelDifference(key.Day, key.Index, was.GetValueOrDefault(key), now.GetValueOrDefault(key)))
                .Where(difference => difference.Before != difference.After)
                .OrderBy(difference => difference.Day)
                .ThenBy(difference => difference.Index, StringComparer.Ordinal),
        ];
    }

    private static Dictionary<(LocalDate Day, string Index), IndexLevel> ByKey(IReadOnlyList<DatedLevel> levels) =>
        levels.ToDictionary(one => (one.Day, one.Level.Index), one => one.Level);

    private bool Moves(Figure figure) => Of(Before, figure) != Of(After, figure);

    private decimal? BasisPointsOf(Figure figure) =>
        Of(Before, figure) is { } was and not 0 && Of(After, figure) is { } now
            ? (((Rational)now - was) / was * 10_000).Round(6)
            : null;
}
