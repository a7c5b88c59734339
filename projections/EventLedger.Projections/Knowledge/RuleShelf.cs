namespace EventLedger.Projections;

/// <summary>The rule book versions and holidays that the ledger has adopted.</summary>
public sealed class RuleShelf
{
    private readonly Dictionary<string, Timeline<RuleBookVersion>> books = [];
    private readonly Dictionary<string, ValueList<Parameter>> supplements = [];
    private readonly Dictionary<(string Book, int Version, string? Owner, int OwnVersion, CalculationVersion), Rules> merged = [];
    private readonly Timeline<string> changes = new();
    private readonly Dictionary<string, (int Period, List<IndexDefinition> Indices, ValueList<string> Versions)> named = [];
    private readonly Dictionary<string, HashSet<LocalDate>> holidays = [];

    public IEnumerable<RuleBookVersion> All =>
        books.OrderBy(book => book.Key, StringComparer.Ordinal).SelectMany(book => book.Value.Values);

    public IReadOnlyList<RuleBookVersion> VersionsOf(string book) => books.GetValueOrDefault(book)?.Values ?? [];

    public TradingCalendar Calendar(string name) => new(name, holidays.Ensure(name));

    /// <summary>Whether a holiday is recorded for the market itself, under its MIC.</summary>
    public bool IsShut(string market, LocalDate day) =>
        holidays.GetValueOrDefault(market.ToLowerInvariant())?.Contains(day) == true;

    /// <summary>A built-in book's first version, with the parameters that it has gained since the ledger recorded it.</summary>
    public RuleBookVersion Completed(RuleBookVersion version) =>
        version.Effective is null && (supplements.GetValueOrDefault(version.Book) ?? Unrecorded(version.Book)) is [_, ..] gained
            ? version with
            {
                Parameters = [.. version.Parameters, .. gained],
            }
            : version;

    /// <summary>The parameters that the ledger's copy of a book lacks. They are recorded before anything is published by them.</summary>
    public ValueList<Parameter> Unrecorded(string book) =>
        supplements.ContainsKey(book) || VersionsOf(book) is not [var first, ..]
            ? []
            :
            [
                .. Supplements
                    .Of(book)
                    .ExceptBy(first.Parameters.Select(parameter => parameter.Name), parameter => parameter.Name),
            ];

    public Rules Treatments(IndexDefinition index, LocalDate day) => InForce(index.Treatments.Word(), index.Family, day);

    /// <summary>Null for an index that is not reviewed.</summary>
    public Rules? ReviewBook(IndexDefinition index, LocalDate day, CalculationVersion calculation = CalculationVersions.Newest) =>
        index.ReviewBook() is { } book ? InForce(book, index.Family, day, calculation) : null;

    /// <param name="family">A user's index may have departures of its own, which prevail.</param>
    /// <param name="calculation">It matters only to the <see cref="CodeLists"/>.</param>
    public Rules InForce(string book, string? family, LocalDate day, CalculationVersion calculation = CalculationVersions.Newest)
    {
        if (books.GetValueOrDefault(book) is not { } versions || versions.IndexAt(day) < 0)
            throw new CannotCalculateException(
                $"The log holds no version of the rule book '{book}'",
                "Restore the ledger from an export that verifies"
            );
        var own = family is null ? null : books.GetValueOrDefault(family);
        var key = (book, versions.IndexAt(day), own is null ? null : family, own?.IndexAt(day) ?? -1, calculation);
        if (merged.TryGetValue(key, out var rules))
            return rules;
        var inForce = versions.Values.Take(key.Item2 + 1).Concat(own?.Values.Take(key.Item4 + 1) ?? []);
        return merged[key] = new([
            .. inForce.Select(version =>
                calculation == CalculationVersion.One ? AsVersionOneReadIt(version) : Completed(version)
            ),
        ]);
    }

    /// <summary>The names of the versions that some indices are calculated by.</summary>
    public ValueList<string> Versions(IEnumerable<IndexDefinition> indices, LocalDate day)
    {
        List<IndexDefinition> asked = [.. indices];
        if (asked.Count == 0)
            return [];
        // Every close asks, and the answer changes only with a new index or a new version.
        var (family, period) = (asked[0].Family, changes.IndexAt(day));
        if (
            named.TryGetValue(family, out var last)
            && last.Period == period
            && last.Indices.SequenceEqual(asked, ReferenceEqualityComparer.Instance)
        )
            return last.Versions;
        ValueList<string> versions =
        [
            .. asked
                .SelectMany(index => index.Books().SelectMany(book => InForce(book, index.Family, day).Versions))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        named[family] = (period, asked, versions);
        return versions;
    }

    internal void Set(string book, LocalDate from, RuleBookVersion? version)
    {
        books.Ensure(book).Set(from, version);
        changes.Set(from, book);
        merged.Clear();
        named.Clear();
    }

    internal void Supplement(RuleBookSupplemented supplement)
    {
        supplements[supplement.Book] = supplement.Parameters;
        merged.Clear();
    }

    internal void SetHoliday(string calendar, LocalDate day, bool closed) =>
        _ = closed ? holidays.Ensure(calendar).Add(day) : holidays.Ensure(calendar).Remove(day);

    private static RuleBookVersion AsVersionOneReadIt(RuleBookVersion version) =>
        version with
        {
            Parameters =
            [
                .. version.Parameters.Where(parameter => CodeLists.ListOf(parameter.Name) is null),
                .. version.Effective is null ? Supplements.FixedInVersionOne(version.Book) : [],
            ],
        };
}
