namespace EventLedger.Application;

internal static class Reporting
{
    private const int MostWarnings = 20;

    public static Column Places(string name, int places) => new(name, places);

    public static Column Percent(string name, int places = 2) => new(name, places, Percent: true);

    public static Table Rows<T>(
        string name,
        IReadOnlyList<Column> columns,
        IEnumerable<T> items,
        Func<T, object?[]> row,
        string? title = null
    ) => new(name, columns, [.. items.Select(row)], title);

    public static Report Warning(this Report report, string? warning) =>
        warning is null ? report : report with { Warnings = [.. report.Warnings, warning] };

    /// <summary>Both reports as one. A table of the second adds its rows to the first's table of that name.</summary>
    public static Report And(this Report first, Report second) =>
        new()
        {
            Summary = [.. first.Summary, .. second.Summary],
            Fields = [.. first.Fields, .. second.Fields],
            Tables =
            [
                .. first
                    .Tables.Concat(second.Tables)
                    .GroupBy(table => table.Name)
                    .Select(same => same.First() with { Rows = [.. same.SelectMany(table => table.Rows)] }),
            ],
            Warnings = [.. first.Warnings, .. second.Warnings],
            Problems = [.. first.Problems, .. second.Problems],
            Verdict = first.Verdict == Verdict.Done ? second.Verdict : first.Verdict,
        };

    /// <summary>The first few, so that the last warning is not lost under a thousand like it.</summary>
    public static IEnumerable<string> Few(this IReadOnlyList<string> warnings, string whereToFindAll) =>
        warnings.Count <= MostWarnings
            ? warnings
            :
            [
                .. warnings.Take(MostWarnings),
                $"{(warnings.Count - MostWarnings).Plain()} more are not shown; {whereToFindAll}.",
            ];

    public static string Signed(this decimal value, int places) =>
        (value.ToPlaces(places) >= 0 ? "+" : "") + value.ToPlaces(places).Plain();
}
