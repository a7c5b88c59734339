namespace EventLedger.Domain;

public enum InstrumentKind
{
    Ordinary,
    Fund,
    Spac,
    CashShell,
    Holding,
    Convertible,
    Warrant,
    Right,
}

public enum Segment
{
    PrimeStandard,
    GeneralStandard,
    RecoveryBox,
    PenaltyBench,
}

/// <summary>What an instrument is from <paramref name="Date"/> on, or from the start.</summary>
/// <param name="Country">Of incorporation.</param>
/// <param name="Industry">An ICB code.</param>
/// <param name="Company">Shared by the lines of one company, of which a review selects one.</param>
/// <param name="Holds">For a monoholding, the instrument that it holds.</param>
/// <param name="EarlierListing">A market on which the company was listed before this one.</param>
/// <param name="SoleListing">False for a main listing of a company that also trades outside Euronext.</param>
public sealed record InstrumentProfile(
    string Instrument,
    string Name,
    Currency Currency,
    string Market,
    string Country,
    LocalDate? Date = null,
    string? Isin = null,
    string? Ticker = null,
    string? Industry = null,
    LocalDate? Listed = null,
    InstrumentKind Kind = InstrumentKind.Ordinary,
    bool Continuous = true,
    string? ReferenceMarket = null,
    bool MainListing = true,
    Segment? Segment = null,
    string? Company = null,
    string? Holds = null,
    string? EarlierListing = null,
    bool? SoleListing = null
) : IFact
{
    public FactKey Key() => new(FactKind.Instrument, Instrument, Date);

    public IFact WithInstruments(Func<string, string> rename) =>
        this with
        {
            Instrument = rename(Instrument),
            Holds = Holds is null ? null : rename(Holds),
        };

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Id("instrument", Instrument),
            Checks.Text("name", Name),
            Checks.Market("market", Market),
            Checks.Country("country", Country),
            Checks.Date("date", Date),
            Checks.That(
                Isin is null || Domain.Isin.IsValid(Isin),
                "isin",
                Isin,
                "It is not a valid ISIN",
                "Check all twelve characters against the notice"
            ),
            Checks.Label("ticker", Ticker),
            Checks.That(
                Industry is null || (Industry.Length is >= 2 and <= 8 && Industry.All(char.IsAsciiDigit)),
                "industry",
                Industry,
                "It is not an ICB code",
                "Give 2 to 8 digits, such as 30101010"
            ),
            Checks.Date("listed", Listed),
            Checks.Market("reference_market", ReferenceMarket),
            Checks.Label("company", Company),
            Checks.Id("holds", Holds),
            Checks.Market("earlier_listing", EarlierListing)
        );
}
