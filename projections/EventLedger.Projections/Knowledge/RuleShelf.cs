namespace EventLedger.Projections;

/// <summary>The rule book versions and holidays that the ledger has adopted.</summary>
public sealed class RuleShelf
{
    private readonly Dictionary<string, Timeline<RuleBookVersion>> books = [];
    private readonly Dictionary<(string Book, int Version, string? Owner, int OwnVersion), Rules> merged = [];
    private readonly Timeline<string> changes = new();
    private readonly Dictionary<string, (int Period, List<IndexDefinition> Indices, ValueList<string> Versions)> named = [];
    private readonly Dictionary<string, HashSet<LocalDate>> holidays = [];

    public IEnumerable<RuleBookVersion> All =>
        books.OrderBy(book => book.Key, StringComparer.Ordinal).SelectMany(book => book.Value.Values);

    public IReadOnlyList<RuleBookVersion> VersionsOf(string book) => books.GetValueOrDefault(book)?.Values ?? [];

    public TradingCalendar Calendar(string name) => new(name, holidays.Ensure(name));

    public Rules Treatments(IndexDefinition index, LocalDate day) => InForce(index.Treatments.Word(), index.Family, day);

    /// <param name="family">A user's index may have departures of its own, which prevail.</param>
    public Rules InForce(string book, string? family, LocalDate day)
    {
        if (books.GetValueOrDefault(book) is not { } versions || versions.IndexAt(day) < 0)
            throw new CannotCalculateException(
                $"The log holds no version of the rule book '{book}'",
                "Restore the ledger from an export that verifies"
            );
        var own = family is null ? null : books.GetValueOrDefault(family);
        var key = (book, versions.IndexAt(day), own is null ? null : family, own?.IndexAt(day) ?? -1);
        if (!merged.TryGetValue(key, out var rules))
            merged[key] = rules = new([.. versions.Values.Take(key.Item2 + 1), .. own?.Values.Take(key.Item4 + 1) ?? []]);
        return rules;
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

    internal void SetHoliday(string calendar, LocalDate day, bool closed) =>
        _ = closed ? holidays.Ensure(calendar).Add(day) : holidays.Ensure(calendar).Remove(day);
}
