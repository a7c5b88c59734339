namespace EventLedger.Domain;

public sealed record LastPrice(string Instrument, decimal Price);

/// <summary>
/// The prices and rates behind the last level of an index that never opened. For that index they take the place of the day's
/// closes and closing rates (BEL 3.2).
/// </summary>
/// <param name="Prices">Of the lines that traded, in order of instrument.</param>
/// <param name="Rates">Of the currencies that were quoted.</param>
public sealed record PreOpeningClose(string Index, LocalDate Date, ValueList<LastPrice> Prices, ValueList<LiveRate> Rates) : IFact
{
    public FactKey Key() => new(FactKind.PreOpeningClose, Index, Date);

    public IEnumerable<Problem> Problems() => [];
}
