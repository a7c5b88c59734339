using System.Buffers;

namespace EventLedger.Formats.Reports;

/// <summary>RFC 4180, with line feeds.</summary>
internal static class CsvReport
{
    // A spreadsheet set to another language splits on semicolons or tabs, which could put a formula at the start of a cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Report report, TextWriter output)
    {
        var table = MainTable(report);
        WriteRow([.. table.Columns.Select(column => column.Name)], output);
        foreach (var row in table.Rows)
            WriteRow(row, output);
    }

    private static Table MainTable(Report report) =>
        report.Tables.Count > 0 ? report.Tables[0]
        : report.Fields.Count > 0
            ? new(
                "fields",
                [.. report.Fields.Select(f => f.Column)],
                [
                    [.. report.Fields.Select(f => f.Value)],
                ]
            )
        : new("summary", ["message"], [.. report.Summary.Select(sentence => new object?[] { sentence })]);

    public static void WriteRow(IReadOnlyList<object?> row, TextWriter output)
    {
        for (var at = 0; at < row.Count; at++)
        {
            if (at > 0)
                output.Write(',');
            output.Write(row[at] is string text ? Quoted(Inert(text)) : ReportWriter.Plain(row[at]));
        }
        output.WriteLine();
    }

    /// <summary>A leading apostrophe tells a spreadsheet that what follows is text.</summary>
    private static string Inert(string text) =>
        text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
