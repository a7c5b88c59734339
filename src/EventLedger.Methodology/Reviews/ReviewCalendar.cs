namespace EventLedger.Methodology;

/// <summary>AEX 2.1, BEL 5.1.2, Europe 5.1.2, Dividend Indices 5.1. A date that is closed moves to the trading day before.</summary>
public static class ReviewCalendar
{
    /// <summary>The review that takes effect in that month, if one does.</summary>
    public static ReviewDates? In(YearMonth month, TradingCalendar calendar, Rules rules)
    {
        var sinceAnnual = month.Month - rules.Count("review.annual_month");
        if (sinceAnnual % rules.Count("review.every_months") != 0)
            return null;

        var lastFridayBefore = month.OnDayOfMonth(1).Previous(IsoDayOfWeek.Friday);
        var cutOff = calendar.OnOrBefore(lastFridayBefore.PlusWeeks(1 - rules.Count("review.cut_off_friday")));
        var effective = calendar.OnOrBefore(Friday(month, rules.Count("review.effective_friday")));
        LocalDate DaysAhead(string parameter) => LocalDate.Max(cutOff, calendar.Shift(effective, -rules.Count(parameter)));
        return new(
            month,
            sinceAnnual == 0,
            cutOff,
            DaysAhead("review.announcement_days"),
            DaysAhead("review.weighting_days"),
            effective
        );
    }

    /// <summary>The close whose level is a dividend point index's settlement value.</summary>
    public static LocalDate Settlement(int year, TradingCalendar calendar, Rules rules) =>
        calendar.OnOrBefore(Friday(new YearMonth(year, rules.Count("settlement.month")), rules.Count("settlement.friday")));

    private static LocalDate Friday(YearMonth month, int nth) =>
        LocalDate.FromYearMonthWeekAndDay(month.Year, month.Month, nth, IsoDayOfWeek.Friday);
}
