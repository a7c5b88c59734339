using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Intake;

public sealed class ImportTests : IDisposable
{
    private const string Download = "Date;Close;Adj Close\n13/05/2024;1.205;900\n07/05/2024;1.190,5;890";

    private readonly Desk desk = Launched();

    public ImportTests() =>
        desk.Run(
            "enter instrument --instrument D --ticker DEL --isin NL0000000016 --name Delta --currency EUR --market XAMS --country NL"
        );

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("D.csv", "")]
    [InlineData("DEL.AS.csv", "")]
    [InlineData("NL0000000016.csv", "")]
    [InlineData("download.csv", "--instrument DEL")]
    public void A_downloads_instrument_is_found_by_id_ISIN_or_ticker(string name, string options)
    {
        desk.Run($"import {desk.Delivery((name, Download))} {options}");

        Assert.Equal([$"{Tuesday} 1190.5", "2024-05-13 1205"], desk.Table("prices D").Select(row => row.Cells("date", "close")));
    }

    [Fact]
    public void A_dry_run_says_what_it_understood_and_records_nothing()
    {
        var before = desk.Position;

        desk.Run($"import {desk.Delivery(("D.csv", Download))} --dry-run")
            .Prose.Mentions(
                "2 new",
                "semicolon-separated",
                "'Close' as close",
                "dates day-first",
                "decimal comma",
                $"{Tuesday} 2024-05-13",
                "line 2 gives the close D on 2024-05-13: close 1205"
            );
        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public void A_dry_run_that_would_be_refused_still_says_what_it_understood()
    {
        var ran = desk.Run($"import {desk.Delivery(("NOPE.csv", Download))} --dry-run", expect: 2);

        ran.Prose.Mentions("would be refused", "decimal comma");
        ran.Error.Mentions("NOPE", "no such instrument");
    }

    [Fact]
    public void A_whole_markets_download_is_taken_in_part_only_when_asked()
    {
        var folder = desk.Delivery(("Cotations.txt", "NL0000000016;07/05/24;5;6;4;5.50;70\nNL0000000024;07/05/24;8;9;7;8.50;70"));
        var error = desk.Refused($"import {folder}");
        error.Mentions("Cotations.txt:2", "--skip-unknown");
        Assert.DoesNotContain("Did you mean", error, StringComparison.Ordinal);

        desk.Run($"import {folder} --skip-unknown").Error.Mentions("1 unknown instrument: NL0000000024");
        Assert.Equal($"{Tuesday} 5.50 70", Assert.Single(desk.Table("prices D")).Cells("date", "close", "volume"));
    }

    [Fact]
    public void A_downloaded_dividend_at_the_price_is_refused_by_its_row() =>
        desk.Refused($"import {desk.Delivery(("A_dividends.csv", $"Date,Dividends\n{Tuesday},100"))}")
            .Mentions("A_dividends.csv:2", "at or above");

    [Fact]
    public void A_download_that_does_not_fall_on_a_recorded_split_looks_adjusted()
    {
        desk.Run($"action split D --ex-date {Wednesday} --new 10 --held 1");

        desk.Import(("D.csv", $"Date,Close,Adj Close\n{Tuesday},12.0,11\n{Wednesday},12.1,11.1"))
            .Error.Mentions("looks adjusted already");
    }
}
