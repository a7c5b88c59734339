using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace EventLedger.Formats.Input;

/// <summary>The sheets of an .xlsx workbook.</summary>
internal static class Workbook
{
    public static bool IsOne(List<(string Name, byte[] Bytes)> parts) =>
        parts.Exists(part => part.Name.Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase));

    public static List<Sheet> Sheets(Content content, List<(string Name, byte[] Bytes)> parts, Findings findings)
    {
        // The library sets no limits of its own, so it gets only XML that has been seen to keep to ours.
        foreach (var part in parts.Where(part => Path.GetExtension(part.Name).ToLowerInvariant() is ".xml" or ".rels"))
            Inspect(part.Bytes);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var book = ExcelReaderFactory.CreateOpenXmlReader(content.Open());
            var (sheets, cells) = (new List<Sheet>(), 0L);
            do
            {
                cells += (long)book.RowCount * Math.Max(1, book.FieldCount);
                if (cells > Limits.WorkbookCells || book.FieldCount > Limits.Columns)
                    throw new UnreadableException($"It has more than {Limits.WorkbookCells.Plain()} cells", "Save it as CSV");
                if (book.VisibleState != "visible")
                    findings.Warn($"The hidden sheet '{book.Name}' is not read");
                else if (RowsOf(book) is { Count: > 0 } rows)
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

    /// <summary>The library reads an error such as #REF!, or a formula whose result was never stored, as a blank.</summary>
    private static void Inspect(byte[] part)
    {
        var (cell, type, element, awaited) = ("", "", "", false);
        SafeXml.Walk(new MemoryStream(part), xml =>
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            switch (xml.NodeType, element)
            {
                case (XmlNodeType.Element, "c"):
                    (cell, type, awaited) = (xml.GetAttribute("r") ?? "?", xml.GetAttribute("t") ?? "", false);
                    break;
                case (XmlNodeType.Element, "f"):
                    awaited = type != "str";
                    break;
                case (XmlNodeType.Text, "v") when type == "e" && xml.Value != "#N/A":
                    throw new UnreadableException(
                        new Problem("Its formula fails", "Mend or clear the cell", $"cell {cell}", xml.Value)
                    );
                case (XmlNodeType.Text, "v" or "t"):
                    awaited = false;
                    break;
                case (XmlNodeType.EndElement, _) when awaited && xml.LocalName == "c":
                    throw new UnreadableException(
                        new Problem(
                            "Its formula has no stored result",
                            "Open the workbook in a spreadsheet and save it again",
                            $"cell {cell}"
                        )
                    );
            }
        });
    }

    private static List<SheetRow> RowsOf(IExcelDataReader book)
    {
        var rows = new List<SheetRow>();
        var (texts, numbers) = (new string[book.FieldCount], new decimal?[book.FieldCount]);
        var dates = new SwappedDates(book.FieldCount);
        for (var line = 1; book.Read(); line++)
        {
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
