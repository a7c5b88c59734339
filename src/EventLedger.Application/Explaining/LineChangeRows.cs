namespace EventLedger.Application;

internal static class LineChangeRows
{
    public static IReadOnlyList<Column> Columns { get; } =
    [
        Places("price_before", 4),
        Places("price_after", 4),
        Places("shares_before", 0),
        Places("shares_after", 0),
        Places("float_before", 2),
        Places("float_after", 2),
        Places("capping_before", 6),
        Places("capping_after", 6),
    ];

    public static object?[] Of(LineChange change)
    {
        var (was, now) = change;
        return [was?.Price, now?.Price, was?.Shares, now?.Shares, was?.FreeFloat, now?.FreeFloat, was?.Capping, now?.Capping];
    }
}
