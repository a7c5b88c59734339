namespace EventLedger.Methodology;

/// <summary>Foreign companies whose main listing is elsewhere must show that they trade here: All-Share 5.1.2, 5.2.2 and 6.4.</summary>
public static class ForeignListing
{
    public static bool IsSecondary(
        InstrumentProfile company,
        IndexDefinition index,
        Rules rules,
        CalculationVersion calculation
    ) => !company.MainListing && IsForeign(company, index, rules, calculation);

    /// <summary>All-Share 6.4: a foreign company that also trades elsewhere enters at a half-yearly review only.</summary>
    public static bool WaitsForReview(
        InstrumentProfile company,
        IndexDefinition index,
        Rules rules,
        CalculationVersion calculation
    ) => (!company.MainListing || company.SoleListing == false) && IsForeign(company, index, rules, calculation);

    /// <summary>If the half-yearly review takes effect on <paramref name="day"/>, the close on which it is assessed.</summary>
    public static LocalDate? Assessment(LocalDate previous, LocalDate day, TradingCalendar calendar, Rules rules) =>
        previous.Month != day.Month && (day.Month - rules.Count("foreign.first_month")) % rules.Count("foreign.every_months") == 0
            ? calendar.Previous(day.With(DateAdjusters.StartOfMonth).PlusMonths(-1))
            : null;

    /// <summary>The velocity is not asked of a main listing.</summary>
    public static bool Passes(
        InstrumentProfile company,
        Rational velocity,
        LocalDate assessment,
        TradingCalendar calendar,
        Rules rules
    ) =>
        (company.Listed is not { } listed || calendar.Spans(listed, assessment, rules.Count("foreign.listed_days")))
        && (company.MainListing || velocity >= rules["foreign.velocity"]);

    private static bool IsForeign(InstrumentProfile company, IndexDefinition index, Rules rules, CalculationVersion calculation)
    {
        var market = calculation == CalculationVersion.One ? company.Market : company.ReferenceMarket ?? company.Market;
        return !rules.IsCountryOf(market, company.Country) && company.Country != index.SparedCountry;
    }
}
