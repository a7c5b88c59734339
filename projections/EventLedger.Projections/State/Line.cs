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

    public bool AwaitsFirstClose => AdjustedOn is not null && Holding.SpunOffFrom is not null;

    // These two repeat the holding's, so that a day's passes over the lines read nothing else.
    internal int Ordinal { get; private set; }

    internal Currency Currency { get; private set; }

    /// <summary>The holding's bytes in the state, once they have been written.</summary>
    internal byte[]? Written { get; set; }

    /// <summary>The inputs of the last test of qualification that it passed. Like the next, it only saves work.</summary>
    internal (InstrumentProfile? Profile, Rules? Rules) Qualified { get; set; }

    /// <summary>Before this day, as a number, its description and its listed shares stay as an All-Share index last found them.</summary>
    internal int SteadyUntil { get; set; }

    public LineFigures Figures() => new(Instrument, Holding.Shares, Holding.FreeFloat, Holding.Capping, Price, Holding.Currency);

    internal Line Copy()
    {
        var copy = (Line)MemberwiseClone();
        copy.SteadyUntil = 0;
        return copy;
    }

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Holding))]
    internal void Hold(Holding holding)
    {
        (Holding, IndexShares) = (holding, ((Rational)holding.Shares * holding.FreeFloat * holding.Capping).Carry());
        (Ordinal, Currency, Written, SteadyUntil) = (holding.Ordinal, holding.Currency, null, 0);
    }
}
