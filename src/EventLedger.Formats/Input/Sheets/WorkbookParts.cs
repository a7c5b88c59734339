using System.Xml;

namespace EventLedger.Formats.Input;

/// <summary>The library sets no limits of its own, so it gets only the parts that it needs, once they are seen to keep to ours.</summary>
internal sealed class WorkbookParts(List<(string Name, byte[] Bytes)> parts)
{
    public const string Main = "xl/workbook.xml";

    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, byte[] Bytes)> inspected = [];

    public static List<(string Name, byte[] Bytes)> Inspected(List<(string Name, byte[] Bytes)> parts, Allowance allowance)
    {
        var (book, text) = (new WorkbookParts(parts), new CellText(allowance));
        book.InspectStyles();
        book.Inspect("xl/sharedStrings.xml", text.SeeShared);
        foreach (var sheet in book.PathsOf(book.SheetIds()))
        {
            var formulas = new Formulas();
            book.Inspect(sheet, xml =>
            {
                text.SeeSheet(xml);
                formulas.See(xml);
            });
        }
        return book.inspected;
    }

    private static UnreadableException Past(string limit) => new($"It has {limit}", Allowance.SaveAsCsv);

    private void Inspect(string name, Action<XmlReader> visit, int largest = int.MaxValue)
    {
        var bytes = parts.Find(part => part.Name.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase)).Bytes;
        if (bytes is null)
            return;
        // Otherwise the same bytes would be read for any number of sheets.
        if (inspected.Exists(part => part.Bytes == bytes))
            throw Archive.Damaged();
        if (bytes.Length > largest)
            throw Past($"more than {Limits.InWords(largest)} in {name}");
        SafeXml.Walk(bytes, visit);
        inspected.Add((name, bytes));
    }

    /// <summary>The library compares each format with all those before it.</summary>
    private void InspectStyles()
    {
        var formats = 0;
        Inspect("xl/styles.xml", xml =>
        {
            // Deeper ones belong to conditional formats, which are not read.
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "numFmt", Depth: 2 })
                return;
            if (++formats > Limits.NumberFormats)
                throw Past($"more than {Limits.NumberFormats.Plain()} number formats");
            if (xml.GetAttribute("formatCode")?.Length > Limits.NumberFormatLength)
                throw Past($"a number format of more than {Limits.NumberFormatLength.Plain()} characters");
        });
    }

    private HashSet<string?> SheetIds()
    {
        var ids = new List<string?>();
        Inspect(Main, xml =>
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "sheet" })
                return;
            ids.Add(xml.GetAttribute("id", Relations));
            if (ids.Count > Limits.Sheets)
                throw Past($"more than {Limits.Sheets.Plain()} sheets");
            if (xml.GetAttribute("name")?.Length > Limits.NameLength)
                throw Past($"a sheet with a name of more than {Limits.NameLength.Plain()} characters");
        });
        return [.. ids];
    }

    /// <summary>A sheet's part can have any name and ending.</summary>
    private List<string> PathsOf(HashSet<string?> sheets)
    {
        var paths = new List<string>();
        void See(XmlReader xml)
        {
            if (
                xml is { NodeType: XmlNodeType.Element, LocalName: "Relationship" }
                && sheets.Contains(xml.GetAttribute("Id"))
                && xml.GetAttribute("Target") is { } target
            )
                paths.Add(target.StartsWith("/xl/", StringComparison.OrdinalIgnoreCase) ? target[1..] : $"xl/{target}");
        }
        Inspect("xl/_rels/workbook.xml.rels", See, Limits.SheetListBytes);
        return paths;
    }
}
