namespace EventLedger.Projections;

/// <summary>Step 5: the All-Share indices follow the listings. All-Share 5.2, 6.4 and 6.8.</summary>
internal static class AllShareMembers
{
    private const string ListingKind = "listing";

    public static Portfolio AtLaunch(Facts facts, IndexDefinition index, LocalDate day, CalculationVersion calculation)
    {
        var listingRules = facts.Rules.InForce(BuiltInRuleBooks.AllShare, index.Family, day, calculation);
        var (rules, pricing, trading) = (
            facts.Rules.Treatments(index, day),
            new Pricing(facts, index),
            new Trading(facts, facts.CalendarOf(index.Family), day)
        );
        var members = facts
            .Listings.EverOn(index)
            .Where(listing =>
                Qualifies(listing, index, rules, day)
                && !ForeignListing.IsSecondary(listing.On(day), index, listingRules, calculation)
                && trading.WhyNotTrading(listing) is null
            )
            .ToList();
        var second = trading.SecondLines(members);
        return new(
            members
                .Where(listing => !second.ContainsKey(listing.Id))
                .Select(listing => pricing.Line(new(listing.Id, Shares(listing, index, day)), day))
        );
    }

    /// <summary>A sector index, or the BEL Continuous, takes its lines from its parent's.</summary>
    public static bool Belongs(
        IndexDefinition part,
        Line line,
        Listings listings,
        LocalDate day,
        Rules rules,
        CalculationVersion calculation
    )
    {
        var profile = (line.AwaitsFirstClose ? listings[line.Holding.SpunOffFrom!] : listings[line.Holding.Ordinal]).On(day);
        return (profile.Continuous || !part.ContinuousOnly)
            && (part.Industry is null || Sectors.IndustryOf(profile, rules, calculation) == part.Industry);
    }

    /// <summary>Entries come before the day's actions, so that a newcomer undergoes them.</summary>
    public static void FollowMarket(Opening opening)
    {
        var (facts, index, day) = (opening.Facts, opening.Index, opening.Day);
        var (calendar, rules) = (facts.CalendarOf(index.Family), opening.ListingRules);
        var assessed = ForeignListing.Assessment(opening.Previous, day, calendar, rules) is { } assessment
            ? new Trading(facts, calendar, assessment)
            : null;
        var recent = facts.Closes.Between(calendar.Previous(opening.Previous), opening.Previous).ToList();
        var newcomers = new List<Listing>();
        var (portfolio, today) = (opening.Portfolio, day.Number());
        portfolio.Notice(facts.Listings);
        if (portfolio.SpunOff > 0)
            portfolio.Regroup();
        foreach (var listing in facts.Listings.EverOn(index))
        {
            if (portfolio.Find(listing) is { } line)
            {
                if (line.SteadyUntil > today && assessed is null && line.Qualified.Rules == opening.Rules)
                    continue;
                if (!line.AwaitsFirstClose && WhyLeaves(opening, listing, line, assessed) is { } why)
                    opening.Remove(line, new(ListingKind, why.Clause, $"It {why.Text}", listing.Id));
            }
            else if (
                MayHaveArrived(opening, listing, recent, assessed)
                && Qualifies(listing, index, opening.Rules, day)
                && (!WaitsForReview(opening, listing) || (assessed is not null && Passes(opening, listing, assessed)))
            )
            {
                newcomers.Add(listing);
            }
        }
        if (newcomers.Count > 0 || assessed is not null)
            Admit(opening, newcomers, new(facts, calendar, opening.Previous), reviewing: assessed is not null);
    }

    public static void FollowParent(Opening opening, Opening parent)
    {
        var basis = (parent.Portfolio.Membership, parent.ListingRules);
        if (opening.Portfolio.Followed != basis)
            TakeMembers(opening, parent);
        opening.Portfolio.Followed = basis;
    }

    private static void TakeMembers(Opening opening, Opening parent)
    {
        var (index, listings) = (opening.Index, opening.Facts.Listings);
        var members = new List<Line>(opening.Portfolio.Span.Length);
        foreach (var line in parent.Portfolio.Span)
        {
            if (Belongs(index, line, listings, opening.Day, parent.ListingRules, opening.Calculation))
                members.Add(line);
        }
        if (
            members.Count == opening.Portfolio.Span.Length
            && members.TrueForAll(line => opening.Portfolio.Find(line.Holding.Ordinal) is not null)
        )
            return;

        var (clause, group) = (
            Clauses.AllShare(index.ContinuousOnly ? "5.2.3" : "6.8"),
            $"a member of {index.Parent} {(index.ContinuousOnly ? "that trades continuously" : $"in industry {index.Industry}")}"
        );
        foreach (
            var line in opening
                .Portfolio.Lines.ExceptBy(members.Select(member => member.Instrument), line => line.Instrument)
                .ToList()
        )
            opening.Remove(line, new(ListingKind, clause, $"It is no longer {group}", line.Instrument));
        foreach (var line in members.Where(line => opening.Portfolio.Find(line.Holding.Ordinal) is null))
            opening.Add(line.Copy(), new(ListingKind, clause, $"It is now {group}", line.Instrument));
    }

    /// <summary>After the day's actions, each line takes its listed shares. Those are also the shares entitled to a dividend.</summary>
    public static void CountShares(Opening opening, DueActions due)
    {
        var (portfolio, today) = (opening.Portfolio, opening.Day.Number());
        portfolio.Notice(opening.Facts.Listings);
        if (portfolio.SteadyUntil <= today)
        {
            var earliest = int.MaxValue;
            foreach (var line in portfolio.Span)
            {
                if (line.SteadyUntil <= today && !line.AwaitsFirstClose)
                    CountShares(opening, line);
                earliest = Math.Min(earliest, line.SteadyUntil);
            }
            portfolio.SteadyUntil = earliest;
        }
        for (var at = 0; at < opening.Claims.Count; at++)
        {
            if (opening.Claims[at] is { IsCaughtUp: false } claim)
                opening.Claims[at] = claim with { IndexShares = Entitled(claim, due) };
        }
    }

    /// <summary>The day's index shares, counted before a split or bonus issue that goes ex with the dividend or after it.</summary>
    private static Rational Entitled(Claim claim, DueActions due)
    {
        Rational shares = claim.Line.IndexShares;
        for (var at = 0; at < due.Ordinals.Length; at++)
        {
            if (due.Ordinals[at] == claim.Line.Ordinal && due.All[at].Fact.ExDate >= claim.Action.Fact.ExDate)
                shares /= due.All[at].Fact.ListedShareFactor();
        }
        return shares;
    }

    private static void CountShares(Opening opening, Line line)
    {
        var listing = opening.Facts.Listings[line.Ordinal];
        if (Shares(listing, opening.Index, opening.Day) is var shares && shares != line.Holding.Shares)
        {
            var (before, valueBefore) = (line.Figures(), opening.ValueOf(line));
            opening.Portfolio.Change(line, line.Holding with { Shares = shares });
            var notice = opening.Facts.Find(listing.ShareCounts.At(opening.Day)!.Key())!.Position;
            var cause = new Cause(
                "shares",
                Clauses.AllShare("6.8"),
                $"The listed shares are now {shares.Plain()}",
                listing.Id,
                Position: notice
            );
            opening.Record(cause, opening.ValueOf(line) - valueBefore, new LineChange(before, line.Figures()));
        }
        line.SteadyUntil = listing.NextChange(opening.Day).Number();
    }

    private static bool Qualifies(Listing listing, IndexDefinition index, Rules rules, LocalDate day) =>
        listing.ExistsOn(day) && Qualification.WhyNot(listing.On(day), index, rules, reviewBook: null) is null;

    private static bool MayHaveArrived(Opening opening, Listing listing, List<DayCloses> recent, Trading? assessed) =>
        (assessed is not null && listing.On(opening.Day) is { MainListing: false } or { SoleListing: false })
        || recent.Exists(closes => closes.Has(listing.Ordinal))
        || listing.Profiles.At(opening.Previous) != listing.Profiles.At(opening.Day);

    private static bool WaitsForReview(Opening opening, Listing listing) =>
        ForeignListing.WaitsForReview(listing.On(opening.Day), opening.Index, opening.ListingRules, opening.Calculation);

    private static bool IsSecondary(Opening opening, Listing listing) =>
        ForeignListing.IsSecondary(listing.On(opening.Day), opening.Index, opening.ListingRules, opening.Calculation);

    private static bool Passes(Opening opening, Listing listing, Trading assessed) =>
        ForeignListing.Passes(
            listing.On(opening.Day),
            assessed.Velocity(listing).OfListedShares(),
            assessed.Day,
            assessed.Calendar,
            opening.ListingRules
        );

    private static Finding? WhyLeaves(Opening opening, Listing listing, Line line, Trading? assessed)
    {
        var profile = listing.On(opening.Day);
        if (!ReferenceEquals(line.Qualified.Profile, profile) || line.Qualified.Rules != opening.Rules)
        {
            if (Qualification.WhyNot(profile, opening.Index, opening.Rules, reviewBook: null) is { } why)
                return new(Clauses.AllShare("5.2.2"), why);
            line.Qualified = (profile, opening.Rules);
            opening.Portfolio.Regroup();
        }
        return assessed is not null && IsSecondary(opening, listing) && !Passes(opening, listing, assessed)
            ? new(
                Clauses.AllShare("5.2.2"),
                $"is a foreign secondary listing that failed the velocity test of {assessed.Day.Iso()}"
            )
            : null;
    }

    private static void Admit(Opening opening, List<Listing> newcomers, Trading trading, bool reviewing)
    {
        var listings = opening.Facts.Listings;
        newcomers.RemoveAll(listing => trading.WhyNotTrading(listing, opening.Day) is not null);

        // Between reviews a company keeps the line that it has, so that two lines cannot take turns from day to day.
        var sitting = opening
            .Portfolio.Lines.Where(line => !line.AwaitsFirstClose)
            .Select(line => listings[line.Holding.Ordinal])
            .ToList();
        if (!reviewing)
            newcomers.RemoveAll(listing =>
                listing.On(opening.Day).Company is { } company
                && sitting.Exists(member => member.On(opening.Day).Company == company)
            );
        var second = trading.SecondLines(reviewing ? [.. sitting, .. newcomers] : newcomers);
        foreach (var listing in sitting.Where(listing => second.ContainsKey(listing.Id)))
            opening.Remove(
                opening.Portfolio.Find(listing)!,
                new(ListingKind, Clauses.AllShare("5.2.4"), $"The company's most active line is {second[listing.Id]}", listing.Id)
            );

        foreach (var listing in newcomers.Where(listing => !second.ContainsKey(listing.Id)))
        {
            var line = opening.Pricing.Line(
                new(listing.Id, listing.ListedShares(opening.Previous) ?? Shares(listing, opening.Index, opening.Day)),
                opening.Previous
            );
            var foreign = IsSecondary(opening, listing);
            opening.Add(
                line,
                new(
                    ListingKind,
                    Clauses.AllShare(foreign ? "5.2.2" : "6.4"),
                    foreign
                        ? "It is a foreign secondary listing that passed the velocity test"
                        : "It qualifies and has had a close",
                    listing.Id
                )
            );
        }
    }

    private static decimal Shares(Listing listing, IndexDefinition index, LocalDate day) =>
        listing.ListedShares(day)
        ?? throw new CannotCalculateException(
            $"{listing.Id} belongs in {index.Code}, but has no share count on or before {day.Iso()}",
            "Import one in shares.csv"
        );
}
