using NodaTime.Text;

namespace EventLedger.Domain;

public static class Dates
{
    /// <summary>A date outside these two, both included, is taken for a typing error.</summary>
    public static readonly LocalDate Earliest = new(1900, 1, 1);
    public static readonly LocalDate Latest = new(2199, 12, 31);

    /// <summary>Nearly every command prints a date, and NodaTime's patterns take a cold process long to set up.</summary>
    public static string Iso(this LocalDate date) =>
        date.Year is >= 1 and <= 9999 ? date.ToDateOnly().ToString("O", provider: null) : LocalDatePattern.Iso.Format(date);

    public static string Iso(this YearMonth month) => YearMonthPattern.Iso.Format(month);

    public static string Iso(this LocalTime time) => LocalTimePattern.ExtendedIso.Format(time);

    /// <summary>A time of day such as 14:05 or 14:05:30.</summary>
    public static LocalTime? TimeOfDay(string text) =>
        LocalTimePattern.GeneralIso.Parse(text.Length == 5 ? text + ":00" : text) is { Success: true, Value: var time }
            ? time
            : null;

    public static string Iso(this Instant time) => InstantPattern.ExtendedIso.Format(time);

    /// <summary>YYYYMMDD. It orders as the dates do, and compares several times as fast.</summary>
    public static int Number(this LocalDate date) => date.Year * 10_000 + date.Month * 100 + date.Day;

    public static bool IsPlausible(this LocalDate date) => date >= Earliest && date <= Latest;

    /// <summary>After <paramref name="after"/>, up to and including <paramref name="through"/>.</summary>
    public static bool IsIn(this LocalDate date, LocalDate after, LocalDate through) => date > after && date <= through;
}
