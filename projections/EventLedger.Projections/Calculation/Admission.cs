namespace EventLedger.Projections;

/// <summary>Whether a bidder or a spun-off company may be in an index between reviews.</summary>
internal static class Admission
{
    /// <summary>Null if it may; otherwise what follows its name in a sentence.</summary>
    /// <param name="offer">The takeover, if the company is a bidder.</param>
    /// <param name="day">The day whose facts count, if not the one that opens.</param>
    public static string? WhyNot(Opening opening, Listing company, CorporateAction? offer = null, LocalDate? day = null) =>
        Qualification.WhyNot(company.On(day ?? opening.Day), opening.Index, opening.Rules, opening.ReviewRules)
        ?? (
            opening.Index.Review is { } tier && Tiers.BookOf(tier) != BuiltInRuleBooks.Aex
                ? Exclusion(opening, company, offer, tier, day ?? opening.Day)
                : null
        );

    /// <summary>
    /// BEL 6.2.1 and 6.3 hold them to the exclusions of 5.2.2, bar the listing age of one that the action itself lists. Europe
    /// 6.1.1 and 6.1.3 hold them to 5.2.1.
    /// </summary>
    private static string? Exclusion(Opening opening, Listing company, CorporateAction? offer, string tier, LocalDate day)
    {
        var (facts, family, book) = (opening.Facts, opening.Index.Family, Tiers.BookOf(tier));
        var (profile, calendar) = (company.On(day), facts.CalendarOf(family));
        var rules = facts.Rules.InForce(book, family, day, opening.Calculation);
        var tooYoung =
            book == BuiltInRuleBooks.Bel
            && offer is not null
            && profile.Listed is { } listed
            && listed < (offer.Announced ?? opening.Previous)
            && !calendar.Spans(listed, opening.Previous, rules.Count("screen.listed_days"));
        var standing = new Standing(
            profile,
            company.FreeFloatOn(day, rules) is { } free ? FreeFloat.Factor(free, rules) : null,
            ListedLongEnough: !tooYoung,
            Decision: facts.Eligibility(family, company.Id, day),
            IsMonoholding: profile.Holds is { } held && BarsItsHolder(opening, held, book, day)
        );
        return (Screen.Exclusion(standing, book, rules) ?? Screen.BarFromTier(profile, tier, rules)) is { } bar
            ? $"{bar.Text} ({bar.Clause})"
            : null;
    }

    /// <summary>BEL 5.2.2 a bars the monoholding of a constituent, and Europe 5.2.1.2 that of any company on its markets.</summary>
    private static bool BarsItsHolder(Opening opening, string held, string book, LocalDate day) =>
        book == BuiltInRuleBooks.Bel && opening.Calculation >= CalculationVersion.Two
            ? opening.Family.Any(index => index.Find(held) is not null)
            : opening.Index.Covers(opening.Facts.Listings[held].On(day).Market);
}
