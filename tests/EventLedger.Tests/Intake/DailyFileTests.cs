using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Intake;

public sealed class DailyFileTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    private List<string> Lines(string options = "") =>
        desk.Table($"daily TWO {options}", "lines")
            .ConvertAll(row =>
                row.Cells("at", "date", "instrument")
                + string.Concat(
                    "shares price rate weight level divisor".Split(' ').Select(name => " " + row.Number(name).Brief(4))
                )
            );

    [Fact]
    public void It_has_the_close_and_the_next_days_adjusted_opening()
    {
        desk.Run($"action special-dividend A --ex-date {Tuesday} --amount 40");
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");
        desk.Run($"action dividend B --ex-date {Tuesday} --amount 4");
        string[] expected =
        [
            $"close {Monday} A 100 100 1 0.5 1000 20",
            $"close {Monday} B 100 100 1 0.5 1000 20",
            $"open {Tuesday} A 200 30 1 0.375 1000 16",
            $"open {Tuesday} B 100 100 1 0.625 1000 16",
        ];
        var position = desk.Position;

        Assert.Equal(expected, Lines());
        Assert.True(desk.Json("daily TWO").GetProperty("provisional").GetBoolean());
        Assert.Equal(["special-dividend", "split"], desk.Table("daily TWO", "changes").Select(row => row["kind"]));
        Assert.Equal(25, Assert.Single(desk.Table("daily TWO", "dividends")).Number("gross_points"));
        Assert.Equal(position, desk.Position);

        desk.Close(Tuesday, "A=33 B=95");
        Assert.Equal(expected, Lines($"--date {Monday}"));
        Assert.False(desk.Json($"daily TWO --date {Monday}").GetProperty("provisional").GetBoolean());
    }

    [Fact]
    public void A_newcomer_opens_at_the_previous_closes_price_and_rate()
    {
        desk.Import(
            ("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},B,100\nTWO,{Tuesday},U,300"),
            ("rates.csv", $"date,currency,per_eur\n{Wednesday},USD,2")
        );
        desk.Import(Prices(Tuesday, "A=100 U=125"), Prices(Wednesday, "U=130"));
        desk.Run($"close --through {Tuesday}");

        Assert.Equal(
            [$"open {Wednesday} B 100 100 1 0.25 1000 40", $"open {Wednesday} U 300 125 0.8 0.75 1000 40"],
            Lines()[2..]
        );
    }

    [Fact]
    public void A_line_that_leaves_at_zero_lowers_the_opening_level()
    {
        desk.Run($"action removal A --ex-date {Tuesday} --price 0 --reason Bankrupt");

        Assert.Equal([$"open {Tuesday} B 100 100 1 1 500 20"], Lines()[2..]);
    }

    [Fact]
    public void A_day_without_a_published_close_is_refused() =>
        desk.Refused($"daily TWO --date {Tuesday}").Mentions("no published close", Monday);

    [Fact]
    public void A_name_that_looks_like_a_formula_stays_text()
    {
        desk.Run($"enter instrument --instrument A --date {Tuesday} --name =1+1 --currency EUR --market XAMS --country NL");

        desk.Run("daily TWO --format csv").Output.Mentions($"TWO,open,{Tuesday},A,,'=1+1,100,");
    }
}
