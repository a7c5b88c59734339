namespace EventLedger.Application;

/// <summary>What each field of a fact means, for the help and for forms.</summary>
public static class FieldHelp
{
    public static IReadOnlyList<Term> Of(FactKind kind) =>
        [
            .. FactEntry
                .Columns(kind)
                .Select(column => new Term(
                    column.Name,
                    column.Required && (kind != FactKind.Instrument || column.Name == "instrument"),
                    Meaning(kind, column.Name)
                )),
        ];

    /// <summary>The fields of an action, apart from its type and instrument.</summary>
    public static IReadOnlyList<Term> Of(ActionType type) =>
        [
            new(
                "ex_date",
                true,
                type is ActionType.Removal or ActionType.Takeover
                    ? "The first day without the line"
                    : "The first day on which it takes effect"
            ),
            .. ActionTerms
                .Of(type)
                .Select(term =>
                    term.Required
                        ? term with
                        {
                            Required = false,
                            Meaning = $"{term.Meaning}; needed unless the terms are pending",
                        }
                        : term
                ),
            ActionTerms.Pending,
            new("id", false, "Your own reference; by default made from the instrument, type and ex-date"),
        ];

    public static string Describe(ActionType type) =>
        type switch
        {
            ActionType.Dividend => "An ordinary cash dividend, reinvested in the net and gross levels",
            ActionType.ScripDividend => "An ordinary dividend paid in shares",
            ActionType.SpecialDividend => "A special dividend or a repayment of capital, which adjusts the price",
            ActionType.Split => "A split or a consolidation: new shares replace those held",
            ActionType.Bonus => "A bonus issue: new shares of the same class are added",
            ActionType.Rights => "A rights issue: holders may buy new shares at a set price",
            ActionType.OtherRights => "Rights to convertibles or warrants, by their value",
            ActionType.Tender => "The company's offer for part of its own shares",
            ActionType.SpinOff => "Shares in another company, or of another class, are handed out",
            ActionType.Takeover => "A takeover or a merger, for cash, shares or both",
            ActionType.Removal => "A delisting, a bankruptcy, or a removal after a suspension",
            ActionType.Suspension => "Trading is suspended, and the last price is carried",
            ActionType.Resumption => "Trading resumes",
            _ => "A dividend's new amount, for the dividend point indices only",
        };

    public static string Placeholder(string field) =>
        field switch
        {
            "date" or "ex_date" or "announced" or "listed" => "DATE",
            "instrument" or "other" or "holds" or "corrects" or "id" => "ID",
            "fungible" or "continuous" or "main_listing" or "sole_listing" or "pending" => "yes|no",
            "closes_at" => "TIME",
            "basis" => "before|after",
            "series" => "closing|reference",
            "market" or "reference_market" or "earlier_listing" => "MIC",
            "currency" or "country" or "isin" or "ticker" or "industry" or "index" or "family" => "CODE",
            "name" or "calendar" or "company" or "kind" or "segment" or "decision" or "type" => "TEXT",
            _ => "NUMBER",
        };

    private static string Meaning(FactKind kind, string field) =>
        (kind, field) switch
        {
            (FactKind.Close, "date") => "The trading day",
            (FactKind.Holiday, "date") => "The day on which the markets are shut",
            (FactKind.Holiday, "closes_at") => "If they are open but close early: at this time in Amsterdam, such as 14:05",
            (FactKind.Launch, "date") => "The close at which it starts",
            (FactKind.Instrument, "date") => "The first day on which this description holds; by default from the start",
            (_, "date") => "The first day on which it holds",
            (FactKind.Instrument, "instrument") =>
                "A stable id: an ISIN, a ticker or a house code. A new one needs a name, currency, market and country; a known one keeps what is not given",
            (_, "instrument") => "Its id, ISIN or ticker",
            (_, "close") => "Unadjusted, in the instrument's currency",
            (_, "volume") => "Shares traded",
            (_, "shares") => "Listed shares; on an ex-date, the count after the action",
            (_, "free_float") => "Not yet rounded, as 0.45 or 45%",
            (_, "per_eur") => "Units of the currency for one euro",
            (_, "series") => "Closing rates price the lines, and reference rates convert cash",
            (_, "withholding") => "The tax withheld from a dividend, as 0.15 or 15%",
            (_, "calendar") => "An index's calendar, such as euronext; or a market's MIC, if only that market is shut",
            (_, "sole_listing") => "'no' if this is its main listing, but it also trades outside Euronext",
            (_, "currency") => "Such as EUR, or GBX for pence",
            (_, "market") => "Where it is listed, such as XAMS",
            (_, "country") => "Of incorporation, such as NL",
            (_, "industry") => "Its ICB code",
            (_, "listed") => "Its first day of trading",
            (_, "kind") => string.Join(", ", Words.All<InstrumentKind>()),
            (_, "segment") => string.Join(", ", Words.All<Segment>()),
            (_, "decision") => string.Join(", ", Words.All<Eligibility>()),
            (_, "continuous") => "Whether it trades continuously; yes by default",
            (_, "reference_market") => "Its market of reference, if another",
            (_, "main_listing") => "Whether this is its main listing; yes by default",
            (_, "company") => "A name that the lines of one company share",
            (_, "holds") => "For a monoholding, the instrument that it holds",
            (_, "earlier_listing") => "A market on which it was listed before",
            (_, "level") => "The first level",
            (_, "net" or "gross") => $"The first {field} level, if another",
            (_, "staff" or "assets" or "head_office") =>
                $"The part of its {field.Replace('_', ' ')} in the family's home country",
            (_, "index" or "family") => "An index's code",
            _ => $"Its {field}",
        };
}
