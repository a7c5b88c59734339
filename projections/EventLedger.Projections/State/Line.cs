namespace EventLedger.Projections;

/// <summary>How much of an instrument an index holds. It changes rarely, where the price changes every day.</summary>
/// <param name="Currency">Of the line's price.</param>
/// <param name="SpunOffFrom">Set from a spin-off until the opening after the line's first close.</param>
public sealed record Holding(
    string Instrument,
    int Ordinal,
    Currency Currency,
    decimal Shares,
    decimal FreeFloat,
    decimal Capping,
    string? SpunOffFrom = null
)
{
    public Constituent AsConstituent() => new(Instrument, Shares, FreeFloat, Capping);
}

/// <summary>A holding at a price.</summary>
public sealed class Line
{
    internal Line(Holding holding, decimal price, LocalDate? closedOn, LocalDate? adjustedOn)
    {
        Hold(holding);
        (Price, ClosedOn, AdjustedOn) = (price, closedOn, adjustedOn);
    }

    public Holding Holding { get; private set; }
    public string Instrument => Holding.Instrument;

    /// <summary>Q x F x f, carried.</summary>
    public decimal IndexShares { get; private set; }
    public decimal Price { get; internal set; }

    /// <summary>The date of the close behind the price. Null while a spun-off company stands at its estimate.</summary>
    public LocalDate? ClosedOn { get; internal set; }

    /// <summary>The ex-date of the last adjustment, until a close of that day or later replaces the adjusted price.</summary>
    public LocalDate? AdjustedOn { get; internal set; }

    public bool AwaitsFirstClose => Holding.SpunOffFrom is not null && AdjustedOn is not null;

    /// <summary>Remembers the inputs of the last test of qualification that it passed. It is no part of the state.</summary>
    internal (InstrumentProfile? Profile, Rules? Rules) Qualified { get; set; }

    public LineFigures Figures() => new(Instrument, Holding.Shares, Holding.FreeFloat, Holding.Capping, Price, Holding.Currency);

    internal Line Copy() => (Line)MemberwiseClone();

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Holding))]
    internal void Hold(Holding holding) =>
        (Holding, IndexShares) = (holding, ((Rational)holding.Shares * holding.FreeFloat * holding.Capping).Carry());
}
