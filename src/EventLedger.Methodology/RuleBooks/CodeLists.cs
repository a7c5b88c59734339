namespace EventLedger.Methodology;

/// <summary>
/// The codes that a rule book names: ICB codes, ISINs, markets and countries. Each entry of a list is a switch among the book's
/// parameters, such as <c>excludes.industry.8985</c>, so a ledger records it, and a later version can add or drop an entry.
/// </summary>
public static class CodeLists
{
    private const string Industries = "excludes.industry.";
    private const string Kinds = "excludes.kind.";
    private const string Segments = "excludes.segment.";
    private const string Isins = "excludes.isin.";
    private const string EarlierListings = "earlier_listing.";
    private const string Countries = "country.";
    private const string Supersectors = "supersector.";
    private const int FullIcbCode = 8;

    private static readonly (string List, Func<string, bool> IsEntry)[] Shapes =
    [
        (Industries, code => code.Length is >= 2 and <= FullIcbCode && code.All(char.IsAsciiDigit)),
        (Kinds, kind => Words.All<InstrumentKind>().Contains(kind)),
        (Segments, entry => entry.Split('.') is [var mic, var segment] && IsMic(mic) && Words.All<Segment>().Contains(segment)),
        ("BEL20." + Isins, Isin.IsValid),
        (EarlierListings, IsMic),
        (Countries, entry => entry.Split('.') is [var mic, var country] && IsMic(mic) && Checks.Country("", country) is null),
        (Supersectors, code => code.Length == 4 && code.All(char.IsAsciiDigit)),
    ];

    /// <summary>The list of which a parameter is a well-formed entry, if it is one.</summary>
    public static string? ListOf(string parameter) =>
        Array
            .Find(Shapes, shape =>
                parameter.StartsWith(shape.List, StringComparison.Ordinal) && shape.IsEntry(parameter[shape.List.Length..])
            )
            .List;

    public static bool ExcludesKind(this Rules rules, InstrumentKind kind) =>
        kind != InstrumentKind.Ordinary && rules.IsOn(Kinds + kind.Word());

    /// <summary>An ICB sector that has one subsector, as 302040 has 30204000, is that subsector.</summary>
    public static bool ExcludesIndustry(this Rules rules, string code) =>
        rules.IsOn(Industries + code) || (code.Length == 6 && rules.IsOn(Industries + code.PadRight(FullIcbCode, '0')));

    public static bool ExcludesSegment(this Rules rules, string market, Segment segment) =>
        rules.IsOn($"{Segments}{market}.{segment.Word()}");

    public static bool ExcludesIsin(this Rules rules, string tier, string isin) => rules.IsOn($"{tier}.{Isins}{isin}");

    public static bool CountsEarlierListing(this Rules rules, string market) => rules.IsOn(EarlierListings + market);

    public static bool IsCountryOf(this Rules rules, string market, string country) =>
        rules.IsOn($"{Countries}{market}.{country}");

    public static bool IsSupersector(this Rules rules, string code) => rules.IsOn(Supersectors + code);

    internal static IEnumerable<Parameter> OfIndustries(string codes) => Of(Industries, codes);

    internal static IEnumerable<Parameter> OfKinds(string kinds) => Of(Kinds, kinds);

    internal static IEnumerable<Parameter> OfSegments(string segments) => Of(Segments, segments);

    internal static IEnumerable<Parameter> OfIsins(string tier, string isins) => Of($"{tier}.{Isins}", isins);

    internal static IEnumerable<Parameter> OfEarlierListings(string markets) => Of(EarlierListings, markets);

    internal static IEnumerable<Parameter> OfCountries(string pairs) => Of(Countries, pairs);

    internal static IEnumerable<Parameter> OfSupersectors(string codes) => Of(Supersectors, codes);

    private static bool IsMic(string code) => Checks.Market("", code) is null;

    private static IEnumerable<Parameter> Of(string list, string entries) =>
        entries.Split(' ').Select(entry => new Parameter(list + entry, 1));
}
