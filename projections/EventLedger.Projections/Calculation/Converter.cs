namespace EventLedger.Projections;

/// <summary>Converts through the euro, at one series' latest rates on or before a day: Europe 4.2, BEL 4.2 and 4.3.4.</summary>
/// <param name="carried">Rates that a close has already used, which prevail over what is known now.</param>
internal sealed class Converter(
    Facts facts,
    RateSeries series,
    LocalDate day,
    IndexTrace? trace = null,
    IReadOnlyList<CarriedRate>? carried = null
)
{
    private IReadOnlyList<CarriedRate> used = carried ?? [];

    /// <summary>Rates that prevail over the series too, but count as used only once they are.</summary>
    public IReadOnlyDictionary<Currency, decimal>? Given { get; init; }

    public IReadOnlyList<CarriedRate> Used =>
        used.Count < 2 ? used : [.. used.OrderBy(rate => rate.Currency.ToString(), StringComparer.Ordinal)];

    /// <summary>For cash terms: the reference rates dated before the ex-date.</summary>
    public static Converter ForCash(Facts facts, CorporateAction action, IndexTrace? trace) =>
        new(facts, RateSeries.Reference, action.ExDate.PlusDays(-1), trace);

    public Rational Convert(Rational amount, Currency from, Currency to)
    {
        if (from == to)
            return amount;
        var units = (Rational)to.UnitsPerMajor / from.UnitsPerMajor;
        return from.Major == to.Major ? amount * units : amount * units * PerEur(to.Major) / PerEur(from.Major);
    }

    private decimal PerEur(Currency currency)
    {
        if (currency == Currency.Euro)
            return 1;
        for (var at = 0; at < used.Count; at++)
        {
            if (used[at].Currency == currency)
                return used[at].PerEur;
        }

        var perEur = Given?.TryGetValue(currency, out var given) == true ? given : LookUp(currency);
        used = [.. used, new(currency, perEur)];
        return perEur;
    }

    private decimal LookUp(Currency currency)
    {
        var other = series == RateSeries.Closing ? RateSeries.Reference : RateSeries.Closing;
        var rate = facts.Rate(currency, series, day)
            ?? facts.Rate(currency, other, day)
            ?? throw new CannotCalculateException(
                $"There is no exchange rate for {currency} on or before {day.Iso()}",
                "Import one in rates.csv"
            );
        trace?.Remark(
            rate.Series == series
                ? new(
                    "rate",
                    currency.ToString(),
                    $"The {series.Word()} rate of {rate.Date.Iso()} is used: {rate.PerEur.Plain()} per euro"
                )
                : new(
                    "fallback-rate",
                    currency.ToString(),
                    $"There is no {series.Word()} rate yet, so the {other.Word()} rate of {rate.Date.Iso()} is used: {rate.PerEur.Plain()} per euro",
                    Deviation: true
                )
        );

        return rate.PerEur;
    }
}
