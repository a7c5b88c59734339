namespace EventLedger.Simulation.Model;

internal sealed record ReviewDays(DateOnly CutOff, DateOnly Weighting, DateOnly Effective)
{
    public bool IsAnnual => Effective.Month == 3;
}

/// <summary>A calendar for 2023 to 2026. Only Euronext's has holidays that are not recorded.</summary>
internal sealed class TradingDays(string name, HashSet<(string Calendar, DateOnly Day)> holidays)
{
    public const string Euronext = "euronext";

    private static readonly DateOnly[] Easters = [new(2023, 4, 9), new(2024, 3, 31), new(2025, 4, 20), new(2026, 4, 5)];

    public static TradingDays Weekdays { get; } = new("weekdays", []);

    public bool IsOpen(DateOnly day) =>
        day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
        && !holidays.Contains((name, day))
        && !(name == Euronext && IsStandingHoliday(day));

    public DateOnly Next(DateOnly day) => IsOpen(day.AddDays(1)) ? day.AddDays(1) : Next(day.AddDays(1));

    public DateOnly Previous(DateOnly day) => OnOrBefore(day.AddDays(-1));

    /// <summary>The first review that takes effect after the close of this day or of a later one.</summary>
    public ReviewDays ReviewFrom(DateOnly day)
    {
        var month = new DateOnly(day.Year, (day.Month + 2) / 3 * 3, 1);
        return ReviewIn(month) is var review && review.Effective >= day ? review : ReviewIn(month.AddMonths(3));
    }

    private static bool IsStandingHoliday(DateOnly day) =>
        (day.Month, day.Day) is (1, 1) or (5, 1) or (12, 25) or (12, 26)
        || Easters.Contains(day.AddDays(2))
        || Easters.Contains(day.AddDays(-1));

    private DateOnly OnOrBefore(DateOnly day) => IsOpen(day) ? day : Previous(day);

    /// <summary>The last Friday but one of the month before is always four weeks before the third Friday.</summary>
    private ReviewDays ReviewIn(DateOnly month)
    {
        var thirdFriday = month.AddDays(14 + (DayOfWeek.Friday - month.DayOfWeek + 7) % 7);
        var effective = OnOrBefore(thirdFriday);
        return new(OnOrBefore(thirdFriday.AddDays(-28)), Previous(Previous(effective)), effective);
    }
}
