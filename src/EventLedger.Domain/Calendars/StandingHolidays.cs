namespace EventLedger.Domain;

/// <summary>The holidays that follow a rule. Any other closed day has to be recorded.</summary>
public static class StandingHolidays
{
    public static bool OfEuronext(LocalDate day) => IsEasterOrYearEnd(day) || (day.Month, day.Day) is (5, 1);

    /// <summary>Dublin makes up for a holiday that falls in a weekend, and has kept some of Ireland's bank holidays.</summary>
    public static bool OfDublin(LocalDate day)
    {
        var monday = day.DayOfWeek == IsoDayOfWeek.Monday;
        return IsEasterOrYearEnd(day)
            || (day.Month, day.Day) switch
            {
                (1, 2 or 3) => monday,
                (3, 17) => day.Year <= 2000,
                (3, 18 or 19) => monday && day.Year <= 2000,
                (5, 1) when day.Year is 2008 or 2009 or >= 2019 => true,
                (5, <= 7) => monday && day.Year is not (2019 or 2020),
                (6, <= 7) => monday && day.Year <= 2018,
                (12, 24) => day.Year <= 2004,
                (12, 27 or 28) => monday || day.DayOfWeek == IsoDayOfWeek.Tuesday,
                _ => false,
            };
    }

    /// <summary>The Gregorian computus, in Lichtenberg's form of Gauss's method.</summary>
    public static LocalDate EasterSunday(int year)
    {
        var century = year / 100;
        var droppedLeapDays = (3 * century + 3) / 4;
        var moonShift = 15 + droppedLeapDays - (8 * century + 13) / 25;
        var cycle = year % 19;
        var seed = (19 * cycle + moonShift) % 30;
        var fullMoon = 21 + seed - (seed + cycle / 11) / 29;
        return new LocalDate(year, 3, 1).PlusDays(fullMoon - 1).Next(IsoDayOfWeek.Sunday);
    }

    private static bool IsEasterOrYearEnd(LocalDate day) =>
        (day.Month, day.Day) is (1, 1) or (12, 25 or 26)
        || (day.Month is 3 or 4 && Period.DaysBetween(EasterSunday(day.Year), day) is -2 or 1);
}
