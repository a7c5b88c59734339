namespace EventLedger.Simulation.Model;

/// <summary>Euronext's calendar for 2023 to 2026.</summary>
internal static class Days
{
    private static readonly DateOnly[] Easters = [new(2023, 4, 9), new(2024, 3, 31), new(2025, 4, 20), new(2026, 4, 5)];

    public static bool IsOpen(DateOnly day) =>
        day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
        && (day.Month, day.Day) is not ((1, 1) or (5, 1) or (12, 25) or (12, 26))
        && !Easters.Contains(day.AddDays(2))
        && !Easters.Contains(day.AddDays(-1));

    public static DateOnly Next(DateOnly day) => IsOpen(day.AddDays(1)) ? day.AddDays(1) : Next(day.AddDays(1));

    public static DateOnly Previous(DateOnly day) => IsOpen(day.AddDays(-1)) ? day.AddDays(-1) : Previous(day.AddDays(-1));

    /// <summary>The third Friday of March, June, September or December. None of these years has a holiday on one.</summary>
    public static bool EndsQuarter(DateOnly day) =>
        day.Month % 3 == 0 && day is { DayOfWeek: DayOfWeek.Friday, Day: >= 15 and <= 21 };

    /// <summary>The last Friday but one of the month before.</summary>
    public static DateOnly CutOff(DateOnly effective) => effective.AddDays(-28);
}
