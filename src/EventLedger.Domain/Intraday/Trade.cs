namespace EventLedger.Domain;

/// <summary>A trade, or a quote of an exchange rate under a name such as EUR/USD.</summary>
/// <param name="At">In Amsterdam.</param>
/// <param name="Cancels">It takes back the earlier trade with this time and price.</param>
/// <param name="Line">Of the file or batch.</param>
public readonly record struct Trade(LocalDateTime At, string Instrument, decimal Price, bool Cancels = false, int Line = 0)
{
    private const string RatePrefix = "EUR/";

    public static string NameOfRate(string currency) => RatePrefix + currency;

    /// <summary>The currency, if the name is that of an exchange rate.</summary>
    public static Currency? RateOf(string name) =>
        name.StartsWith(RatePrefix, StringComparison.Ordinal)
        && Currency.Parse(name[RatePrefix.Length..]) is { } currency
        && currency != Currency.Euro
        && currency != Currency.Pence
            ? currency
            : null;
}
