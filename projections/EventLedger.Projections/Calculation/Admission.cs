namespace EventLedger.Projections;

/// <summary>Whether a bidder or a spun-off company may be in an index between reviews.</summary>
internal static class Admission
{
    /// <summary>Null if it may; otherwise what follows its name in a sentence.</summary>
    /// <param name="offer">The takeover, if the company is a bidder.</param>
    public static string? WhyNot(Opening opening, Listing company, CorporateAction? offer = null) =>
        Qualification.WhyNot(company.On(opening.Day), opening.Index, opening.Rules)
        ?? (
            opening.Index.Review is { } tier && Tiers.BookOf(tier) == BuiltInRuleBooks.Bel
                ? BelExclusion(opening, company, offer, tier)
                : null
        );

    /// <summary>BEL 6.2.1 and 6.3 hold them to the exclusions of 5.2.2, bar the listing age of one that the action itself lists.</summary>
    private static string? BelExclusion(Opening opening, Listing company, CorporateAction? offer, string tier)
    {
        var (facts, day, family) = (opening.Facts, opening.Day, opening.Index.Family);
        var (profile, calendar) = (company.On(day), facts.CalendarOf(family));
        var rules = facts.Rules.InForce(BuiltInRuleBooks.Bel, family, day);
        var tooYoung =
            offer is not null
            && profile.Listed is { } listed
            && listed < (offer.Announced ?? opening.Previous)
            && !calendar.Spans(listed, opening.Previous, rules.Count("screen.listed_days"));
        var standing = new Standing(
            profile,
            company.FreeFloatOn(day, rules) is { } free ? FreeFloat.Factor(free, rules) : null,
            ListedLongEnough: !tooYoung,
            Decision: facts.Eligibility(family, company.Id, day),
            IsMonoholding: profile.Holds is { } held && facts.Listings[held].On(day).Market == profile.Market
        );
        return (Screen.Exclusion(standing, BuiltInRuleBooks.Bel, rules) ?? Screen.BarFromTier(profile, tier)) is { } bar
            ? $"{bar.Text} ({bar.Clause})"
            : null;
    }
}
