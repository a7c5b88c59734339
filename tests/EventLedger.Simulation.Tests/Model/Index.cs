namespace EventLedger.Simulation.Model;

internal sealed record Weight(string Instrument, Fraction Shares, Fraction FreeFloat, Fraction Capping);

/// <param name="Markets">Empty for any.</param>
internal sealed record Definition(
    string Code,
    string Treatments,
    string Currency = "EUR",
    string Weighting = "free-float",
    string Markets = "",
    bool EuroOnly = false
)
{
    public bool FollowsListings => Code == "PAX";

    public bool IsReviewed => Code == "EU500";

    public bool Admits(Share share) =>
        share.Kind == "ordinary"
        && (Markets.Length == 0 || Markets.Contains(share.Market, StringComparison.Ordinal))
        && (!EuroOnly || share.Currency == "EUR");
}

/// <param name="AdjustedOn">The ex-date of an adjustment that no close has replaced yet.</param>
internal sealed record Line(Weight Weight, Fraction Price, DateOnly? AdjustedOn = null, bool SpunOff = false)
{
    public Fraction IndexShares => Weight.Shares * Weight.FreeFloat * Weight.Capping;

    public bool AwaitsClose => SpunOff && AdjustedOn is not null;

    public Line WithShares(Fraction shares) => this with { Weight = Weight with { Shares = shares } };
}

/// <param name="Points">Of the dividend point index on it.</param>
internal sealed record Levels(Fraction Level, Fraction Net, Fraction Gross, Fraction Divisor, Fraction Points);

/// <summary>An index at a close.</summary>
/// <param name="Rates">The closing rates that its value used.</param>
/// <param name="Paid">By dividend since the last reset, the amount counted and the points for each unit of it.</param>
internal sealed record State(
    DateOnly Day,
    Levels Levels,
    Dictionary<string, Line> Lines,
    Dictionary<string, Fraction> Rates,
    Dictionary<string, (Fraction Amount, Fraction PerUnit)> Paid
);
