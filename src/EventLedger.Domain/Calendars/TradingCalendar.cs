namespace EventLedger.Domain;

/// <summary>The days on which an index is calculated: weekdays, less a named rule's holidays and the recorded ones.</summary>
public sealed class TradingCalendar(string name, IReadOnlySet<LocalDate> recordedHolidays)
{
    public const string Euronext = "euronext";
    public const string Dublin = "euronext-dublin";

    public string Name => name;

    public bool IsOpen(LocalDate day) =>
        day.DayOfWeek < IsoDayOfWeek.Saturday
        && !recordedHolidays.Contains(day)
        && name switch
        {
            Euronext => !StandingHolidays.OfEuronext(day),
            Dublin => !StandingHolidays.OfDublin(day),
            _ => true,
        };

    public LocalDate Next(LocalDate day) => OnOrAfter(day.PlusDays(1));

    public LocalDate Previous(LocalDate day) => OnOrBefore(day.PlusDays(-1));

    public LocalDate OnOrAfter(LocalDate day)
    {
        while (!IsOpen(day))
            day = day.PlusDays(1);
        return day;
    }

    public LocalDate OnOrBefore(LocalDate day)
    {
        while (!IsOpen(day))
            day = day.PlusDays(-1);
        return day;
    }

    /// <summary>That many trading days later, or earlier if negative.</summary>
    public LocalDate Shift(LocalDate day, int tradingDays)
    {
        for (var step = 0; step < Math.Abs(tradingDays); step++)
            day = tradingDays > 0 ? Next(day) : Previous(day);
        return day;
    }

    /// <summary>The first end is left out, because a period runs from one close to a later one.</summary>
    public IEnumerable<LocalDate> Days(LocalDate after, LocalDate through)
    {
        for (var day = Next(after); day <= through; day = Next(day))
            yield return day;
    }

    /// <summary>Whether that many trading days lie between the two, both counted.</summary>
    public bool Spans(LocalDate first, LocalDate last, int tradingDays) =>
        Days(first.PlusDays(-1), last).Take(tradingDays).Count() == tradingDays;
}
