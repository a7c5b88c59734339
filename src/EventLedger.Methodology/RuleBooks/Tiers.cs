using static EventLedger.Methodology.BuiltInRuleBooks;

namespace EventLedger.Methodology;

/// <summary>The indices for which a rule book has selection or capping rules. A user's index borrows the rules of one of them.</summary>
public static class Tiers
{
    public const string AllTradable = "AEXAT";
    public const string AlternativeWeighting = "AETAW";

    public static IReadOnlyList<string> Selecting { get; } =
    [.. Of(Aex), AllTradable, AlternativeWeighting, .. Of(Bel), .. Of(Europe)];

    public static IReadOnlyList<string> Capping { get; } = [.. Selecting.Except(Of(Europe))];

    /// <summary>In the order in which they take their pick.</summary>
    public static IReadOnlyList<string> Of(string book) =>
        book switch
        {
            Aex => ["AEX", "AMX", "ASCX"],
            Bel => ["BEL20", "BELM", "BELS"],
            _ => ["EU500", "EZ300"],
        };

    public static string BookOf(string tier) =>
        Of(Bel).Contains(tier) ? Bel
        : Of(Europe).Contains(tier) ? Europe
        : Aex;

    /// <summary>It holds the AEX, AMX and AScX together.</summary>
    public static bool IsUnion(string tier) => tier is AllTradable or AlternativeWeighting;

    /// <summary>The book that says when an index is reviewed, if it ever is.</summary>
    public static string? ReviewBook(this IndexDefinition index) =>
        (index.Review ?? index.Capping) is { } tier ? BookOf(tier) : null;

    public static IEnumerable<string> Books(this IndexDefinition index)
    {
        string?[] books =
            index.Kind == IndexKind.Dividend
                ? [Dividend]
                :
                [
                    index.Treatments.Word(),
                    index.ReviewBook(),
                    index.Capping is { } tier ? BookOf(tier) : null,
                    index.Kind == IndexKind.AllShare ? AllShare : null,
                ];
        return books.OfType<string>().Distinct();
    }
}
