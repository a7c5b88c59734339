using System.Text;

namespace EventLedger.Formats.Reports;

/// <summary>A table that is written as its rows come: CSV, or a JSON array with a row to a line. Nothing is written before the first rows.</summary>
public sealed class RowWriter(IReadOnlyList<Column> columns, bool asJson, Stream output) : IDisposable
{
    private readonly StreamWriter text = new(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
    private bool started;
    private bool hasRows;

    public void Write(IEnumerable<IReadOnlyList<object?>> rows)
    {
        if (!started && asJson)
            text.WriteLine('[');
        else if (!started)
            CsvReport.WriteRow([.. columns.Select(column => column.Name)], text);
        started = true;
        foreach (var row in rows)
        {
            if (asJson)
                text.WriteLine((hasRows ? "," : "") + Json(row));
            else
                CsvReport.WriteRow(row, text);
            hasRows = true;
        }
        text.Flush();
    }

    public void Dispose()
    {
        if (started && asJson)
            text.WriteLine(']');
        text.Dispose();
    }

    private string Json(IReadOnlyList<object?> row) =>
        $"{{{string.Join(',', columns.Zip(row, (column, cell) => $"{Cell(column.Name)}:{Cell(cell)}"))}}}";

    private static string Cell(object? cell) =>
        cell switch
        {
            null => "null",
            int or long or decimal => ReportWriter.Plain(cell),
            _ =>
                $"\"{System.Text.Json.JsonEncodedText.Encode(ReportWriter.Plain(cell), System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        };
}
