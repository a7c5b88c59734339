namespace EventLedger.Projections;

/// <summary>The instruments, by id and by ordinal.</summary>
public sealed class Listings
{
    private readonly Dictionary<string, Listing> byId = [];
    private readonly List<Listing> byOrdinal = [];
    private readonly Dictionary<ValueList<string>, Listing[]> byMarkets = [];

    public IReadOnlyList<Listing> All => byOrdinal;

    /// <summary>The ordinal behind each change to a description, a share count or a split, in the order in which they became known.</summary>
    internal List<int> Changes { get; } = [];

    /// <summary>Whether any instrument was ever described in two currencies.</summary>
    internal bool CurrenciesChange { get; private set; }

    public Listing this[int ordinal] => byOrdinal[ordinal];

    public Listing this[string id] =>
        Find(id)
        ?? throw new CannotCalculateException(
            $"The log uses the instrument {id} without describing it",
            "Restore the ledger from an export that verifies"
        );

    public Listing? Find(string id) => byId.GetValueOrDefault(id);

    /// <summary>Whether any instrument is ever listed on the market that a calendar's name stands for.</summary>
    public bool HasMarket(string calendar) =>
        byOrdinal.Exists(listing =>
            listing.Profiles.Values.Any(row => row.Market.Equals(calendar, StringComparison.OrdinalIgnoreCase))
        );

    /// <summary>Those that are on one of the index's markets at any time, in order of id.</summary>
    public IReadOnlyList<Listing> EverOn(IndexDefinition index)
    {
        if (!byMarkets.TryGetValue(index.Markets, out var found))
        {
            var covered = byOrdinal.Where(listing => listing.Profiles.Values.Any(profile => index.Covers(profile.Market)));
            byMarkets[index.Markets] = found = [.. covered.OrderBy(listing => listing.Id, StringComparer.Ordinal)];
        }
        return found;
    }

    internal void Count(string id, LocalDate from, ShareCount? count)
    {
        this[id].SetShares(from, count);
        Changes.Add(this[id].Ordinal);
    }

    internal void Describe(string id, LocalDate from, InstrumentProfile? profile)
    {
        if (!byId.TryGetValue(id, out var listing))
            byOrdinal.Add(byId[id] = listing = new(id, byOrdinal.Count));
        CurrenciesChange |= profile is not null && listing.Profiles.Values.Any(row => row.Currency != profile.Currency);
        Changes.Add(listing.Ordinal);
        listing.Profiles.Set(from, profile);
        byMarkets.Clear();
    }
}
