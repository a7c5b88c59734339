namespace EventLedger.Domain;

/// <summary>Unadjusted, in the instrument's currency. The log keeps a day's closes together, as <see cref="ClosesRecorded"/>.</summary>
public sealed record ClosingPrice(LocalDate Date, string Instrument, decimal Close, decimal? Volume = null) : IFact
{
    public FactKey Key() => new(FactKind.Close, Instrument, Date);

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Date("date", Date),
            Checks.Id("instrument", Instrument),
            Checks.Positive("close", Close),
            Checks.NotNegative("volume", Volume, Checks.LargestCount)
        );
}

public enum RateSeries
{
    Closing,
    Reference,
}

public sealed record ExchangeRate(LocalDate Date, Currency Currency, decimal PerEur, RateSeries Series = RateSeries.Closing)
    : IFact
{
    public static string SubjectOf(Currency currency, RateSeries series) => $"{currency}/{series.Word()}";

    public FactKey Key() => new(FactKind.Rate, SubjectOf(Currency, Series), Date);

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Date("date", Date),
            Checks.Positive("per_eur", PerEur),
            Checks.That(
                Currency != Currency.Pence,
                "currency",
                "GBX",
                "Pence have no rate of their own",
                "Give the rate for GBP"
            ),
            Checks.That(
                Currency != Currency.Euro || PerEur == 1,
                "per_eur",
                PerEur.Plain(),
                "A euro is one euro",
                "Remove the row"
            )
        );
}

/// <summary>The listed shares from that day on. On an ex-date it is the count after the action.</summary>
public sealed record ShareCount(LocalDate Date, string Instrument, decimal Shares) : IFact
{
    public FactKey Key() => new(FactKind.Shares, Instrument, Date);

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Date("date", Date),
            Checks.Id("instrument", Instrument),
            Checks.Positive("shares", Shares, Checks.LargestCount)
        );
}

/// <summary>Not yet rounded to a band.</summary>
public sealed record FreeFloatNotice(LocalDate Date, string Instrument, decimal FreeFloat) : IFact
{
    public FactKey Key() => new(FactKind.FreeFloat, Instrument, Date);

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() =>
        Checks.All(Checks.Date("date", Date), Checks.Id("instrument", Instrument), Checks.Fraction("free_float", FreeFloat));
}

public sealed record WithholdingRate(LocalDate Date, string Country, decimal Withholding) : IFact
{
    public FactKey Key() => new(FactKind.Tax, Country, Date);

    public IEnumerable<Problem> Problems() =>
        Checks.All(Checks.Date("date", Date), Checks.Country("country", Country), Checks.Fraction("withholding", Withholding));
}

/// <summary>Calendar names are in lower case. A market's MIC as the calendar says that this market is shut.</summary>
/// <param name="ClosesAt">If given, the day is a trading day that ends early, at this time in Amsterdam.</param>
public sealed record Holiday(string Calendar, LocalDate Date, LocalTime? ClosesAt = null) : IFact
{
    public FactKey Key() => new(FactKind.Holiday, Calendar, Date);

    public IEnumerable<Problem> Problems() => Checks.All(Checks.Label("calendar", Calendar), Checks.Date("date", Date));
}
