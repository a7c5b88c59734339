using System.Text;

namespace EventLedger.Formats.Reports;

public enum ReportFormat
{
    Table,
    Csv,
    Json,
    Xlsx,
}

/// <summary>Writes a report's summary, fields and tables. Its warnings and problems are the caller's to show.</summary>
public static class ReportWriter
{
    /// <summary>Text is UTF-8 without a byte-order mark, and lines end in a line feed. The stream is left open.</summary>
    public static void Write(Report report, ReportFormat format, Stream output)
    {
        if (format == ReportFormat.Json)
            JsonReport.Write(report, output);
        else if (format == ReportFormat.Xlsx)
            WorkbookReport.Write(report, output);
        else
        {
            using var text = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
            if (format == ReportFormat.Csv)
                CsvReport.Write(report, text);
            else
                TextReport.Write(report, text);
        }
    }

    /// <summary>For a table that is too long to hold in memory. The stream is left open.</summary>
    public static void WriteCsv(IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows, Stream output)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows.Prepend(columns))
            CsvReport.WriteRow(row, text);
    }

    /// <summary>A cell with every digit, in no culture.</summary>
    public static string Plain(object? cell) =>
        cell switch
        {
            null => "",
            string text => text,
            bool flag => flag ? "yes" : "no",
            int number => number.Plain(),
            long number => number.Plain(),
            decimal number => number.Plain(),
            LocalDate date => date.Iso(),
            Instant time => time.Iso(),
            _ => throw new ArgumentException($"A report cannot hold a {cell.GetType().Name}.", nameof(cell)),
        };
}
