using NodaTime.Text;

namespace EventLedger.Formats.Input;

/// <summary>The rule books' Central European Time, summer time included. The zone's rules come with NodaTime, not the machine.</summary>
public static class Amsterdam
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Amsterdam"];
    private static readonly OffsetDateTimePattern Written = OffsetDateTimePattern.CreateWithInvariantCulture(
        "uuuu'-'MM'-'dd'T'HH':'mm':'sso<+HH:mm>"
    );
    private static readonly OffsetDateTimePattern Compact = OffsetDateTimePattern.CreateWithInvariantCulture(
        "uuuu'-'MM'-'dd'T'HH':'mm':'sso<+HHmm>"
    );

    public static LocalDateTime At(Instant instant) => instant.InZone(Zone).LocalDateTime;

    public static Instant InstantOf(LocalDateTime time) => time.InZoneLeniently(Zone).ToInstant();

    /// <summary>Such as 2024-05-07T09:00:15+02:00.</summary>
    public static string Iso(LocalDateTime time) => Written.Format(time.InZoneLeniently(Zone).ToOffsetDateTime());

    /// <summary>ISO 8601 to the minute or second. Without an offset it is Amsterdam's already.</summary>
    /// <param name="day">For a time of day that comes without a date.</param>
    public static LocalDateTime? Parse(string text, LocalDate? day)
    {
        if (Dates.TimeOfDay(text) is { } time)
            return day?.At(time);
        if (
            text.Length < 16
            || !LocalDatePattern.Iso.Parse(text[..10]).TryGetValue(default, out var date)
            || !date.IsPlausible()
            || text[10] is not ('T' or ' ')
        )
            return null;
        text = $"{text[..10]}T{text[11..16]}{(text.AsSpan(16) is [':', ..] ? "" : ":00")}{text[16..]}";
        return LocalDateTimePattern.GeneralIso.Parse(text).TryGetValue(default, out var local) ? local
            : OffsetDateTimePattern.GeneralIso.Parse(text).TryGetValue(default, out var given)
            || Compact.Parse(text).TryGetValue(default, out given)
                ? At(given.ToInstant())
            : null;
    }
}
