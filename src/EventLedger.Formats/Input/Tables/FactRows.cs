namespace EventLedger.Formats.Input;

/// <summary>
/// The fact that a row states. A required field that is missing gets a stand-in, so that the other fields are still checked;
/// the row has noted the problem, and the fact is then dropped.
/// </summary>
internal static class FactRows
{
    /// <summary>A row of a composition or of holdings gives that fact with one line.</summary>
    public static IFact Read(FactKind kind, Row row) =>
        kind switch
        {
            FactKind.Instrument => Instrument(row),
            FactKind.Close => new ClosingPrice(Day(row), Id(row), row.Number("close") ?? 1, row.Number("volume")),
            FactKind.Rate => new ExchangeRate(
                Day(row),
                row.Currency("currency") ?? Currency.Pound,
                row.Number("per_eur") ?? 1,
                row.Word<RateSeries>("series") ?? RateSeries.Closing
            ),
            FactKind.Shares => new ShareCount(Day(row), Id(row), row.Number("shares") ?? 1),
            FactKind.FreeFloat => new FreeFloatNotice(Day(row), Id(row), row.Number("free_float") ?? 1),
            FactKind.Tax => new WithholdingRate(Day(row), row.Upper("country") ?? "", row.Number("withholding") ?? 0),
            FactKind.Holiday => new Holiday(row.Text("calendar")?.ToLowerInvariant() ?? "", Day(row), row.Time("closes_at")),
            FactKind.Action => Action(row),
            FactKind.Launch => new Launch(
                row.Upper("index") ?? "",
                Day(row),
                row.Number("level") ?? 1,
                row.Number("net"),
                row.Number("gross")
            ),
            FactKind.Composition => new Composition(
                row.Upper("index") ?? "",
                Day(row),
                [new(Id(row), row.Number("shares") ?? 1, row.Number("free_float") ?? 1, row.Number("capping") ?? 1)]
            ),
            FactKind.Shareholdings => new Shareholdings(Day(row), Id(row), [Holding(row)]),
            FactKind.Eligibility => Decision(row),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "No table holds this kind of fact."),
        };

    private static LocalDate Day(Row row) => row.Date("date") ?? Dates.Latest;

    private static string Id(Row row) => row.Text("instrument") ?? "";

    private static InstrumentProfile Instrument(Row row) =>
        new(
            Id(row),
            row.Text("name") ?? "",
            row.Currency("currency") ?? Currency.Euro,
            row.Upper("market") ?? "",
            row.Upper("country") ?? "",
            row.Date("date"),
            row.Upper("isin"),
            row.Text("ticker"),
            Industry(row),
            row.Date("listed"),
            row.Word<InstrumentKind>("kind") ?? InstrumentKind.Ordinary,
            row.Flag("continuous") ?? true,
            row.Upper("reference_market"),
            row.Flag("main_listing") ?? true,
            row.Word<Segment>("segment"),
            row.Text("company"),
            row.Text("holds"),
            row.Upper("earlier_listing"),
            row.Flag("sole_listing") is false && row.Flag("main_listing") is not false ? false : null
        );

    // pandas writes whole numbers as 30101010.0 in a column that has blanks.
    private static string? Industry(Row row) => row.Text("industry") is var code && code is [.., '.', '0'] ? code[..^2] : code;

    // A default that is spelt out gives the same fact as a blank, so that a resent file adds nothing.
    private static CorporateAction Action(Row row) =>
        new(
            row.Text("id") ?? "",
            row.Word<ActionType>("type") ?? ActionType.Suspension,
            Id(row),
            row.Date("ex_date") ?? Dates.Latest,
            row.Number("amount"),
            row.Currency("currency"),
            row.Number("eur_amount"),
            row.Word<Basis>("basis") is Basis.After ? Basis.After : null,
            row.Number("new"),
            row.Number("held"),
            row.Number("price"),
            row.Text("other"),
            row.Number("fraction"),
            row.Flag("fungible") is false ? false : null,
            row.Date("announced"),
            row.Text("corrects"),
            row.Flag("pending") is true ? true : null
        );

    private static Shareholding Holding(Row row) =>
        new(
            row.Text("holder") ?? "",
            row.Number("stake") ?? 0,
            row.Word<HolderKind>("kind") ?? HolderKind.Investor,
            row.Flag("board_seat") ?? false,
            row.Text("concert")
        );

    private static EligibilityDecision Decision(Row row) =>
        new(
            row.Upper("family") ?? "",
            Id(row),
            Day(row),
            row.Word<Eligibility>("decision") ?? Eligibility.Cleared,
            row.Number("staff"),
            row.Number("assets"),
            row.Number("head_office")
        );
}
