namespace EventLedger.Formats.Tests;

public sealed class ConventionTests
{
    private const string Header = "date;instrument;close\n";

    [Fact]
    public void A_later_number_settles_an_earlier_one()
    {
        Read("de.csv", Header + "28.03.2024;A;1.205\n28.03.2024;B;15,60")
            .Holds(Close(March28, "A", 1205), Close(March28, "B", 15.6m));
        Read("ch.csv", Header + "28.03.2024;A;1.205\n28.03.2024;B;15.60")
            .Holds(Close(March28, "A", 1.205m), Close(March28, "B", 15.6m));
    }

    [Fact]
    public void Numbers_that_cannot_tell_are_refused_until_the_option_settles_them()
    {
        const string text = Header + "28.03.2024;A;1.205";

        Read("p.csv", text).IsRefused("p.csv:2", "'1.205'", "--numbers point or --numbers comma");
        Read("p.csv", text, new(Numbers: DecimalMark.Comma)).Holds(Close(March28, "A", 1205));
        Read("p.csv", text, new(Numbers: DecimalMark.Point)).Holds(Close(March28, "A", 1.205m));
    }

    [Fact]
    public void The_ledgers_own_form_has_a_decimal_point() =>
        Read("p.csv", "date,instrument,close\n2024-03-28,A,1.205").Holds(Close(March28, "A", 1.205m));

    [Fact]
    public void Dates_that_cannot_tell_are_refused_until_the_option_settles_them()
    {
        const string text = Header + "02/04/2024;A;5";

        Read("p.csv", text).IsRefused("p.csv:2", "'02/04/2024'", "--dates day-first or --dates month-first");
        Read("p.csv", text, new(Dates: DateOrder.DayFirst)).Holds(Close(April2, "A", 5));
        Read("p.csv", text, new(Dates: DateOrder.MonthFirst)).Holds(Close(new(2024, 2, 4), "A", 5));
    }

    [Theory]
    [InlineData("28 mars 2024")]
    [InlineData("28 mrt. 2024")]
    [InlineData("28. März 2024")]
    [InlineData("March 28th, 2024")]
    [InlineData("2024/3/28")]
    [InlineData("2024-03-28T17:35:00Z")]
    [InlineData("3/28/2024 5:35 PM")]
    public void A_date_has_many_spellings(string date) => Read("p.csv", $"{Header}{date};A;5").Holds(Close(March28, "A", 5));

    [Theory]
    [InlineData("2024-03-28;A;12,5\n2024-03-28;B;12.5", "p.csv:3", "decimal comma, as '12,5' on line 2")]
    [InlineData("28/03/2024;A;5\n03/27/2024;A;5", "p.csv:3", "day-first, as '28/03/2024' on line 2")]
    [InlineData("24-03-27;A;5\n24-03-28;A;5", "p.csv:2", "start with the year")]
    [InlineData("2024-02-30;A;5", "p.csv:2", "not a date")]
    [InlineData("45379;A;5", "'45379'", "day number")]
    [InlineData("2024-03-27 23:00:00+00:00;A;5", "p.csv:2", "next day")]
    [InlineData("2024-03-27 23:00:00-05:00;A;5", "p.csv:2", "next day")]
    [InlineData("2024-03-28;A;1.23457E+11", "p.csv:2", "shortened")]
    [InlineData("2024-03-28;A;12,34,56", "p.csv:2", "not a number")]
    [InlineData("2024-03-28;A;£5", "p.csv:2", "currency")]
    [InlineData("2024-03-28;A;0", "p.csv:2", "above 0")]
    [InlineData("2024-03-28;A;", "p.csv:2", "no value")]
    [InlineData("2024-03-28;;5", "p.csv:2", "instrument")]
    [InlineData("2024-03-28;NL0000000017;5", "p.csv:2", "check digit")]
    [InlineData("2024-03-28;A;5;7", "cell 4 '7'", "no header")]
    [InlineData("2024-03-28;\"A;5\n2024-03-28;B;5", "p.csv:2", "quotation mark")]
    public void A_row_that_could_be_misread_is_refused(string rows, string where, string why) =>
        Read("p.csv", Header + rows).IsRefused(where, why);

    [Theory]
    [InlineData("date,instrument,close,close\n2024-03-28,A,5,6", "twice")]
    [InlineData("date,instrument,close,volme\n2024-03-28,A,5,6", "slip for volume")]
    [InlineData("date,instrument,close %\n2024-03-28,A,5", "lacks the column")]
    [InlineData("2024-03-27,A,4\ndate,instrument,close\n2024-03-28,A,5", "above the header")]
    [InlineData("date,instrument,close,volume\n2024-03-27,A,12.34,9\n2024-03-28,A,12", "cut short")]
    [InlineData("index,date,instrument,shares,capping\nT,2024-03-28,A,400,1\nT,2024-03-28,B,4", "cut short")]
    [InlineData("index,date,instrument,shares\nT,2024-03-28,A,4\nT,2024-03-28,A,5", "already on line 2")]
    [InlineData("date,instrument,free float %\n2024-03-28,A,0.45", "look like fractions")]
    [InlineData("date,instrument,free_float\n2024-03-28,A,45", "0.45 or as 45%")]
    [InlineData("id,type,instrument,ex_date,amount\nx,dividend,A,0000-00-00,1", "x.csv:2: ex_date '0000-00-00'")]
    [InlineData("id,type,instrument,ex_date,amount\nx,split,A,2024-03-28,2", "no such term")]
    [InlineData("date,index,level,divisor\n2024-03-28,T,1000,20", "compare")]
    [InlineData("<!DOCTYPE html><html></html>", "web page")]
    [InlineData("", "empty")]
    public void A_table_that_could_be_misread_is_refused(string text, string why) => Read("x.csv", text).IsRefused(why);

    [Fact]
    public void Every_bad_row_is_reported_by_its_line()
    {
        var delivery = Read("p.csv", "Title\r\n\r\n" + Header + "x;A;5\n2024-03-28;A;5\n\n2024-03-28;B;-5");

        Assert.Equal([4, 7], delivery.Problems.Select(problem => problem.Origin!.Line));
    }

    [Fact]
    public void A_close_or_a_rate_with_no_value_is_passed_over_with_a_warning()
    {
        var (prices, rates) = (
            Read("p.csv", Header + "2024-03-28;A;N/A"),
            Read("r.csv", "date,currency,per_eur\n2024-03-28,USD,-")
        );

        Assert.All([prices, rates], delivery => delivery.Holds());
        Assert.All([prices, rates], delivery => delivery.Warns("1 entry with no value, the first on line 2"));
    }

    [Fact]
    public void A_header_in_per_cent_makes_45_a_fraction() =>
        Read("x.csv", "date,instrument,Free float (%)\n2024-03-28,A,45").Holds(new FreeFloatNotice(March28, "A", 0.45m));

    [Fact]
    public void A_house_code_of_twelve_characters_is_no_ISIN() =>
        Read("p.csv", Header + "2024-03-28;RAILWAYS2024;5").Holds(Close(March28, "RAILWAYS2024", 5));

    [Fact]
    public void Unseen_characters_make_no_second_instrument() =>
        Read("p.csv", Header + "2024-03-28;\u200BA\u00A0B;5").Holds(Close(March28, "A B", 5));

    [Fact]
    public void Another_code_page_is_refused_until_it_is_named()
    {
        var bytes = InCodePage(1251, Header + "2024-03-28;Альфа;5");

        Read("p.csv", bytes).IsRefused("p.csv:2", "--encoding");
        Read("p.csv", bytes, new(Encoding: "windows-1251")).Holds(Close(March28, "Альфа", 5));
    }

    [Fact]
    public void A_file_in_two_encodings_is_refused() =>
        Read("p.csv", [.. Utf8(Header + "2024-03-28;É;5\n"), .. InCodePage(1252, "2024-03-28;Ét;5\n")])
            .IsRefused("p.csv:3", "encoding");

    [Fact]
    public void A_workbook_whose_dates_a_spreadsheet_half_swapped_is_refused()
    {
        object?[] header = ["date", "instrument", "close"];

        Read("p.xlsx", Workbook(("S", [header, ["28/03/2024", "A", 5m], [new LocalDate(2024, 2, 4), "A", 6m]])))
            .IsRefused("p.xlsx:2", "swapped");
        Read("p.xlsx", Workbook(("S", [header, ["28/03/2024", "A", 5m], [March27, "A", 6m]])))
            .Holds(Close(March27, "A", 6), Close(March28, "A", 5));
    }

    [Theory]
    [InlineData("<c r=\"C2\" t=\"e\"><v>#REF!</v></c>", "formula fails")]
    [InlineData("<c r=\"C2\"><f>1+6</f></c>", "no stored result")]
    public void A_formula_without_a_value_is_not_taken_for_a_blank(string cell, string why)
    {
        var parts = Unzip(
            Workbook(
                (
                    "S",
                    [
                        ["date", "instrument", "close"],
                        [March28, "A", 7m],
                    ]
                )
            )
        );

        Read("p.xlsx", Zip(parts.Select(part => (part.Name, Utf8(part.Text.With("<c><v>7</v></c>", cell))))))
            .IsRefused("cell C2", why);
    }
}
