using Fastenshtein;

namespace EventLedger.Application;

/// <summary>Finds what a request names, or says what may have been meant.</summary>
internal static class Lookups
{
    public static Problem NoLedger(Connection connection) =>
        new($"There is no ledger at {connection.Name}, or it is empty", "Check --ledger, or start one with 'import' or 'demo'");

    public static Outcome<IndexDefinition> Index(this Facts facts, string code)
    {
        var upper = code.ToUpperInvariant();
        if (
            facts.Indices.Find(upper) is { } index
            && facts
                .Indices.Launched(index.Family)
                .Any(one => one == index || one.Code == index.Parent && index.Industry is not null)
        )
            return index;
        if (facts.Indices.Find(upper) is not null || BuiltInIndices.Named(upper) is not null)
            return new Problem("It has not been launched in this ledger", "Import a launch.csv for it", "index", code);
        return new Problem(
            "There is no such index",
            Suggest(code, facts.Indices.Defined.Select(one => one.Code), "'indices' lists them"),
            "index",
            code
        );
    }

    /// <summary>The indices that are named, and their families; all families if none is.</summary>
    public static Outcome<IndexChoice> Choose(this Facts facts, IReadOnlyList<string> codes) =>
        codes
            .Select(facts.Index)
            .All()
            .Then<IndexChoice>(named => new IndexChoice(
                named.Select(index => index.Code).ToHashSet(),
                [
                    .. named.Count == 0
                        ? facts.Indices.Families
                        : named.Select(index => index.Family).Distinct().Order(StringComparer.Ordinal),
                ]
            ));

    /// <summary>The last day that an index's family has closed, or the index's own last day if it has ended before.</summary>
    public static LocalDate? LastClose(this Facts facts, IndexDefinition index) =>
        facts.Indices.EndOf(index.Code) is { } end
            ? facts.Family(index.Family).ClosedOnOrBefore(end)
            : facts.Family(index.Family).LastClosed;

    public static Outcome<Listing> Instrument(this Facts facts, string name)
    {
        var names = new InstrumentNames(facts);
        return names.Resolve(name) is { } id ? facts.Listings[id] : names.Unknown(name, "instrument");
    }

    public static Outcome<Stated<CorporateAction>> Action(this Facts facts, string id) =>
        facts.Actions.Find(id) is { } action
            ? action
            : new Problem(
                facts.Superseded(new(FactKind.Action, id)).Count > 0
                    ? "That action has been withdrawn"
                    : "There is no such action",
                Suggest(id, facts.Actions.All.Select(one => one.Fact.Id), "'action list' shows the ids"),
                "id",
                id
            );

    /// <summary>The remedy, after the nearest names if any is near.</summary>
    public static string Suggest(string text, IEnumerable<string> known, string otherwise) =>
        Nearest(text, known.Select(name => (name, name))) is [_, ..] near
            ? $"Did you mean {string.Join(" or ", near)}? {otherwise}"
            : otherwise;

    public static List<string> Nearest(string text, IEnumerable<(string Spelling, string Meant)> known)
    {
        if (text.Length > Checks.LongestText)
            return [];
        var (typed, allowed) = (new Levenshtein(text.ToUpperInvariant()), Math.Clamp((text.Length + 1) / 2, 1, 3));
        var near = known
            .Select(name =>
                (
                    name.Meant,
                    Distance: text.Length > 3
                    && text.Length < name.Spelling.Length
                    && name.Spelling.StartsWith(text, StringComparison.OrdinalIgnoreCase)
                        ? 1
                        : typed.DistanceFrom(name.Spelling.ToUpperInvariant())
                )
            )
            .Where(name => name.Distance <= allowed)
            .ToList();
        var least = near.Select(name => name.Distance).DefaultIfEmpty().Min();
        return
        [
            .. near.Where(name => name.Distance == least)
                .Select(name => name.Meant)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Take(3),
        ];
    }
}

/// <param name="Codes">Empty for every index.</param>
internal sealed record IndexChoice(IReadOnlySet<string> Codes, IReadOnlyList<string> Families)
{
    public bool Has(string code) => Codes.Count == 0 || Codes.Contains(code);
}
