using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Calculation;

/// <summary>Each rule takes the rate or the fact of one day. Here the day next to it has another.</summary>
public sealed class WhichDayTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Fact]
    public void An_adjustment_is_valued_at_the_rate_that_the_close_used_even_if_that_was_corrected_since()
    {
        // U replaces B at the same worth, 125 x 100 / 1.25. Its 20 dollars then take 2,000 of 20,000 euro out of the index.
        desk.Import(Lines(Tuesday, "A,100", "U,125"), Prices(Tuesday, "A=100 U=100"));
        desk.Close(Wednesday, "A=100 U=100");
        desk.Run($"enter rate --currency USD --date {Wednesday} --per-eur 1 --correct --reason Late");
        desk.Run($"action special-dividend U --ex-date {Thursday} --amount 20");

        desk.Close(Thursday, "A=100 U=80");

        Assert.Equal(18, desk.Divisor(Thursday));
    }

    [Fact]
    public void A_dividend_is_taxed_by_the_country_of_its_ex_date()
    {
        // 2 x 100 / 20 = 10 points, of which half is left.
        desk.Run($"enter instrument --instrument A --name 'Share A' --currency EUR --market XAMS --country LU --date {Tuesday}");
        desk.Run("enter tax --country LU --date 2020-01-01 --withholding 50%");
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 2");

        desk.Close(Tuesday, "A=98");

        Assert.Equal("990.00 995.00 1000.00", desk.Levels(Tuesday));
    }

    [Fact]
    public void A_newcomers_last_close_is_adjusted_at_the_rate_of_the_cum_day()
    {
        // 100 euro less 25 dollars at Tuesday's 1.25.
        desk.Import(Prices(Tuesday, "A=100 C=100"), Prices(Wednesday, "A=100"), Lines(Wednesday, "A,100", "C,100"));
        desk.Run($"enter rate --currency USD --date {Wednesday} --per-eur 1");
        desk.Run($"action spin-off C --ex-date {Wednesday} --other U --new 1 --held 1 --price 25");

        desk.Close(Thursday, "A=100");

        Assert.Equal(
            80,
            desk.Table($"composition TWO --date {Thursday}").Single(line => line["instrument"] == "C").Number("price")
        );
    }

    [Fact]
    public void An_offers_share_part_is_measured_at_the_rate_of_its_announcement()
    {
        // 90 dollars were 72 euro beside 28 in cash, so under 75%. A day later they are 90 of 118.
        desk.Run("enter instrument --instrument D --name 'Share D' --currency USD --market XAMS --country NL");
        desk.Import(Prices(Tuesday, "A=100 D=90"), Prices(Wednesday, "A=100 D=90"));
        desk.Run($"enter rate --currency USD --date {Wednesday} --per-eur 1");
        desk.Run($"action takeover A --ex-date {Thursday} --other D --new 1 --held 1 --amount 28 --announced {Tuesday}");

        desk.Close(Thursday, "D=90");

        Assert.Equal("B=100", desk.Shares(Thursday));
    }

    [Fact]
    public void A_correction_for_a_months_last_day_reaches_the_corrected_view_of_the_next()
    {
        // A has no close in June, so its corrected 120 is carried: (120 + 100) x 100 / 20.
        var may = new TradingCalendar(TradingCalendar.Euronext, new HashSet<LocalDate>()).Days(new(2024, 5, 6), new(2024, 5, 31));
        desk.Import(may.Select(day => Prices(day.Iso(), "A=100")));
        desk.Close("2024-06-03", "B=100");

        desk.Run("enter close --instrument A --date 2024-05-31 --close 120 --correct --reason Wrong");

        Assert.Equal("1100.00 1100.00 1100.00", desk.Levels("2024-06-03", "--view corrected"));
    }

    private static (string, string) Lines(string day, params string[] lines) =>
        ("composition.csv", "index,date,instrument,shares\n" + string.Join('\n', lines.Select(line => $"TWO,{day},{line}")));
}
