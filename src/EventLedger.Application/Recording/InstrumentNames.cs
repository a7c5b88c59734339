namespace EventLedger.Application;

/// <summary>Finds an instrument by its id, by any ISIN or ticker that it has had, or by a download's symbol such as ASML.AS.</summary>
internal sealed class InstrumentNames(Facts facts, IEnumerable<InstrumentProfile>? arriving = null)
{
    private static readonly Dictionary<string, string> MarketOfSuffix = new()
    {
        ["AS"] = "XAMS",
        ["BR"] = "XBRU",
        ["PA"] = "XPAR",
        ["LS"] = "XLIS",
        ["IR"] = "XDUB",
        ["MI"] = "MTAA",
        ["OL"] = "XOSL",
        ["DE"] = "XETR",
        ["MC"] = "XMAD",
        ["HE"] = "XHEL",
        ["VI"] = "XWBO",
        ["CO"] = "XCSE",
        ["ST"] = "XSTO",
        ["SW"] = "XSWX",
        ["L"] = "XLON",
    };

    private readonly List<InstrumentProfile> profiles =
    [
        .. facts.Listings.All.SelectMany(listing => listing.Profiles.Values),
        .. arriving ?? [],
    ];
    private readonly Dictionary<string, string?> resolved = [];

    private HashSet<string> Ids => field ??= [.. profiles.Select(profile => profile.Instrument)];

    private ILookup<string, InstrumentProfile> ByAlias =>
        field ??= profiles
            .SelectMany(profile => Aliases(profile).Select(alias => (alias, profile)))
            .ToLookup(pair => pair.alias, pair => pair.profile, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if no instrument has that name, or several have.</summary>
    public string? Resolve(string name)
    {
        if (!resolved.TryGetValue(name, out var id))
            resolved[name] = id =
                Ids.Contains(name) ? name
                : Matches(name) is [var only] ? only
                : null;
        return id;
    }

    /// <summary>A new row's id stands for itself, unless it is the ISIN of an instrument on the same market.</summary>
    public string IdOf(string id, string market) =>
        Ids.Contains(id) || !Isin.HasShape(id)
            ? id
            : ByAlias[id].FirstOrDefault(known => known.Market == market)?.Instrument ?? id;

    public Problem Unknown(string name, string field)
    {
        if (Matches(name) is [_, _, ..] several)
            return new(
                "Several instruments have that ISIN or ticker",
                $"Use the id: {string.Join(" or ", several)}",
                field,
                name
            );
        // An ISIN with a right check digit is no slip, and one that looks like it is another company.
        var near = Isin.IsValid(name)
            ? []
            : Lookups.Nearest(
                name,
                profiles.SelectMany(profile =>
                    Aliases(profile).Append(profile.Name).Select(alias => (alias, $"{profile.Instrument} ({profile.Name})"))
                )
            );
        const string Add = "If it is new, describe it in instruments.csv or with 'enter instrument'";
        return new(
            "There is no such instrument",
            near.Count == 0 ? Add : $"Did you mean {string.Join(" or ", near)}? {Add}",
            field,
            name
        );
    }

    public bool IsUnknown(string name) => Matches(name).Count == 0;

    private static IEnumerable<string> Aliases(InstrumentProfile profile) =>
        new[] { profile.Instrument, profile.Isin, profile.Ticker }.OfType<string>();

    private List<string> Matches(string name)
    {
        var found = ByAlias[name];
        if (
            !found.Any()
            && name.LastIndexOf('.') is > 0 and var dot
            && MarketOfSuffix.TryGetValue(name[(dot + 1)..].ToUpperInvariant(), out var market)
        )
            found = ByAlias[name[..dot]].Where(profile => profile.Market == market);
        return [.. found.Select(profile => profile.Instrument).Distinct().Order(StringComparer.Ordinal)];
    }
}
