namespace EventLedger.Projections;

/// <summary>The companies that a review looks at, from the facts dated on or before its cut-off.</summary>
/// <param name="members">The family's lines on the cut-off day, each with the tier that holds it, if one does.</param>
internal sealed class Universe(
    History history,
    IndexDefinition index,
    ReviewDates dates,
    IReadOnlyDictionary<string, (Line Line, string? Tier)> members,
    Rules rules,
    CalculationVersion calculation
)
{
    private readonly Facts facts = history.Facts;
    private readonly string book = index.ReviewBook()!;
    private readonly LocalDate cutOff = dates.CutOff;
    private readonly Trading trading = new(history.Facts, history.Facts.CalendarOf(index.Family), dates.CutOff);
    private readonly Converter rates = new(history.Facts, RateSeries.Closing, dates.CutOff);
    private readonly Rules treatments = history.Facts.Rules.Treatments(index, dates.Effective);

    /// <param name="only">For an index that is capped but has no selection: the companies to look at beside its members.</param>
    public IReadOnlyList<Candidate> Companies(IEnumerable<string>? only = null)
    {
        var listed = only is not null
            ? only.Select(id => facts.Listings[id])
            : facts.Listings.EverOn(index).Where(listing => listing.ExistsOn(cutOff) && index.Covers(listing.On(cutOff).Market));
        var all = listed
            .Union(members.Keys.Select(id => facts.Listings[id]))
            .Select(listing => (Listing: listing, Bar: Disqualification(listing)))
            .ToList();
        var second = trading.SecondLines(
            all.Where(company =>
                    company.Bar is null && (book != BuiltInRuleBooks.Europe || company.Listing.On(cutOff).MainListing)
                )
                .Select(company => company.Listing)
        );
        return [.. all.Select(company => Assess(company.Listing, company.Bar, second.GetValueOrDefault(company.Listing.Id)))];
    }

    private Finding? Disqualification(Listing listing)
    {
        var why = Qualification.WhyNot(listing.On(cutOff), index, treatments, rules)
            ?? (members.ContainsKey(listing.Id) && book != BuiltInRuleBooks.Europe ? null : trading.WhyNotTrading(listing));
        return why is null ? null : new(Clauses.OfReview(book, "2.2 step 1", "5.2.2", "5.2.1"), why);
    }

    private Candidate Assess(Listing listing, Finding? disqualified, string? mainLine)
    {
        var profile = listing.On(cutOff);
        var isMember = members.TryGetValue(listing.Id, out var member);
        if (disqualified is not null && !isMember)
            return new(profile, 0, 0, 0, Rational.Zero, disqualified);

        // A spun-off line may have no notice of its own yet, and one that cannot stay needs none.
        var fallback =
            isMember && (member.Line.Holding.SpunOffFrom is not null || disqualified is not null) ? member.Line.Holding : null;
        var shares = listing.ListedShares(cutOff) ?? fallback?.Shares ?? throw Missing(listing, "share count", "shares.csv");
        var freeFloat = FreeFloat.Factor(
            listing.FreeFloatOn(cutOff, rules)
                ?? fallback?.FreeFloat
                ?? throw Missing(listing, "free float", "free-float.csv or holdings.csv"),
            rules
        );
        var line = new Pricing(facts, index).TryLine(new(listing.Id, shares), cutOff) ?? member.Line;
        var size = rates.Convert((Rational)shares * freeFloat * line.Price, line.Holding.Currency, Currency.Euro).Carry();

        var listed = ListingDate(listing);
        var standing = new Standing(
            profile,
            freeFloat,
            ListedLongEnough: book == BuiltInRuleBooks.Europe
                || listed is null
                || trading.Calendar.Spans(listed.Value, cutOff, rules.Count("screen.listed_days")),
            isMember,
            Decision(listing),
            IsMonoholding(profile),
            mainLine,
            TakenOver: book == BuiltInRuleBooks.Europe && disqualified is null && listing.Exits.Any(StartsBan),
            SparedReferenceTest: isMember && !dates.Annual && calculation >= CalculationVersion.Two
        );
        var newlyListed = !isMember && listed?.Year == cutOff.Year && !WasListedEarlier(listing);
        return new(
            profile,
            shares,
            freeFloat,
            size,
            Velocity(listing, listed, freeFloat),
            disqualified,
            Screen.Failure(standing, book, index, rules),
            member.Tier,
            isMember,
            newlyListed
        );
    }

    /// <summary>Europe 5.2.1.3 d bars a company that a takeover removed from the indices.</summary>
    private bool StartsBan(CorporateAction exit) =>
        exit.Type == ActionType.Takeover
        && exit.ExDate.IsIn(cutOff.PlusMonths(-rules.Count("takeover.ban_months")), cutOff)
        && (calculation == CalculationVersion.One || WasMember(facts.Listings[exit.Instrument], exit.ExDate.PlusDays(-1)));

    private bool WasMember(Listing listing, LocalDate day) =>
        history.OfficialState(index.Family, day).Refused(out var refusal, out var state)
            ? throw new CannotCalculateException(refusal.Problems[0].Fault, refusal.Problems[0].Remedy)
            : state.Holds(listing);

    private Rational Velocity(Listing listing, LocalDate? listed, decimal freeFloat)
    {
        if (book == BuiltInRuleBooks.Europe)
            return Rational.Zero;
        var handedDown =
            book == BuiltInRuleBooks.Bel
                ? listing.SpunOffBy.FirstOrDefault(spinOff =>
                    spinOff.ExDate <= cutOff && !(listed < trading.Calendar.Shift(spinOff.ExDate, -1))
                )
                : null;
        return trading.Velocity(listing, listed, rules.Count("velocity.ignored_days"), handedDown).OfFreeFloat(freeFloat, rules);
    }

    /// <summary>For the AEX family a former SPAC is a new company, listed on the day of its business combination.</summary>
    private LocalDate? ListingDate(Listing listing)
    {
        if (book != BuiltInRuleBooks.Aex)
            return listing.On(cutOff).Listed;
        var rows = listing.Profiles.Values.Take(listing.Profiles.IndexAt(cutOff) + 1).ToList();
        var lastAsSpac = rows.FindLastIndex(row => row.Kind == InstrumentKind.Spac);
        return lastAsSpac >= 0 && lastAsSpac + 1 < rows.Count ? rows[lastAsSpac + 1].Date : listing.On(cutOff).Listed;
    }

    private bool WasListedEarlier(Listing listing) =>
        listing
            .Profiles.Values.Take(listing.Profiles.IndexAt(cutOff) + 1)
            .SelectMany(row => new[] { row.Market, row.EarlierListing })
            .Any(market => market is not null && rules.CountsEarlierListing(market) && !index.Covers(market));

    private bool IsMonoholding(InstrumentProfile profile) =>
        profile.Holds is { } held
        && book switch
        {
            BuiltInRuleBooks.Bel => members.ContainsKey(held),
            BuiltInRuleBooks.Aex => index.Covers(facts.Listings[held].On(cutOff).Market),
            _ => Qualification.WhyNot(facts.Listings[held].On(cutOff), index, treatments, rules) is null,
        };

    /// <summary>A decision to keep a company serves one annual review, and the quarterly ones until the next.</summary>
    private EligibilityDecision? Decision(Listing listing)
    {
        var decision = facts.Eligibility(index.Family, listing.Id, cutOff);
        if (decision?.Decision != Eligibility.Kept)
            return decision;
        var annuals = ReviewSchedule
            .From(facts, index.Family, decision.Date)
            .TakeWhile(review => review.CutOff <= cutOff)
            .Count(review => review.Annual && review.CutOff >= decision.Date);
        return annuals <= 1 ? decision : null;
    }

    private CannotCalculateException Missing(Listing listing, string what, string file) =>
        new($"{listing.Id} qualifies for {index.Code}, but has no {what} on or before {cutOff.Iso()}", $"Import one in {file}");
}
