using System.Globalization;
using System.Text;

namespace EventLedger.Formats.Reports;

/// <summary>A report for the eye, in plain text that reads the same on a terminal and in a pipe.</summary>
internal static class TextReport
{
    private const int ProseWidth = 100;
    private const string Gap = "  ";

    public static void Write(Report report, TextWriter output)
    {
        var alone = report is { Summary.Count: 0, Fields.Count: 0, Tables.Count: 1 };
        IEnumerable<string>[] parts =
        [
            report.Summary.SelectMany(Wrapped),
            FieldLines(report.Fields),
            .. report.Tables.Where(table => alone || table.Rows.Count > 0).Select(TableLines),
        ];
        var written = false;
        foreach (var part in parts)
        {
            var needsGap = written;
            foreach (var line in part)
            {
                if (needsGap)
                    output.WriteLine();
                output.WriteLine(line);
                (needsGap, written) = (false, true);
            }
        }
    }

    /// <summary>An indented line is a command to copy, so it stays whole.</summary>
    private static IEnumerable<string> Wrapped(string sentence)
    {
        var rest = Harmless(sentence);
        while (rest.Length > ProseWidth && !sentence.StartsWith(' '))
        {
            var cut = rest.LastIndexOf(' ', ProseWidth) is > 0 and var before ? before : rest.IndexOf(' ', ProseWidth);
            if (cut < 0)
                break;
            yield return rest[..cut].TrimEnd();
            rest = rest[cut..].TrimStart();
        }
        yield return rest;
    }

    private static IEnumerable<string> FieldLines(IReadOnlyList<Field> fields)
    {
        var width = fields.Select(field => field.Column.Name.Length).DefaultIfEmpty().Max();
        return fields.Select(field =>
            (Harmless(field.Column.Name).PadRight(width) + Gap + Shown(field.Value, field.Column)).TrimEnd()
        );
    }

    private static IEnumerable<string> TableLines(Table table)
    {
        var header = table.Columns.Select(column => Harmless(column.Name)).ToArray();
        var widths = header.Select(name => name.Length).ToArray();
        var numeric = new bool[header.Length];
        var rows = new List<string[]>(table.Rows.Count);
        foreach (var row in table.Rows)
        {
            var cells = new string[header.Length];
            for (var at = 0; at < cells.Length; at++)
            {
                cells[at] = Shown(row[at], table.Columns[at]);
                widths[at] = Math.Max(widths[at], cells[at].Length);
                numeric[at] |= row[at] is int or long or decimal;
            }
            rows.Add(cells);
        }
        // One long remark must not stretch the rule under the header.
        if (numeric is [.., false])
            widths[^1] = header[^1].Length;

        if (table.Title is not null)
            yield return Harmless(table.Title);
        var line = new StringBuilder();
        foreach (var cells in rows.Prepend([.. widths.Select(width => new string('-', width))]).Prepend(header))
            yield return Aligned(cells, widths, numeric, line.Clear());
    }

    private static string Aligned(string[] cells, int[] widths, bool[] numeric, StringBuilder line)
    {
        for (var at = 0; at < cells.Length; at++)
        {
            var padding = Math.Max(0, widths[at] - cells[at].Length);
            line.Append(' ', numeric[at] ? padding : 0).Append(cells[at]).Append(' ', numeric[at] ? 0 : padding).Append(Gap);
        }
        while (line.Length > 0 && line[^1] == ' ')
            line.Length--;
        return line.ToString();
    }

    private static string Shown(object? cell, Column column) =>
        cell switch
        {
            decimal fraction when column.Percent => (fraction * 100).ToPlaces(column.Places ?? 2).Plain() + "%",
            decimal number when column.Places is { } places => number.ToPlaces(places).Plain(),
            string text => Harmless(text),
            _ => ReportWriter.Plain(cell),
        };

    /// <summary>Users' text must not move the cursor, recolour the terminal or turn a line around.</summary>
    private static string Harmless(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? string.Concat(text.Select(Harmless)) : text;

    private static char Harmless(char c) =>
        c is '\t' or '\r' or '\n' or '\u2028' or '\u2029' ? ' '
        : char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.Format ? '?'
        : c;
}
