using System.Text;
using EventLedger.Testing;

namespace EventLedger.Formats.Tests;

/// <summary>Small files that would take a time out of all proportion to their size.</summary>
public sealed class XmlLimitTests
{
    private const string Sheet = "xl/sheet.xml";
    private const string Strings = "xl/sharedStrings.xml";
    private const string Styles = "xl/styles.xml";
    private const string Main = "xl/workbook.xml";
    private const string Relations = "xl/_rels/workbook.xml.rels";

    /// <summary>Where a part takes more XML.</summary>
    private const string Here = "<!--more-->";
    private const string Spreadsheet = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";

    private static readonly (string Name, string Text)[] Parts =
    [
        (
            Main,
            $"<workbook {Spreadsheet} xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                + $"<sheets><sheet name='S' sheetId='1' r:id='a'/>{Here}</sheets></workbook>"
        ),
        (
            Relations,
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Target='sheet.xml'/>{Here}</Relationships>"
        ),
        (Strings, $"<sst {Spreadsheet}><si><r><t>da</t></r><r><t>te</t></r></si>{Here}</sst>"),
        (Styles, $"<styleSheet {Spreadsheet}><numFmts>{Here}</numFmts></styleSheet>"),
        (
            Sheet,
            $"<worksheet {Spreadsheet}><sheetData><row><c t='s'><v>0</v></c>{Cells("instrument", "close")}</row>"
                + $"<row>{Cells("2024-03-28", "A", "5")}</row>{Here}</sheetData></worksheet>"
        ),
    ];

    private static readonly string Long = new('a', 3 * Limits.XmlNodeBytes);

    private static readonly Dictionary<string, (string Xml, string Limit)> Excess = new()
    {
        ["attributes"] = (Element(Limits.XmlAttributes + 1), "more than 256 attributes"),
        ["a flood of attributes"] = (Element(40_000), "more than 256 attributes"),
        ["one attribute again and again"] = ($"<x{Times(40_000, _ => " a=''")}/>", "more than 256 attributes"),
        ["namespaces"] = (
            $"<x{Times(40, n => $" xmlns:a{n}='u'")}><x{Times(25, n => $" xmlns:b{n}='u'")}/></x>",
            "64 namespaces"
        ),
        ["names"] = (Times(Limits.XmlNames + 1, n => $"<x{n}/>"), "4096 different names"),
        ["a long name"] = ($"<{Long[..256]}/>", "255 characters"),
        ["a long namespace"] = ($"<x xmlns='{Long[..256]}'/>", "255 characters"),
        ["a long value"] = ($"<x a='{Long}'/>", "256 KiB"),
        ["a long text"] = ($"<x>{Long}</x>", "256 KiB"),
        ["a long comment"] = ($"<!--{Long}-->", "256 KiB"),
        ["spaces in a tag"] = ($"<x{Long.Replace('a', ' ')}/>", "256 KiB"),
        ["depth"] = (Times(33, _ => "<x>") + Times(33, _ => "</x>"), "more than 32 deep"),
    };

    public static TheoryData<string> Kinds => [.. Excess.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_reader_of_XML_has_the_same_limits(string kind)
    {
        var (xml, limit) = Excess[kind];
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            byte[] Saved(string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
            // The list of relations is refused for its size first.
            foreach (var (name, _) in Parts.Where(part => part.Name != Relations || Saved(xml).Length < Limits.SheetListBytes))
                Read("p.xlsx", Zip(With((name, xml)).Select(part => (part.Name, Saved(part.Text)))))
                    .IsRefused("p.xlsx", limit, "Save it as CSV");
            Read("r.xml", Saved($"<Cube>{xml}</Cube>")).IsRefused("r.xml:1", limit, "Fetch the file again");
            Read("m.xml", Saved(Notices.Seev031("DVCA", xml))).IsRefused("m.xml:5", limit, "Fetch the file again");
        }
    }

    [Fact]
    public void A_workbook_at_the_limits_is_read_whatever_is_in_the_parts_that_are_not()
    {
        var namespaces = $"<x{Times(Limits.XmlNamespaces - 1, n => $" xmlns:a{n}='u'")}/>";
        var notCells = $"<ext><rules>{Times(8_000, _ => "<f>SUM(A1:A9)</f>")}</rules></ext>";
        var parts = With(
            (Sheet, $"{Element(Limits.XmlAttributes)}{namespaces}{namespaces}{notCells}<{Long[..Limits.NameLength]}/>"),
            (Strings, Times(3, _ => $"<si><t>{Long[..Limits.XmlNodeBytes]}</t></si>")),
            (Styles, Formats(Limits.NumberFormats))
        );

        Book([.. parts, ("customXml/item1.xml", $"<x>{Long}</x>")]).Holds(Close(March28, "A", 5));
    }

    [Fact]
    public void A_sheet_is_inspected_under_any_name()
    {
        Delivery Renamed(string more) =>
            Book(
                With((Sheet, more)).Select(part => (part.Name.With(Sheet, "XL\\S.DAT"), part.Text.With("sheet.xml", "/xl/s.dat")))
            );

        Renamed("").Holds(Close(March28, "A", 5));
        Renamed(Element(Limits.XmlAttributes + 1)).IsRefused("256 attributes");
    }

    [Fact]
    public void Sheets_and_number_formats_are_limited()
    {
        const string Second = "<sheet name='T' sheetId='2' r:id='b'/>";

        Book(With((Main, Times(Limits.Sheets, _ => Second)))).IsRefused("more than 1000 sheets");
        Book(With((Main, Second.With("T", Long[..256])))).IsRefused("name of more than 255");
        Book(With((Main, Second), (Relations, "<Relationship Id='b' Target='SHEET.xml'/>"))).IsRefused("damaged");
        Book(With((Relations, Times(80_000, _ => "<Relationship/>")))).IsRefused("1 MiB in " + Relations);
        Book(With((Styles, Formats(Limits.NumberFormats + 1)))).IsRefused("2000 number formats");
        Book(With((Styles, $"<numFmt formatCode='{Long[..1001]}'/>"))).IsRefused("1000 characters");
    }

    [Theory]
    [InlineData("<v>1</v>")]
    [InlineData("<v>+1.0</v>")]
    [InlineData("<v>0<!---->1</v>")]
    [InlineData("<v><![CDATA[1]]></v>")]
    [InlineData("<c/><is><t>1</t></is>")]
    public void A_shared_text_counts_at_each_use(string value) =>
        Book(
                With(
                    (Strings, $"<si xmlns='other'/><si><t>{Long[..250_000]}</t></si>"),
                    (Sheet, Times(1_000, _ => $"<row><c t='s'>{value}</c></row>"))
                )
            )
            .IsRefused("250000000 characters");

    [Theory]
    [InlineData("aaaaaaaaaa")]
    [InlineData("          ")]
    public void A_text_counts_for_each_of_its_styles(string run)
    {
        var runs = Times(8_000, _ => $"<r><t>{run}</t></r>");

        Book(With((Strings, $"<si>{runs}</si>"))).IsRefused("250000000 characters");
        Book(With((Sheet, $"<row><c t='inlineStr'><is>{runs}</is></c></row>"))).IsRefused("250000000 characters");
    }

    [Fact]
    public void Rows_that_come_again_count_as_cells_and_the_workbooks_of_a_zip_count_together()
    {
        // A hidden sheet is counted without being read. This one leaves room for fewer than 1,000 cells.
        List<(string Name, string Text)> Full(string rows) =>
            [
                .. With(
                        (Main, "<sheet name='T' sheetId='2' r:id='b'/>"),
                        (Relations, "<Relationship Id='b' Target='last.xml'/>"),
                        (Sheet, "<row r='1831'><c r='XFD1831'/></row>")
                    )
                    .Select(part => (part.Name, part.Text.With("name='S'", "name='S' state='hidden'"))),
                ("xl/last.xml", $"<worksheet {Spreadsheet}><sheetData>{rows}</sheetData></worksheet>"),
            ];

        Book(Full("")).IsRefused("holds no data");
        Book(Full("<row r='2000'/>")).IsRefused("30000000 cells");
        Book(Full(Times(1_000, _ => "<row r='1'><c/></row><row r='2'/>"))).IsRefused("30000000 cells");
        Read("p.zip", Zip(("a.xlsx", Packed(Full(""))), ("b.xlsx", Packed(Full(""))))).IsRefused("30000000 cells");
    }

    [Fact]
    public void A_day_of_rates_has_a_length() =>
        Read("r.xml", $"<Cube time='{Long[..256]}'><Cube currency='USD' rate='1'/></Cube>").IsRefused("time", "255 characters");

    [Fact]
    public void A_message_holds_no_other_message() =>
        Read("m.xml", Notices.Seev031("DVCA", Notices.Seev031("DVCA", sender: null))).IsRefused("inside another");

    private static string Times(int count, Func<string, string> piece) =>
        string.Concat(Enumerable.Range(0, count).Select(n => piece(n.Plain())));

    private static string Element(int attributes) => $"<x{Times(attributes, n => $" a{n}=''")}/>";

    private static string Formats(int count) => Times(count, n => $"<numFmt numFmtId='9{n}9' formatCode='0\"{n}\"'/>");

    private static string Cells(params string[] texts) =>
        string.Concat(texts.Select(text => $"<c t='inlineStr'><is><t>{text}</t></is></c>"));

    private static IEnumerable<(string Name, string Text)> With(params (string Part, string Xml)[] more) =>
        Parts.Select(part => (part.Name, part.Text.With(Here, Array.Find(more, one => one.Part == part.Name).Xml ?? "")));

    private static byte[] Packed(IEnumerable<(string Name, string Text)> parts) =>
        Zip(parts.Select(part => (part.Name, Utf8(part.Text))));

    private static Delivery Book(IEnumerable<(string Name, string Text)> parts) => Read("p.xlsx", Packed(parts));
}
