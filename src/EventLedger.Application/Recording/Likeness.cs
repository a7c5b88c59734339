namespace EventLedger.Application;

/// <summary>Whether two corporate actions look like one notice under two ids.</summary>
internal static class Likeness
{
    private static readonly TradingCalendar Usual = new(TradingCalendar.Euronext, new HashSet<LocalDate>());

    /// <summary>One source may give a Saturday as the ex-date, and another the Monday on which it takes effect.</summary>
    public static LocalDate DayOf(CorporateAction action) => Usual.OnOrAfter(action.ExDate);

    public static bool IsCash(this CorporateAction action) =>
        action.Type is ActionType.Dividend or ActionType.ScripDividend or ActionType.SpecialDividend or ActionType.OtherRights;

    public static Currency CurrencyOf(this Facts facts, CorporateAction action) =>
        action.Currency ?? facts.Listings[action.Instrument].On(action.ExDate.PlusDays(-1)).Currency;

    /// <summary>For two actions of one instrument and one day.</summary>
    public static bool Resembles(this Facts facts, CorporateAction a, CorporateAction b) =>
        a.IsCash() && a.Amount is not null
            ? (a.Type == b.Type || (a.IsOrdinaryDividend() && b.IsOrdinaryDividend()))
                && a.Amount == b.Amount
                && facts.CurrencyOf(a) == facts.CurrencyOf(b)
        : a.IsExit() ? b.IsExit()
        // One vendor's 2 for 1 split is another's 1 for 1 bonus, but both on one day also happens, so each is compared with its own type.
        : a.Type == b.Type && a.Other == b.Other && a.Corrects == b.Corrects;

    /// <summary>A repeated split is plainly one split. Two equal dividends may both be real, so they are never taken for a repeat.</summary>
    public static bool Repeats(this Facts facts, CorporateAction a, CorporateAction b) =>
        !a.IsCash()
        && a.Id != b.Id
        && a.Ratio() == b.Ratio()
        && facts.CurrencyOf(a) == facts.CurrencyOf(b)
        && a with { Id = b.Id, New = b.New, Held = b.Held, Currency = b.Currency, Announced = b.Announced } == b;
}
