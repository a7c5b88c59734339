namespace EventLedger.Formats.Input;

/// <param name="Index">Null unless the file has a column for it.</param>
public sealed record SeriesPoint(LocalDate Date, string? Index, decimal? Level, decimal? Net, decimal? Gross, int Line);

/// <summary>Someone else's index levels, in the file's order.</summary>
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
        var sheet = DelimitedRows.SheetOf(Decoding.Of(content, options, findings), content.Name);
        var head = sheet.Head();
        var header = OwnTables.HeaderIn(head);
        var at = Headers.Match(TableShape.Levels, header?.Cells ?? []);
        if (header is null || !at.ContainsKey("date") || !at.Keys.Any(column => column is "level" or "net" or "gross"))
            throw new UnreadableException(
                "It has no columns of dates and levels",
                "Give it the columns date and level, or date and close"
            );

        using var scan = new TableScan(
            sheet,
            OwnTables.LayoutOf(TableShape.Levels, sheet, head, header, findings),
            options,
            findings
        );
        var points = new List<SeriesPoint>();
        while (scan.MoveNext())
        {
            foreach (var group in scan.Layout.Groups)
            {
                var row = scan.Row.Start(group);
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
        return points.Count > 0 || findings.Count > 0
            ? points
            : throw new UnreadableException("It holds no levels", "Check that it is the right file");
    }

    private static IEnumerable<Problem> Problems(SeriesPoint point) =>
        Checks.All(
            Checks.Date("date", point.Date),
            Checks.Label("index", point.Index),
            Checks.NotNegative("level", point.Level),
            Checks.NotNegative("net", point.Net),
            Checks.NotNegative("gross", point.Gross)
        );
}
