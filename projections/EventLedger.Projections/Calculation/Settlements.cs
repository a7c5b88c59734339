namespace EventLedger.Projections;

/// <summary>Dividend Indices 5.1.</summary>
public static class Settlements
{
    /// <summary>An index's settlement days from its launch through its last close.</summary>
    public static IEnumerable<LocalDate> Days(Facts facts, IndexDefinition index)
    {
        var (launch, last) = (facts.Indices.LaunchOf(index.Code)!.Fact.Date, facts.Family(index.Family).LastClosed);
        return facts
            .CalendarOf(index.Family)
            .Days(launch.PlusDays(-1), last ?? Dates.Earliest)
            .Where(day => Of(facts, index, day) == day && !facts.Indices.HasEnded(index.Code, day));
    }

    /// <summary>That of a day's year, by the rules in force on that day.</summary>
    internal static LocalDate Of(Facts facts, IndexDefinition index, LocalDate day) =>
        ReviewCalendar.Settlement(
            day.Year,
            facts.CalendarOf(index.Family),
            facts.Rules.InForce(BuiltInRuleBooks.Dividend, index.Family, day)
        );
}
