namespace EventLedger.Methodology;

/// <summary>What the screen needs to know of a company.</summary>
/// <param name="FreeFloat">Null if none is on record.</param>
/// <param name="ListedLongEnough">It has the trading days that the book asks for.</param>
/// <param name="Decision">The supervisor's decision that still holds.</param>
/// <param name="IsMonoholding">What it holds is in the index family (BEL) or in its universe (AEX, Europe).</param>
/// <param name="MainLine">The company's most active line, if that is another one.</param>
/// <param name="TakenOver">It left the family through a takeover within the ban.</param>
/// <param name="SparedReferenceTest">It is a member, and this review does not ask about a member's market of reference.</param>
public sealed record Standing(
    InstrumentProfile Profile,
    decimal? FreeFloat,
    bool ListedLongEnough = true,
    bool FamilyMember = false,
    EligibilityDecision? Decision = null,
    bool IsMonoholding = false,
    string? MainLine = null,
    bool TakenOver = false,
    bool SparedReferenceTest = false
);

/// <summary>What keeps a qualifying company from being selected: AEX 2.2 step 2, BEL 5.2.1, 5.2.2 and 5.2.8, Europe 5.2.1.</summary>
public static class Screen
{
    /// <summary>Null if it passes.</summary>
    public static Finding? Failure(Standing company, string book, IndexDefinition index, Rules rules) =>
        Exclusion(company, book, rules)
        ?? (
            book == BuiltInRuleBooks.Europe || company.SparedReferenceTest ? null : MarketOfReference(company, book, index, rules)
        );

    /// <summary>The tests that also bar a bidder or a spun-off company from the BEL family.</summary>
    public static Finding? Exclusion(Standing company, string book, Rules rules)
    {
        Finding Out(string aex, string bel, string europe, string text) =>
            new(Clauses.OfReview(book, $"2.2 step 2{aex}", bel, europe), text);

        if (company.Decision is { Decision: Eligibility.Excluded } decision)
            return Out(" F", "5.2.2 b, c", "5.2.1.3", $"is excluded by the decision of {decision.Date.Iso()}");
        if (company.IsMonoholding)
            return Monoholding(company.Profile, book);
        if (company.MainLine is { } main)
            return Out("", "5.2.8", "5.2.1.2", $"is a second line of a company whose most active line is {main}");
        if (book == BuiltInRuleBooks.Europe && !company.Profile.MainListing)
            return new(Clauses.Europe("5.2.1.2"), "is not the company's main listing");
        if (book == BuiltInRuleBooks.Europe)
            return company.TakenOver
                ? new(Clauses.Europe("5.2.1.3 d"), $"was taken over less than {rules["takeover.ban_months"].Plain()} months ago")
                : null;
        if (book == BuiltInRuleBooks.Aex && company.Profile.Segment is Segment.RecoveryBox or Segment.PenaltyBench)
            return new(Clauses.Aex("2.2 step 2 B"), $"is in the {company.Profile.Segment.Value.Word()} segment");
        if (company.FreeFloat is { } free && free < rules["screen.free_float"])
            return Out(
                " A",
                "5.2.2 e",
                "",
                $"has a free float factor of {free.Percent()}, less than {rules["screen.free_float"].Percent()}"
            );
        if (!company.ListedLongEnough)
            return Out(" E", "5.2.2 f", "", $"has been listed for fewer than {rules["screen.listed_days"].Plain()} trading days");
        return null;
    }

    public static Finding Monoholding(InstrumentProfile company, string book) =>
        new(Clauses.OfReview(book, "2.2 step 2 D", "5.2.2 a", "5.2.1.2"), $"is a monoholding of {company.Holds}");

    public static Finding? BarFromTier(InstrumentProfile company, string tier, Rules rules) =>
        rules.ExcludesIsin(tier, company.Isin ?? company.Instrument)
            ? new(Clauses.Bel("5.2.2 d"), $"is barred from {tier} by its ISIN, as the National Bank of Belgium is")
            : null;

    private static Finding? MarketOfReference(Standing company, string book, IndexDefinition index, Rules rules)
    {
        var market = company.Profile.ReferenceMarket ?? company.Profile.Market;
        if (index.Covers(market))
            return null;
        var why =
            !company.FamilyMember ? "is not a member"
            : company.Decision is not { Decision: Eligibility.Kept } kept ? "no current decision keeps it"
            : !HasPresence(kept, book, rules) ? "its presence in the country is below the thresholds"
            : null;
        return why is null
            ? null
            : new(Clauses.OfReview(book, "2.2 step 2", "5.2.1", ""), $"has {market} as its market of reference, and {why}");
    }

    public static bool HasPresence(EligibilityDecision decision, string book, Rules rules) =>
        decision.Staff >= rules["presence.staff"]
        || (
            book == BuiltInRuleBooks.Aex
            && (decision.Assets >= rules["presence.assets"] || decision.HeadOffice >= rules["presence.head_office"])
        );
}
