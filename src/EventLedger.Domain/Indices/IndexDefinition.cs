namespace EventLedger.Domain;

/// <summary>The set of corporate action treatments. Each is a rule book of the same name.</summary>
public enum Treatments
{
    Europe,
    Bel,
    AllShare,
}

public enum Weighting
{
    FreeFloat,
    Full,
    Price,
}

public enum IndexKind
{
    /// <summary>Its lines are given, or selected at reviews.</summary>
    Basket,

    /// <summary>Its lines follow a market's listings, or those of its parent.</summary>
    AllShare,

    /// <summary>It adds up the dividend points of its parent.</summary>
    Dividend,
}

/// <summary>How the rule book's reference table names an index.</summary>
public sealed record IndexReference(
    string? Isin = null,
    string? NetCode = null,
    string? GrossCode = null,
    LocalDate? BaseDate = null,
    decimal? BaseLevel = null
);

/// <param name="Family">The code of the family's first index. A family is calculated and reviewed together.</param>
/// <param name="Markets">Empty means any.</param>
/// <param name="Review">The built-in index whose selection rules it follows.</param>
/// <param name="Capping">The built-in index whose capping rules it follows.</param>
/// <param name="Exclusive">A company is in at most one of a family's exclusive indices, the siblings.</param>
/// <param name="Parent">The index whose members or dividend points it takes.</param>
/// <param name="Industry">The ICB industry of a sector index.</param>
/// <param name="SparedCountry">Companies from here are never foreign secondary listings.</param>
public sealed record IndexDefinition(
    string Code,
    string Name,
    string Family,
    Treatments Treatments,
    Currency Currency,
    string Calendar,
    ValueList<string> Markets,
    Weighting Weighting = Weighting.FreeFloat,
    IndexKind Kind = IndexKind.Basket,
    int Decimals = 2,
    bool EuroOnly = false,
    string? Review = null,
    string? Capping = null,
    bool Exclusive = false,
    string? Parent = null,
    bool ContinuousOnly = false,
    bool HasSectors = false,
    string? Industry = null,
    string? SparedCountry = null,
    IndexReference? Reference = null
) : IFact
{
    public const int LongestCode = 24;

    public FactKey Key() => new(FactKind.Index, Code);

    public bool Covers(string market) => Markets.Count == 0 || Markets.AsSpan().Contains(market);

    public IndexDefinition Sector(string industry) =>
        this with
        {
            Code = $"{Code}-{industry}",
            Name = $"{Name}, ICB industry {industry}",
            Parent = Code,
            HasSectors = false,
            Industry = industry,
            Reference = null,
        };

    public IEnumerable<Problem> Problems() =>
        Checks.All([
            Checks.That(
                Code.Length is > 0 and <= LongestCode
                    && char.IsAsciiLetterOrDigit(Code[0])
                    && Code.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c is '-' or '_'),
                "code",
                Code,
                "It is not an index code",
                $"Use up to {LongestCode.Plain()} capitals, digits, hyphens and underscores"
            ),
            Checks.Text("name", Name),
            Checks.Label("calendar", Calendar),
            .. Markets.Select(market => Checks.Market("markets", market)),
        ]);
}
