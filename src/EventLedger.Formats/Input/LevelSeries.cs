namespace EventLedger.Formats.Input;

/// <param name="Index">Null unless the file has a column of indices, or holds several.</param>
public sealed record SeriesPoint(LocalDate Date, string? Index, decimal? Level, decimal? Net, decimal? Gross, int Line);

/// <summary>Someone else's index levels, in the file's order. They come as a table of levels, or as any download of closes does.</summary>
public static class LevelSeries
{
    public static Outcome<IReadOnlyList<SeriesPoint>> Read(InputFile file, ReadOptions options)
    {
        var findings = new Findings();
        var points = findings.Reading(file.Name, () => Read(new Content(file), options, findings));
        return points is null || findings.Count > 0 ? new Refusal(findings.Problems) : points;
    }

    private static List<SeriesPoint> Read(Content content, ReadOptions options, Findings findings)
    {
        var tables = Sources.Of(content, options, findings).Select(source => source.Sheet).OfType<Sheet>();
        var found = tables
            .Select(sheet => (Sheet: sheet, Layout: LayoutOf(sheet, findings)))
            .Where(table => table.Layout is not null)
            .ToList();
        if (found is not [var (only, layout)])
            throw found.Count == 0
                ? new UnreadableException(
                    "It has no columns of dates and levels",
                    "Give it the columns date and level, or date and close"
                )
                : new UnreadableException("It holds several tables of levels", "Save the one to compare as a file of its own");

        using var scan = new TableScan(only, layout!, options, findings);
        var points = Points(scan);
        if (points.Count == 0 && findings.Count == 0)
            throw new UnreadableException("It holds no levels", "Check that it is the right file");
        // A download calls its one index ^AEX or NL0000000107, and the user says which of ours that is.
        var named = only.Header?.Places(cell => Headers.IsNameOf("index", cell)).Any() == true;
        return named || points.Exists(point => point.Index != points[0].Index)
            ? points
            : points.ConvertAll(point => point with { Index = null });
    }

    private static List<SeriesPoint> Points(TableScan scan)
    {
        var points = new List<SeriesPoint>();
        while (scan.MoveNext())
        {
            foreach (var row in scan.Layout.Groups.Select(scan.Row.Start))
            {
                var point = new SeriesPoint(
                    row.Date("date") ?? Dates.Latest,
                    row.Upper("index"),
                    row.Number("level"),
                    row.Number("net"),
                    row.Number("gross"),
                    row.Line
                );
                if (scan.Accepts(Problems(point)) && (point.Level ?? point.Net ?? point.Gross) is not null)
                    points.Add(point);
            }
        }
        return points;
    }

    private static Layout? LayoutOf(Sheet sheet, Findings findings)
    {
        if (StackedPrices.LayoutOf(sheet, new(null, Alone: true), findings) is { } stacked)
            return AsLevels(stacked);
        if (
            sheet.Header is { } header
            && Headers.Match(TableShape.Levels, header.Cells) is var at
            && at.ContainsKey("date")
            && at.Keys.Any(IsLevel)
        )
        {
            if (
                !at.ContainsKey("index")
                && Headers.Match(TableShape.Prices, header.Cells).TryGetValue("instrument", out var ids)
                && !at.ContainsValue(ids)
            )
                at["index"] = ids;
            OwnTables.Unread(TableShape.Levels, header, at, findings);
            return OwnTables.Described(TableShape.Levels, sheet, header, at, findings) with
            {
                Header = PriceHistory.Completed(sheet, header),
                UsualDates = PriceHistory.UsualDates(sheet, header),
            };
        }
        return
            (BarePrices.LayoutOf(sheet) ?? WideTables.LayoutOf(sheet with { Names = [TableShape.Prices.Name] }, findings))
                is { } closes
            ? AsLevels(closes)
            : null;
    }

    private static bool IsLevel(string column) => column is "level" or "net" or "gross";

    private static Layout AsLevels(Layout closes) =>
        closes with
        {
            Shape = TableShape.Levels,
            Groups = [.. closes.Groups.Select(group => new ColumnGroup(Renamed(group.At), Renamed(group.Given)))],
        };

    private static Dictionary<string, T> Renamed<T>(IReadOnlyDictionary<string, T> fields) =>
        fields
            .Where(field => field.Key != "volume")
            .ToDictionary(
                field =>
                    field.Key == "close" ? "level"
                    : field.Key == "instrument" ? "index"
                    : field.Key,
                field => field.Value
            );

    private static IEnumerable<Problem> Problems(SeriesPoint point) =>
        Checks.All(
            Checks.Date("date", point.Date),
            Checks.Label("index", point.Index),
            Checks.NotNegative("level", point.Level),
            Checks.NotNegative("net", point.Net),
            Checks.NotNegative("gross", point.Gross)
        );
}
