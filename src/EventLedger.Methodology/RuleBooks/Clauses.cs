namespace EventLedger.Methodology;

/// <summary>A conclusion, and the clause that it rests on.</summary>
public sealed record Finding(string Clause, string Text);

/// <summary>Where each rule stands in the published rule books.</summary>
public static class Clauses
{
    public static string Europe(string clause) => $"Europe 500 19-01, {clause}";

    public static string Bel(string clause) => $"BEL Family 18-02, {clause}";

    public static string Aex(string clause) => $"AEX Family 23-01, {clause}";

    public static string AllShare(string clause) => $"All-Share 19-01, {clause}";

    public static string Dividend(string clause) => $"Dividend Indices 23-01, {clause}";

    public static string Level(Treatments treatments) => Pick(treatments, "4.1", "4.1", "4.1");

    public static string Of(ActionType type, Treatments treatments) =>
        type switch
        {
            ActionType.Dividend or ActionType.ScripDividend => Pick(treatments, "4.3", "4.3", "4.3"),
            ActionType.SpecialDividend => Pick(treatments, "6.2.1", "6.5.2", "6.5.2"),
            ActionType.Split or ActionType.Bonus => Pick(treatments, "6.2.2", "6.7", "6.7"),
            ActionType.Rights or ActionType.OtherRights => Pick(treatments, "6.2.3", "6.6", "6.6"),
            ActionType.Tender => Pick(treatments, "6.2.4", "6.8", "6.8"),
            ActionType.SpinOff => Pick(treatments, "6.1.3", "6.3", "6.3"),
            ActionType.Takeover => Pick(treatments, "6.1.1", "6.2.1", "6.2"),
            ActionType.DividendCorrection => Dividend("3.2"),
            _ => Pick(treatments, "6.1.2", "6.2.2", "6.2"),
        };

    /// <summary>The clause of a reviewing book, given for each of the three.</summary>
    public static string OfReview(string book, string aex, string bel, string europe) =>
        book switch
        {
            BuiltInRuleBooks.Aex => Aex(aex),
            BuiltInRuleBooks.Bel => Bel(bel),
            _ => Europe(europe),
        };

    private static string Pick(Treatments treatments, string europe, string bel, string allShare) =>
        treatments switch
        {
            Treatments.Europe => Europe(europe),
            Treatments.Bel => Bel(bel),
            _ => AllShare(allShare),
        };
}
