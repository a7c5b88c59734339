using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>It is five past nine on Tuesday, in Amsterdam.</summary>
public sealed class TimeTests : IDisposable
{
    private readonly Desk desk = new();

    public TimeTests()
    {
        desk.Clock.Reset(Instant.FromUtc(2024, 5, 7, 7, 3));
        desk.Import(Files());
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData($"enter close --instrument A --date {Wednesday} --close 100")]
    [InlineData($"enter rate --currency USD --date {Wednesday} --per-eur 1.2")]
    [InlineData("close --through 2042-05-07 --accept-doubts --reason Mistyped")]
    public void Nothing_is_known_of_a_day_that_has_not_begun(string command) =>
        desk.Refused(command).Mentions("has not begun", $"it is {Tuesday} in Amsterdam");

    [Fact]
    public void A_file_with_a_mistyped_year_is_refused_at_its_line() =>
        desk.Refused($"import {desk.Delivery(("prices.csv", $"date,instrument,close\n{Tuesday},A,100\n2042-05-07,B,100"))}")
            .Mentions("prices.csv:3", "2042-05-07", "Check the year");

    [Fact]
    public void A_close_stops_at_today_even_if_every_market_is_on_holiday()
    {
        desk.Import(Prices(Tuesday, "A=110"));
        desk.Run($"enter holiday --calendar XAMS --date {Wednesday}");

        desk.Run($"close --through {Wednesday}", expect: 2).Error.Mentions($"{Wednesday} has not begun");

        Assert.Equal("1000.00 1050.00", desk.Series());
    }

    [Fact]
    public void A_day_begins_at_midnight_in_Amsterdam()
    {
        const string Close = $"enter close --instrument A --date {Wednesday} --close 100";
        desk.Clock.Reset(Instant.FromUtc(2024, 5, 7, 21, 59));

        desk.Run(Close, expect: 2);
        desk.Run(Close);
    }

    [Fact]
    public void No_tick_is_published_before_its_time()
    {
        desk.Refused(desk.Playing("09:00:01 A 102", "15:00:00 A 103")).Mentions("trades.csv:3", "has not come");

        var ticks = desk.Play("17:00:00", "09:00:01 A 102").Of();

        Assert.StartsWith("09:0", ticks[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("action dividend A --amount 1 --ex-date", "2025-05-07", "2042-05-07")]
    [InlineData("enter shares --instrument A --shares 100 --date", "2025-05-07", "2025-05-08")]
    [InlineData("enter holiday --calendar euronext --date", "2028-05-08", "2042-05-07")]
    public void A_fact_that_is_dated_far_ahead_is_warned_of(string command, string near, string far)
    {
        Assert.DoesNotContain("Check the year", desk.Run($"{command} {near}").Error, StringComparison.Ordinal);
        desk.Run($"{command} {far}").Error.Mentions(far, "Check the year");
    }
}
