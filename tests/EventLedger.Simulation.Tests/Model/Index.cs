namespace EventLedger.Simulation.Model;

internal sealed record Weight(string Instrument, Fraction Shares, Fraction FreeFloat, Fraction Capping);

/// <param name="Markets">Empty for any.</param>
/// <param name="Industry">Makes it a sector index of the family.</param>
internal sealed record Definition(
    string Family,
    string Treatments,
    string Currency = "EUR",
    string Weighting = "free-float",
    string Markets = "",
    bool EuroOnly = false,
    string Calendar = TradingDays.Euronext,
    string? Industry = null
)
{
    public string Code => Industry is null ? Family : $"{Family}-{Industry}";

    public bool FollowsListings => Family == "PAX";

    /// <summary>Its members stay at a review, and their shares and factors are set anew.</summary>
    public bool IsCapped => Family == "OWNC";

    public bool IsReviewed => Family == "EU500" || IsCapped;

    public string? DividendIndex => Family == "PX1" ? "CACDI" : null;

    public bool Covers(string market) => Markets.Length == 0 || Markets.Contains(market, StringComparison.Ordinal);

    public bool Admits(Share share) => share.Kind == "ordinary" && Covers(share.Market) && (!EuroOnly || share.Currency == "EUR");
}

/// <param name="ClosedOn">The date of the close behind the price.</param>
/// <param name="AdjustedOn">The ex-date of an adjustment that no close has replaced yet.</param>
internal sealed record Line(
    Weight Weight,
    Fraction Price,
    DateOnly? ClosedOn,
    DateOnly? AdjustedOn = null,
    string? SpunOffFrom = null
)
{
    public string Id => Weight.Instrument;

    public Fraction IndexShares => Weight.Shares * Weight.FreeFloat * Weight.Capping;

    public bool AwaitsClose => SpunOffFrom is not null && AdjustedOn is not null;

    public Line WithShares(Fraction shares) => this with { Weight = Weight with { Shares = shares } };
}

/// <param name="Points">Of the dividend point index on it.</param>
internal sealed record Levels(Fraction Level, Fraction Net, Fraction Gross, Fraction Divisor, Fraction Points);

/// <summary>An index at a close.</summary>
/// <param name="Rates">The closing rates that its value used.</param>
/// <param name="Paid">By dividend since the last reset, the amount counted and the points for each unit of it.</param>
internal sealed record State(
    Definition Index,
    DateOnly Day,
    Levels Levels,
    Dictionary<string, Line> Lines,
    Dictionary<string, Fraction> Rates,
    Dictionary<string, (Fraction Amount, Fraction PerUnit)> Paid
)
{
    public List<State> Sectors { get; init; } = [];

    public DateOnly PublishedFrom { get; init; }

    /// <summary>The ids of the actions that met one of its lines on this day.</summary>
    public HashSet<string> Applied { get; init; } = [];

    public HashSet<Occasion> Occasions { get; init; } = [];

    /// <summary>The index itself, and those of its sector indices that are published.</summary>
    public IEnumerable<State> Published => Sectors.Where(sector => sector.PublishedFrom <= Day).Prepend(this);
}
