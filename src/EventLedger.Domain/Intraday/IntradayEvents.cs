namespace EventLedger.Domain;

/// <summary>
/// The intraday levels that follow are calculated from the ledger as it stands here. It is recorded again whenever something
/// that a calculation reads has changed.
/// </summary>
/// <param name="Indices">In order of code, which is the order of each tick's levels.</param>
/// <param name="Instruments">Their constituents, in the order of each tick's prices.</param>
public sealed record IntradayStarted(LocalDate Date, int Calculation, ValueList<string> Indices, ValueList<string> Instruments)
    : IBulkEvent
{
    public LocalDate? Day() => Date;
}

public sealed record LiveRate(Currency Currency, decimal PerEur);

public sealed record CancelledTrade(string Instrument, LocalTime Time, decimal Price);

/// <summary>One tick: the levels of all indices at one time of day in Amsterdam, and the prices that have changed since the last.</summary>
/// <param name="Prices">As <see cref="PriceMoves"/> writes them.</param>
/// <param name="Status">A letter for each index: see <see cref="LevelStatuses"/>.</param>
/// <param name="Levels">For each index that has a status: price, net and gross as published, or the dividend points.</param>
/// <param name="Cancelled">Trades whose prices an earlier tick used. That tick stands.</param>
public sealed record IntradayPublished(
    LocalDate Date,
    LocalTime Time,
    string Prices,
    string Status,
    ValueList<ValueList<decimal>> Levels,
    ValueList<LiveRate>? Rates = null,
    ValueList<CancelledTrade>? Cancelled = null
) : IBulkEvent
{
    public LocalDate? Day() => Date;
}

public enum Intervention
{
    /// <summary>Levels stay pre-opening.</summary>
    Delay,

    /// <summary>No level is published.</summary>
    Suspend,

    /// <summary>Levels are published, and marked as not official.</summary>
    Indicative,

    /// <summary>Ends any of the others.</summary>
    Resume,
}

/// <summary>An operator's decision about the ticks from a time on that are not yet published. The envelope has the reason.</summary>
/// <param name="Index">Null for all.</param>
public sealed record IntradayControlled(LocalDate Date, LocalTime From, Intervention Control, string? Index = null) : ILedgerEvent
{
    public string? Subject() => Index;

    public LocalDate? Day() => Date;
}

/// <summary>An index's official price levels before the close. One that never opened has none of the three.</summary>
/// <param name="Last">The last level that was published, whatever its status.</param>
public sealed record DayRange(string Index, decimal Last, decimal? Open = null, decimal? High = null, decimal? Low = null);

/// <summary>Recorded with the closes of a day that had ticks, so that its open, high and low can be had without reading them.</summary>
public sealed record IntradayEnded(LocalDate Date, ValueList<DayRange> Ranges) : IBulkEvent
{
    public LocalDate? Day() => Date;
}
