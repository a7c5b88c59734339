namespace EventLedger.Methodology.Tests;

public sealed class CalendarTests
{
    [Theory]
    [InlineData("1913-03-23")]
    [InlineData("1943-04-25")]
    [InlineData("1954-04-18")]
    [InlineData("1981-04-19")]
    [InlineData("2008-03-23")]
    [InlineData("2024-03-31")]
    [InlineData("2038-04-25")]
    [InlineData("2049-04-18")]
    [InlineData("2100-03-28")]
    public void Easter_is_right_in_the_early_late_and_exceptional_years(string sunday) =>
        Assert.Equal(Day(sunday), StandingHolidays.EasterSunday(Day(sunday).Year));

    [Theory]
    [InlineData(2008, "01-01 03-21 03-24 05-01 12-25 12-26")]
    [InlineData(2016, "01-01 03-25 03-28 12-26")]
    [InlineData(2021, "01-01 04-02 04-05")]
    [InlineData(2024, "01-01 03-29 04-01 05-01 12-25 12-26")]
    public void Euronext_has_six_holidays_and_makes_up_for_none(int year, string closed) =>
        Assert.Equal(closed, ClosedWeekdays(Euronext, year));

    [Theory]
    [InlineData(2000, "01-03 03-17 04-21 04-24 05-01 06-05 12-25 12-26")]
    [InlineData(2004, "01-01 04-09 04-12 05-03 06-07 12-24 12-27 12-28")]
    [InlineData(2007, "01-01 04-06 04-09 05-07 06-04 12-25 12-26")]
    [InlineData(2009, "01-01 04-10 04-13 05-01 05-04 06-01 12-25 12-28")]
    [InlineData(2016, "01-01 03-25 03-28 05-02 06-06 12-26 12-27")]
    [InlineData(2017, "01-02 04-14 04-17 05-01 06-05 12-25 12-26")]
    [InlineData(2019, "01-01 04-19 04-22 05-01 12-25 12-26")]
    [InlineData(2020, "01-01 04-10 04-13 05-01 12-25 12-28")]
    [InlineData(2021, "01-01 04-02 04-05 05-03 12-27 12-28")]
    [InlineData(2024, "01-01 03-29 04-01 05-01 05-06 12-25 12-26")]
    public void Dublin_has_holidays_of_its_own(int year, string closed) =>
        Assert.Equal(closed, ClosedWeekdays(Calendar(TradingCalendar.Dublin), year));

    [Fact]
    public void A_recorded_holiday_closes_any_calendar()
    {
        Assert.Equal("07-04", ClosedWeekdays(Calendar("new-york", "2024-07-04"), 2024));
        Assert.Equal("01-01 04-02 04-05 06-10", ClosedWeekdays(Calendar(TradingCalendar.Euronext, "2021-06-10"), 2021));
    }

    [Theory]
    [InlineData("2024-03-28", 1, "2024-04-02")]
    [InlineData("2024-04-02", -1, "2024-03-28")]
    [InlineData("2024-03-30", -2, "2024-03-27")]
    [InlineData("2024-12-24", 4, "2025-01-02")]
    public void Counting_days_skips_the_closed_ones(string from, int days, string reached) =>
        Assert.Equal(Day(reached), Euronext.Shift(Day(from), days));

    [Theory]
    [InlineData("2024-01-15", true)]
    [InlineData("2024-01-13", true)]
    [InlineData("2024-01-16", false)]
    [InlineData("2024-03-01", false)]
    public void Six_whole_weeks_span_30_trading_days(string first, bool spans) =>
        Assert.Equal(spans, Euronext.Spans(Day(first), Day("2024-02-23"), 30));

    private static string ClosedWeekdays(TradingCalendar calendar, int year) =>
        string.Join(
            ' ',
            new DateInterval(new(year, 1, 1), new(year, 12, 31))
                .Where(day => day.DayOfWeek < IsoDayOfWeek.Saturday && !calendar.IsOpen(day))
                .Select(day => day.Iso()[5..])
        );
}
