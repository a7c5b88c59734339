using EventLedger.Testing;

namespace EventLedger.Formats.Tests;

/// <summary>Each site's shape, with made-up figures.</summary>
public sealed class DownloadTests
{
    public const string Euronext =
        "\uFEFF\"Historical Data\"\n\"From 2024-04-01 to 2024-04-03\"\nNL0000000016\n"
        + "Date;Open;High;Low;Last;Close;\"Number of Shares\";\"Number of Trades\";Turnover;vwap\n"
        + "02/04/2024;10.10;10.90;10.00;10.40;10.50;700;9;7350;10.5000\n";

    public const string Yahoo =
        "Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-28,10,11,9,10.500000,8.250000,700\n2024-04-02,null,null,null,null,null,null\n";

    public const string Stacked =
        "Price,Close,Close,Volume,Volume\nTicker,A.AS,B.BR,A.AS,B.BR\nDate,,,,\n2024-03-28,10.5,20.25,700,800\n";

    public const string Listing = """
        Name;ISIN;Symbol;Market;Currency;"last Price";"last Trade MIC Time";"Time Zone";Volume;"Closing Price";"Closing Price DateTime"
        "European Equities"
        "02 Apr 2024"
        "A note."
        ALFA;NL0000000016;ALF;"Euronext Amsterdam, Paris";EUR;10,40;"02/04/2024 17:35";CET;700;10,50;02/04/2024
        ALFA;NL0000000016;1ALF;"Trading After Hours";EUR;10,60;"02/04/2024 19:00";CET;5;10,60;02/04/2024
        BRAVO;NL0000000024;BRA;"Oslo Børs";NOK;90,00;"28/03/2024 16:25";CET;40;90,00;02/04/2024
        """;

    private const string EcbService =
        "KEY,FREQ,CURRENCY,CURRENCY_DENOM,TIME_PERIOD,OBS_VALUE\nEXR.D.USD.EUR.SP00.A,D,USD,EUR,2024-03-28,1.125\n"
        + "EXR.D.GBP.EUR.SP00.A,D,GBP,EUR,2024-03-28,0.8\nEXR.D.GBP.EUR.SP00.A,D,GBP,EUR,2024-03-29,\n";

    public const string EcbXml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <gesmes:Envelope xmlns:gesmes="urn:example:gesmes" xmlns="urn:example:rates"><Cube>
        <Cube time='2024-03-28'><Cube currency='USD' rate='1.125'/><Cube currency='GBP' rate='0.8'/></Cube>
        </Cube></gesmes:Envelope>
        """;

    [Fact]
    public void Euronext_history_gives_the_close_of_the_ISIN_in_its_title_with_the_day_first() =>
        Read("ALFA NV_historical_price.csv", Euronext).Holds(Close(April2, Notices.Alfa, 10.5m, 700));

    [Theory]
    [InlineData(";vwap", "")]
    [InlineData("02/04/2024", "04/02/2024")]
    [InlineData(".", ",")]
    public void Euronext_history_has_several_forms(string usual, string other) =>
        Read("history.csv", Euronext.With(usual, other)).Holds(Close(April2, Notices.Alfa, 10.5m, 700));

    [Fact]
    public void Euronext_history_once_had_no_last_price_and_grouped_its_volumes() =>
        Read(
                "h.csv",
                "NL0000000016\nDate;Open;High;Low;Close;Number of Shares;Turnover\n02/04/2024;10.10;10.90;10.00;10.50;670,978;7,045,269"
            )
            .Holds(Close(April2, Notices.Alfa, 10.5m, 670_978));

    [Fact]
    public void Euronext_list_fetched_during_a_session_gives_the_last_close_without_that_days_volume() =>
        Assert.Equal(
            Close(April2, Notices.Alfa, 10.5m),
            Read("Equities.csv", Listing.With("02/04/2024 17:35", " 11:05")).Facts()[0]
        );

    [Fact]
    public void An_older_Euronext_list_has_last_prices_only()
    {
        var delivery = Read(
            "Equities.csv",
            "Name\tISIN\tSymbol\tMarket\tTrading Currency\tLast\tLast Date/Time\tVolume\nEuropean Equities\n"
                + "ALFA\tNL0000000016\tALF\tEuronext Paris\tEUR\t10.50\t02/04/24 17:35\t700\n"
        );

        delivery.Holds(Close(April2, Notices.Alfa, 10.5m, 700));
        delivery.Warns("no closing prices");
    }

    [Fact]
    public void Euronext_list_gives_listings_and_closes_and_passes_over_other_venues()
    {
        var delivery = Read("Equities.csv", Listing);

        delivery.Holds(Close(April2, Notices.Alfa, 10.5m, 700), Close(April2, Notices.Bravo, 90, 0));
        Assert.Equal(
            [
                new InstrumentProfile(Notices.Alfa, "ALFA", Currency.Euro, "XAMS", "NL", Isin: Notices.Alfa, Ticker: "ALF"),
                new InstrumentProfile(
                    Notices.Bravo,
                    "BRAVO",
                    Currency.Of("NOK"),
                    "XOSL",
                    "NL",
                    Isin: Notices.Bravo,
                    Ticker: "BRA"
                ),
            ],
            delivery.Files[0].Listed.Select(read => read.Fact)
        );
        delivery.Warns("1 on 'Trading After Hours'");
    }

    [Theory]
    [InlineData("ALF.AS.csv", null, "ALF.AS")]
    [InlineData("ALF.AS (1).csv", null, "ALF.AS")]
    [InlineData("ALF Historical Data.csv", null, "ALF")]
    [InlineData("ALF - Données Historiques.csv", null, "ALF")]
    [InlineData("alfa NL0000000016.csv", null, Notices.Alfa)]
    [InlineData("ALF.AS.csv", "A", "A")]
    public void Yahoo_gives_Close_and_not_Adj_Close(string name, string? option, string instrument) =>
        Read(name, Yahoo, new(option)).Holds(Close(March28, instrument, 10.5m, 700));

    [Theory]
    [InlineData("download.csv")]
    [InlineData("AIR FRANCE.csv")]
    public void A_download_that_names_no_instrument_asks_for_it(string name) => Read(name, Yahoo).IsRefused("--instrument");

    [Fact]
    public void Adjusted_closes_alone_are_refused() =>
        Read("A.csv", "Date,Adj Close\n2024-03-28,8.25").IsRefused("adjusted closes only");

    [Theory]
    [InlineData(Stacked)]
    [InlineData("Ticker,A.AS,A.AS,B.BR,B.BR\nPrice,Close,Volume,Close,Volume\nDate,,,,\n2024-03-28,10.5,700,20.25,800\n")]
    public void Two_rows_of_headers_give_each_tickers_close(string text)
    {
        var delivery = Read("data.csv", text);

        delivery.Holds(Close(March28, "A.AS", 10.5m, 700), Close(March28, "B.BR", 20.25m, 800));
        delivery.Warns("auto_adjust=False");
    }

    [Fact]
    public void A_yfinance_history_gives_dividends_too_and_warns_of_a_split()
    {
        var delivery = Read(
            "A.csv",
            "Date,Close,Adj Close,Dividends,Stock Splits\n2024-03-27 00:00:00+01:00,5.5,5,0.0,0.0\n2024-03-28 00:00:00+01:00,5.25,5.25,0.25,2.0"
        );

        delivery.Holds(
            new CorporateAction("DIV-A-2024-03-28", ActionType.Dividend, "A", March28, 0.25m),
            Close(March27, "A", 5.5m),
            Close(March28, "A", 5.25m)
        );
        delivery.Warns("split on line 3");
    }

    [Fact]
    public void Dividends_get_ids_that_a_later_download_repeats() =>
        Read("A_dividends.csv", "Date,Dividends\n2024-03-28 00:00:00-04:00,0.125")
            .Holds(new CorporateAction("DIV-A-2024-03-28", ActionType.Dividend, "A", March28, 0.125m));

    [Fact]
    public void Monthly_bars_are_warned_of() =>
        Read("A.csv", "Date,Close\n2024-01-01,5\n2024-02-01,6\n2024-03-01,7\n2024-04-01,8").Warns("week or month");

    [Theory]
    [InlineData("Date|Price|Open|High|Low|Vol.|Change %\nMar 28, 2024|1,205.50|1,200.00|1,210.00|1,190.00|68.50M|-1.14%")]
    [InlineData("Date|Price|Open|High|Low|Vol.|Change %\n03/28/2024|1,205.50|1,200.00|1,210.00|1,190.00|68.50M|-1.14%")]
    [InlineData(
        "Date|Dernier|Ouv.|Plus Haut|Plus Bas|Vol.|Variation %\n28/03/2024|1.205,50|1.200,00|1.210,00|1.190,00|68,50M|-1,14%"
    )]
    [InlineData("Datum|Laatste|Open|Hoog|Laag|Vol.|+/- %\n28-03-2024|1.205,50|1.200,00|1.210,00|1.190,00|68,50M|-1,14%")]
    [InlineData("Datum|Zuletzt|Eröffn.|Hoch|Tief|Vol.|+/- %\n28.03.2024|1.205,50|1.200,00|1.210,00|1.190,00|68,50M|-1,14%")]
    public void Investing_is_read_in_four_languages(string cells)
    {
        var delivery = Read("ALF.csv", $"\"{cells.With("|", "\",\"").With("\n", "\"\r\n\"")}\"");

        delivery.Holds(Close(March28, "ALF", 1205.5m, 68_500_000));
        delivery.Warns("rounded");
    }

    [Theory]
    [InlineData("NL0000000016;02/04/24;10.10;10.90;10.00;10.50;700\r\n")]
    [InlineData("NL0000000016\t02/04/2024\t10,10\t10,90\t10,00\t10,50\t700\r\n")]
    public void ABC_Bourse_has_no_header(string text) =>
        Read("Cotations.txt", text).Holds(Close(April2, Notices.Alfa, 10.5m, 700));

    [Fact]
    public void Rows_without_a_header_in_another_order_are_refused() =>
        Read("Cotations.txt", "NL0000000016;02/04/24;10.50;10.10;10.90;10.00;700").IsRefused("no header");

    [Fact]
    public void A_vendors_workbook_has_titles_above_its_table() =>
        Read(
                "ALF-export.xlsx",
                Workbook(
                    (
                        "Price History",
                        [
                            ["Price History: 42", null, null],
                            [null, null, null],
                            ["Date", "Price", "% Change"],
                            [March28, 367.9522465m, -0.84m],
                        ]
                    )
                )
            )
            .Holds(Close(March28, "ALF", 367.9522465m));

    [Fact]
    public void The_ECBs_rates_are_reference_rates_as_CSV_zip_and_XML()
    {
        IFact[] rates =
        [
            new ExchangeRate(March28, Currency.Of("USD"), 1.125m, RateSeries.Reference),
            new ExchangeRate(March28, Currency.Pound, 0.8m, RateSeries.Reference),
        ];

        Read("eurofxref.csv", "Date, USD, GBP, \n28 March 2024, 1.125, 0.8, \n").Holds(rates);
        Read("ecb.zip", Zip(("eurofxref-hist.csv", Utf8("Date,USD,CYP,GBP,\n2024-03-28,1.125,N/A,0.8,\n")))).Holds(rates);
        Read("daily.xml", EcbXml).Holds(rates);
        Read("data.csv", EcbService).Holds(rates);
        Read("data.csv", EcbService.With("D.GBP", "M.GBP")).IsRefused("data.csv:3", "not a daily reference rate");
    }

    [Theory]
    [InlineData(Euronext, null)]
    [InlineData("Date,Close,Adj Close\n2024-04-02,10.5,9", null)]
    [InlineData("Price,Close\nTicker,^TOP\nDate,\n2024-04-02,10.5", null)]
    [InlineData("Datum;Index;Stand\n02.04.2024;top;10,5", "TOP")]
    public void Index_levels_come_through_the_same_reader(string text, string? index)
    {
        var point = Assert.Single(LevelSeries.Read(FileOf("series.csv", Utf8(text)), new()).Value);

        Assert.Equal((April2, index, 10.5m), (point.Date, point.Index, point.Level));
    }
}
