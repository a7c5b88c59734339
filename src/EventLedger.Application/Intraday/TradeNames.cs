namespace EventLedger.Application;

/// <summary>Gives trades the ledger's own names.</summary>
internal sealed class TradeNames(Facts facts)
{
    private readonly InstrumentNames instruments = new(facts);

    public long KnownAt { get; } = facts.LastInput;

    /// <summary>Null if it is neither an instrument nor an exchange rate.</summary>
    public string? Resolve(string name) =>
        name.Length > Checks.LongestId
            ? null
            : instruments.Resolve(name) ?? (Trade.RateOf(name) is { } currency ? Trade.NameOfRate(currency.ToString()) : null);

    public Problem Unknown(Trade trade, string file)
    {
        var problem = instruments.Unknown(trade.Instrument, "instrument");
        return problem with { Remedy = $"{problem.Remedy}; --skip-unknown passes over it", Origin = new(file, trade.Line) };
    }
}
