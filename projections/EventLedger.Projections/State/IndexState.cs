namespace EventLedger.Projections;

/// <summary>A dividend that a dividend point index has counted since its last reset, in case it is corrected.</summary>
/// <param name="Amount">The last recorded amount per share, in the dividend's currency.</param>
/// <param name="PointsPerUnit">Index shares x exchange rate / divisor, all of the original ex-date.</param>
public sealed record Entitlement(string Action, decimal Amount, decimal PointsPerUnit);

public readonly record struct CarriedRate(Currency Currency, decimal PerEur);

/// <summary>All that one index carries from a close to the next. A publication records its hash.</summary>
public sealed class IndexState(string code)
{
    public string Code => code;
    public decimal Level { get; internal set; }
    public decimal Net { get; internal set; }
    public decimal Gross { get; internal set; }

    /// <summary>Zero for a dividend point index.</summary>
    public decimal Divisor { get; internal set; }

    /// <summary>Set while a new sector index is calculated but not yet published.</summary>
    public LocalDate? PublishedFrom { get; internal set; }
    public Portfolio Portfolio { get; internal set; } = new([]);

    /// <summary>The closing rates behind the level, in order of currency, so that a late rate cannot change them.</summary>
    public IReadOnlyList<CarriedRate> Rates { get; internal set; } = [];
    public IReadOnlyList<Entitlement> Entitlements { get; internal set; } = [];

    /// <summary>The exact value of the lines at the close. It follows from the rest, and is kept to save a sum.</summary>
    internal Rational? Value { get; set; }

    internal IndexState Copy()
    {
        var copy = (IndexState)MemberwiseClone();
        copy.Portfolio = Portfolio.Copy();
        return copy;
    }
}

/// <summary>A family's indices at one close. Calculating the next day changes it in place.</summary>
public sealed class FamilyState(string family)
{
    private readonly SortedList<string, IndexState> indices = new(StringComparer.Ordinal);

    public string Family => family;

    /// <summary>Null before the first launch.</summary>
    public LocalDate? Day { get; internal set; }

    /// <summary>In order of code.</summary>
    public IEnumerable<IndexState> Indices => indices.Values;

    public int Count => indices.Count;

    public IndexState? Find(string code) => indices.GetValueOrDefault(code);

    public bool Holds(Listing listing) => indices.Values.Any(index => index.Portfolio.Find(listing) is not null);

    public FamilyState Copy()
    {
        var copy = new FamilyState(family) { Day = Day };
        foreach (var index in indices.Values)
            copy.Put(index.Copy());
        return copy;
    }

    internal void Put(IndexState index) => indices[index.Code] = index;

    internal void Remove(string code) => indices.Remove(code);
}
