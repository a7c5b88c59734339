namespace EventLedger.Application;

/// <summary>No close, exchange rate or level is of a day that has not begun in Amsterdam.</summary>
internal static class TimeInvariants
{
    /// <summary>How far a feed's clock may run ahead of the ledger's.</summary>
    public const int SecondsAhead = 60;

    /// <summary>A trade publishes every tick before it, so one from the future would publish levels of times to come.</summary>
    public static Problem? Ahead(Trade trade, LocalDateTime now, string file) =>
        trade.At > now && trade.At > now.PlusSeconds(SecondsAhead)
            ? new(
                $"That time has not come: it is {Amsterdam.Iso(now)}",
                "Check the date, and the sender's clock and offset",
                "time",
                Amsterdam.Iso(trade.At),
                new(file, trade.Line)
            )
            : null;

    public static IEnumerable<Violation> Of(EventLog log, List<EventHeading> staged, LocalDate today)
    {
        foreach (
            var heading in staged
                .Where(heading => heading.Day > today)
                .DistinctBy(heading =>
                    (heading.Type, heading.Type == typeof(LevelsPublished) ? null : heading.Day, heading.Subject)
                )
        )
        {
            var day = heading.Day!.Value;
            var problem = NotBegun(day, today, "date", "Check the year, and the order of day and month");
            if (heading.Type == typeof(ClosesRecorded))
                yield return new(new(FactKind.Close, ((ClosesRecorded)log.Read(heading.Position)).Instruments[0], day), problem);
            else if (heading.Type == typeof(Recorded<ExchangeRate>))
                yield return new(((Recorded<ExchangeRate>)log.Read(heading.Position)).Facts[0].Key(), problem);
            else if (heading.Type == typeof(LevelsPublished))
                yield return new(
                    default,
                    NotBegun(
                        day,
                        today,
                        field: null,
                        $"Take back the days that were closed too early with 'retract {heading.Subject} --from {day.Iso()}'"
                    )
                );
        }
    }

    public static Problem NotBegun(LocalDate day, LocalDate today, string? field, string remedy) =>
        field is null
            ? new($"{day.Iso()} has not begun, so it can have no level: it is {today.Iso()} in Amsterdam", remedy)
            : new($"That day has not begun: it is {today.Iso()} in Amsterdam", remedy, field, day.Iso());
}
