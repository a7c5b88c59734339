using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace EventLedger.Formats.Reports;

/// <summary>A sheet for each table, then one for the summary and fields. Text is stored as text, so it is never a formula.</summary>
internal static class WorkbookReport
{
    private const int RowsPerSheet = 1_048_575;
    private const int LongestSheetName = 26;
    private const int LongestCell = 32_767;
    private const int RowsMeasured = 200;

    /// <summary>Spreadsheets disagree about the days before this one.</summary>
    private static readonly LocalDate FirstSafeDay = new(1900, 3, 1);

    // The library writes only asynchronously. No caller has a synchronisation context, so waiting cannot deadlock.
    public static void Write(Report report, Stream output) => WriteAsync(report, output).GetAwaiter().GetResult();

    private static async Task WriteAsync(Report report, Stream output)
    {
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd") };
        await using var book = await Spreadsheet.CreateNewAsync(output, options);
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var needsSummary = report.Tables.Count == 0 || report.Summary.Count + report.Fields.Count > 0;
        foreach (var table in needsSummary ? report.Tables.Append(Summary(report)) : report.Tables)
        foreach (var rows in table.Rows.Chunk(RowsPerSheet).DefaultIfEmpty([]))
            await WriteSheetAsync(book, FreeName(table.Name, names), table.Columns, rows);
        await book.FinishAsync();
    }

    private static Table Summary(Report report) =>
        new(
            "summary",
            ["name", "value"],
            [
                .. report.Summary.Select(sentence => new object?[] { "summary", sentence }),
                .. report.Fields.Select(field => new[] { field.Column.Name, field.Value }),
            ]
        );

    private static async Task WriteSheetAsync(
        Spreadsheet book,
        string name,
        IReadOnlyList<Column> columns,
        IReadOnlyList<object?>[] rows
    )
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (at, column) in columns.Index())
        {
            var lengths = rows.Take(RowsMeasured).Select(row => ReportWriter.Plain(row[at]).Length);
            layout.Column(at + 1).Width = Math.Min(60, lengths.Append(column.Name.Length).Max() + 2);
        }
        await book.StartWorksheetAsync(name, layout);
        await book.AddHeaderRowAsync(
            columns.Select(column => column.Name).ToArray(),
            book.AddStyle(new Style { Font = { Bold = true } })
        );

        var styles = columns
            .Select(column =>
                FormatOf(column) is { } format ? book.AddStyle(new Style { Format = NumberFormat.Custom(format) }) : null
            )
            .ToArray();
        var cells = new StyledCell[columns.Count];
        foreach (var row in rows)
        {
            for (var at = 0; at < cells.Length; at++)
                cells[at] = CellOf(row[at], styles[at]);
            await book.AddRowAsync(cells);
        }
    }

    private static string? FormatOf(Column column) =>
        (column.Places ?? (column.Percent ? 2 : null)) is { } places
            ? (places > 0 ? "0." + new string('0', places) : "0") + (column.Percent ? "%" : "")
            : null;

    private static StyledCell CellOf(object? value, StyleId? style) =>
        value switch
        {
            null => new((string?)null, null),
            int number => new(number, null),
            long number => new(number, null),
            decimal number => new(number, style),
            LocalDate date when date >= FirstSafeDay => new(date.ToDateTimeUnspecified(), null),
            _ => new(string.Concat(ReportWriter.Plain(value).Take(LongestCell).Select(Storable)), null),
        };

    private static char Storable(char c) => (char.IsControl(c) && c is not ('\t' or '\n')) || c >= '\uFFFE' ? '?' : c;

    private static string FreeName(string wanted, HashSet<string> taken)
    {
        var stem = string.Concat(
            wanted.Take(LongestSheetName).Select(c => char.IsLetterOrDigit(c) ? c : '_').DefaultIfEmpty('_')
        );
        var name = stem;
        for (var count = 2; !taken.Add(name); count++)
            name = $"{stem} {count.Plain()}";
        return name;
    }
}
