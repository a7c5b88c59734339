using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace EventLedger.Formats.Input;

/// <summary>The sheets of an .xlsx workbook.</summary>
internal static class Workbook
{
    public static bool IsOne(List<(string Name, byte[] Bytes)> parts) =>
        parts.Exists(part => part.Name.Equals(WorkbookParts.Main, StringComparison.OrdinalIgnoreCase));

    public static List<Sheet> Sheets(
        Content content,
        List<(string Name, byte[] Bytes)> parts,
        Allowance allowance,
        Findings findings
    )
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var book = ExcelReaderFactory.CreateOpenXmlReader(Archive.Pack(WorkbookParts.Inspected(parts, allowance)));
            var sheets = new List<Sheet>();
            do
            {
                allowance.TakeCells((long)book.RowCount * Math.Max(1, book.FieldCount));
                if (book.FieldCount > Limits.Columns)
                    throw new UnreadableException($"It has more than {Limits.Columns.Plain()} columns", Allowance.SaveAsCsv);
                if (book.VisibleState != "visible")
                    findings.Warn($"The hidden sheet '{book.Name}' is not read");
                else if (RowsOf(book, allowance) is { Count: > 0 } rows)
                    sheets.Add(new([book.Name, content.Stem], $"workbook, sheet '{book.Name}'", () => new ListedRows(rows)));
            } while (book.NextResult());
            return sheets;
        }
        // A damaged workbook makes the library throw almost anything.
        catch (Exception failure) when (failure is not (UnreadableException or OutOfMemoryException))
        {
            throw Archive.Damaged();
        }
    }

    private static List<SheetRow> RowsOf(IExcelDataReader book, Allowance allowance)
    {
        var rows = new List<SheetRow>();
        var (texts, numbers) = (new string[book.FieldCount], new decimal?[book.FieldCount]);
        var dates = new SwappedDates(book.FieldCount);
        for (var line = 1; book.Read(); line++)
        {
            // The library's count leaves out rows that come again, and those of a sheet without cells.
            if (line > book.RowCount)
                allowance.TakeCells(Math.Max(1, texts.Length));
            for (var at = 0; at < texts.Length; at++)
            {
                (texts[at], numbers[at]) = CellOf(book, at);
                dates.See(at, book.GetValue(at), line);
            }
            if (Array.FindLastIndex(texts, text => text.Length > 0) + 1 is > 0 and var width)
                rows.Add(new(line, texts[..width], numbers[..width]));
        }
        dates.Check();
        return rows;
    }

    private static (string Text, decimal? Number) CellOf(IExcelDataReader book, int column) =>
        book.GetValue(column) switch
        {
            null => ("", null),
            double stored => NumberOf(stored, book.GetNumberFormatString(column)),
            DateTime day => (LocalDate.FromDateTime(day).Iso(), null),
            bool flag => (flag ? "yes" : "no", null),
            var other => (Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? "", null),
        };

    /// <summary>A workbook stores binary fractions. The shortest decimal that gives the stored one is the number that was typed.</summary>
    private static (string Text, decimal? Number) NumberOf(double stored, string? format)
    {
        var text = stored.ToString("R", CultureInfo.InvariantCulture);
        if (NumberText.Read(text, '.', grouped: false, 0, out var number, exponents: true) != NumberFault.None)
            return (text, null);
        var inPerCent = format?.Contains('%', StringComparison.Ordinal) == true && Math.Abs(number) <= Checks.LargestAmount;
        return (inPerCent ? (number * 100).Plain() + "%" : number.Plain(), number);
    }
}
