using System.Text;

namespace EventLedger.Formats.Tests;

/// <summary>Every way of saving a table, on every kind of table.</summary>
public sealed class SavedFormTests
{
    private static readonly Dictionary<string, Func<SampleTable, byte[]>> Forms = new()
    {
        ["plain"] = table => Utf8(table.Text()),
        ["UTF-8 with a mark"] = table => Utf8("\uFEFF" + table.Text()),
        ["UTF-16 with a mark, tabs"] = table => Encoding.Unicode.GetBytes("\uFEFF" + table.Text('\t')),
        ["UTF-16 big-endian"] = table => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + table.Text()),
        ["UTF-16 without a mark"] = table => Encoding.Unicode.GetBytes(table.Text()),
        ["Windows-1252"] = table => InCodePage(1252, table.Text(';', language: 1)),
        ["accents typed apart"] = table => Utf8(table.Text(language: 1).With("é", "e\u0301").With("É", "E\u0301")),
        ["semicolons"] = table => Utf8(table.Text(';')),
        ["bars"] = table => Utf8(table.Text('|')),
        ["sep="] = table => Utf8("sep=;\r\n" + table.Text(';', mark: ",")),
        ["all quoted"] = table => Utf8(table.Text(quoteAll: true)),
        ["CR LF"] = table => Utf8(table.Text().ReplaceLineEndings("\r\n")),
        ["CR"] = table => Utf8(table.Text().ReplaceLineEndings("\r")),
        ["no last line end"] = table => Utf8(table.Text().TrimEnd('\n')),
        ["quoted decimal commas"] = table => Utf8(table.Text(mark: ",")),
        ["English thousands"] = table => Utf8(table.Text(thousands: ",")),
        ["French"] = table => Utf8(table.Text(';', "dd/MM/yyyy", ",", "\u202F", language: 1)),
        ["Dutch"] = table => Utf8(table.Text(';', "d-M-yyyy", ",", ".", language: 2)),
        ["German"] = table => Utf8(table.Text(';', "dd.MM.yyyy", ",", ".", language: 3)),
        ["Swiss"] = table => Utf8(table.Text(';', "dd.MM.yy", ".", "'", language: 3)),
        ["American dates"] = table => Utf8(table.Text(dates: "M/d/yyyy")),
        ["compact dates"] = table => Utf8(table.Text(dates: "yyyyMMdd")),
        ["named months"] = table => Utf8(table.Text(dates: "dd-MMM-yy")),
        ["long dates"] = table => Utf8(table.Text(dates: "dddd, MMMM d, yyyy")),
        ["dates with a time"] = table => Utf8(table.Text(dates: "yyyy-MM-dd 00:00:00+01:00")),
        ["title rows"] = table => Utf8("Export, index desk\nPrinted 5 April 2024\n\n" + table.Text()),
        ["blank rows"] = table => Utf8("\n" + table.Text(';').With("\n", "\n;;\n\n")),
        ["trailing separators"] = table => Utf8(table.Text(';').With("\n", ";;\n")),
        ["padded cells"] = table => Utf8(table.Text('\t').With("\t", " \t ")),
        ["null"] = table => Utf8(table.Text(none: "null")),
        ["N/A"] = table => Utf8(table.Text(none: "N/A")),
        ["dash"] = table => Utf8(table.Text(none: "-")),
        ["capital headers"] = table =>
            Utf8(table.Text().With(table.Headers[0], table.Headers[0].ToUpperInvariant().Replace('_', ' '))),
        ["workbook"] = table => Workbook(("Sheet1", table.Cells)),
        ["zip"] = table => Zip(("export.csv", Utf8(table.Text())), ("README.txt", Utf8("Notes"))),
    };

    public static MatrixTheoryData<string, string> Cases => new(SampleTable.All.Select(table => table.Name), Forms.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_table_states_the_same_facts_however_it_is_saved_and_named(string kind, string form)
    {
        var table = SampleTable.All.Single(table => table.Name == kind);

        Read(kind + "-2024.csv", Forms[form](table)).Holds(table.Facts);
        Read("export.csv", Forms[form](table)).Holds(table.Facts);
    }

    [Fact]
    public void Each_sheet_of_a_workbook_is_a_table()
    {
        var delivery = Read("book.xlsx", Workbook([.. SampleTable.All.Select(table => (table.Name, table.Cells))]));

        Assert.Equal(SampleTable.All.SelectMany(table => table.Facts).ToHashSet(), delivery.Facts().ToHashSet());
        Assert.Equal("book.xlsx/prices", delivery.Files[1].File.Name);
    }

    [Fact]
    public void A_wide_table_has_a_column_for_each_instrument_and_may_have_gaps() =>
        Read("prices.csv", "Datum;A;B\n28.03.2024;1.205;\n02.04.2024;N/A;15,60\n")
            .Holds(Close(March28, "A", 1205), Close(April2, "B", 15.6m));

    [Fact]
    public void The_name_of_a_wide_table_says_what_it_holds()
    {
        Read("shares.csv", "date,A\n2024-03-28,500\n").Holds(new ShareCount(March28, "A", 500));
        Read("free_float.csv", "date,A\n2024-03-28,45%\n").Holds(new FreeFloatNotice(March28, "A", 0.45m));
        Read("tax.csv", "date,NL\n2024-03-28,15%\n").Holds(new WithholdingRate(March28, "NL", 0.15m));
        Read("fx.csv", "date,GBP\n2024-03-28,0.85\n").Holds(new ExchangeRate(March28, Currency.Pound, 0.85m));
        Read("export.csv", "date,A,B\n2024-03-28,5,6\n").Warns("taken for closes");
        Read("volumes.csv", "date,A,B\n2024-03-28,5,6\n").IsRefused("does not hold closes");
    }

    [Fact]
    public void What_was_understood_is_put_in_words() =>
        Assert.Equal(
            "Windows-1252 text, semicolon-separated; prices, with 'Séance' as date, 'Valeur' as instrument, 'Cours' as close; "
                + "dates day-first, as '28/03/2024' on line 3 shows; decimal comma, as '12,5' on line 2 shows",
            Read("x.csv", InCodePage(1252, "Séance;Valeur;Cours\n02/04/2024;A;12,5\n28/03/2024;A;12\n")).Files[0].Understood
        );
}
