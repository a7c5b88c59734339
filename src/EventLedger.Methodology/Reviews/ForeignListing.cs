namespace EventLedger.Methodology;

/// <summary>Foreign companies whose main listing is elsewhere must show that they trade here: All-Share 5.1.2, 5.2.2 and 6.4.</summary>
public static class ForeignListing
{
    public static bool IsSecondary(InstrumentProfile company, IndexDefinition index) =>
        !company.MainListing && company.Country != CountryOf(company.Market) && company.Country != index.SparedCountry;

    /// <summary>If the half-yearly review takes effect on <paramref name="day"/>, the close on which it is assessed.</summary>
    public static LocalDate? Assessment(LocalDate previous, LocalDate day, TradingCalendar calendar, Rules rules) =>
        previous.Month != day.Month && (day.Month - rules.Count("foreign.first_month")) % rules.Count("foreign.every_months") == 0
            ? calendar.Previous(day.With(DateAdjusters.StartOfMonth).PlusMonths(-1))
            : null;

    public static bool Passes(
        InstrumentProfile company,
        Rational velocity,
        LocalDate assessment,
        TradingCalendar calendar,
        Rules rules
    ) =>
        (company.Listed is not { } listed || calendar.Spans(listed, assessment, rules.Count("foreign.listed_days")))
        && velocity >= rules["foreign.velocity"];

    private static string? CountryOf(string market) =>
        market switch
        {
            "XAMS" => "NL",
            "XBRU" => "BE",
            "XPAR" => "FR",
            "XLIS" => "PT",
            "XDUB" or "XESM" => "IE",
            "XWBO" => "AT",
            "XHEL" => "FI",
            "XETR" => "DE",
            "MTAA" => "IT",
            "XLUX" => "LU",
            "XMAD" => "ES",
            "XCSE" => "DK",
            "XOSL" => "NO",
            "XSTO" => "SE",
            "XSWX" => "CH",
            "XLON" => "GB",
            _ => null,
        };
}
