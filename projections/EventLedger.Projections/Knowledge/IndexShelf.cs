namespace EventLedger.Projections;

/// <summary>The indices that are defined, their launches, their given compositions and their ends.</summary>
public sealed class IndexShelf
{
    private readonly Dictionary<string, IndexDefinition> definitions = [];
    private readonly Dictionary<string, Stated<Launch>> launches = [];
    private readonly Dictionary<string, Timeline<Stated<Composition>>> compositions = [];
    private readonly Dictionary<string, IndexDefinition> sectors = [];
    private readonly Dictionary<string, Cessation> cessations = [];
    private ILookup<string, IndexDefinition>? families;

    public IEnumerable<IndexDefinition> Defined => definitions.Values.OrderBy(index => index.Code, StringComparer.Ordinal);

    public IReadOnlyCollection<Cessation> Cessations => cessations.Values;

    /// <summary>The families that have a launch.</summary>
    public IEnumerable<string> Families => ByFamily.Select(family => family.Key).Order(StringComparer.Ordinal);

    private ILookup<string, IndexDefinition> ByFamily =>
        families ??= launches
            .Keys.Order(StringComparer.Ordinal)
            .Select(Find)
            .OfType<IndexDefinition>()
            .ToLookup(index => index.Family);

    public IndexDefinition this[string code] =>
        Find(code)
        ?? throw new CannotCalculateException(
            $"The log uses the index {code} without defining it",
            "Restore the ledger from an export that verifies"
        );

    /// <summary>The parent and the industry, if the code is shaped like a sector index's.</summary>
    public static (string Parent, string Industry)? AsSector(string code) =>
        code is [_, .., '-', >= '0' and <= '9', >= '0' and <= '9'] ? (code[..^3], code[^2..]) : null;

    /// <summary>A built-in index can be named before the ledger has recorded it.</summary>
    public IndexDefinition? FindOrBuiltIn(string code) => Find(code) ?? BuiltInIndices.Named(code);

    public IndexDefinition? Find(string code)
    {
        if (sectors.TryGetValue(code, out var index) || definitions.TryGetValue(code, out index))
            return index;
        return AsSector(code) is var (parent, industry) && definitions.GetValueOrDefault(parent) is { HasSectors: true } whole
            ? sectors[code] = whole.Sector(industry)
            : null;
    }

    /// <summary>A family's indices that have a launch of their own, in order of code.</summary>
    public IEnumerable<IndexDefinition> Launched(string family) => ByFamily[family];

    public Stated<Launch>? LaunchOf(string code) => launches.GetValueOrDefault(code);

    public Timeline<Stated<Composition>> Compositions(string code) => compositions.Ensure(code);

    /// <summary>The day after whose close an index ends, by a cessation of its own or of its parent. Null if it goes on.</summary>
    public LocalDate? EndOf(string code) =>
        cessations.Count == 0
            ? null
            : new[] { code, Find(code)?.Parent }.Min(one => cessations.GetValueOrDefault(one ?? "")?.After);

    public bool HasEnded(string code, LocalDate day) => EndOf(code) < day;

    internal void Cease(string code, Cessation? cessation)
    {
        cessations.Remove(code);
        if (cessation is not null)
            cessations[code] = cessation;
    }

    internal void Define(string code, IndexDefinition? index)
    {
        definitions.Remove(code);
        if (index is not null)
            definitions[code] = index;
        sectors.Clear();
        families = null;
    }

    internal void Launch(string code, Stated<Launch>? launch)
    {
        launches.Remove(code);
        if (launch is not null)
            launches[code] = launch;
        families = null;
    }
}
