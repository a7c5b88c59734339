namespace EventLedger.Projections;

/// <summary>Lines that break their index's own rules. They stay: only a review, a removal or a composition takes a line out.</summary>
public static class MemberChecks
{
    /// <summary>Factors are recorded to 12 places, so a line that is held at its cap can pass it by a hair.</summary>
    private const decimal CapTolerance = 0.000001m;

    /// <summary>The members that do not qualify on a day, and whose exit is not on record.</summary>
    /// <param name="among">Null for all of them.</param>
    public static IEnumerable<Doubt> Unqualified(
        Facts facts,
        FamilyState state,
        LocalDate day,
        IEnumerable<Listing>? among = null
    ) =>
        from held in state.Indices
        let index = facts.Indices[held.Code]
        where index.Kind == IndexKind.Basket && !facts.Indices.HasEnded(index.Code, day)
        from line in among?.Select(held.Portfolio.Find).OfType<Line>() ?? held.Portfolio.Lines
        let listing = facts.Listings[line.Ordinal]
        let why = Qualification.WhyNot(
            listing.On(day),
            index,
            facts.Rules.Treatments(index, day),
            facts.Rules.ReviewBook(index, day)
        )
        where why is not null && line.Holding.SpunOffFrom is null && !listing.Exits.Any(exit => exit.ExDate > state.Day)
        group index.Code by (listing.Id, why) into indices
        select new Doubt(
            InputCheck.UnqualifiedMember.Word(),
            indices.Key.Id,
            $"{indices.Key.Id} no longer qualifies for {string.Join(", ", indices)} on {day.Iso()}: it {indices.Key.why}. It stays until a review, a composition or 'action removal' takes it out"
        );

    /// <summary>Null if a given composition keeps to its index's cap at the closes of its date, or cannot be valued yet.</summary>
    public static Doubt? OverCap(Facts facts, Composition given)
    {
        var index = facts.Indices[given.Index];
        if (
            index.Capping is not { } tier
            || CannotCalculateException.Guard(() => "", () => Weights(facts, index, given)).Refused(out _, out var weights)
        )
            return null;
        var rules = facts.Rules.InForce(Tiers.BookOf(tier), index.Family, given.Date);
        var (largest, weight) = weights.MaxBy(line => line.Weight);
        var large = rules.Has(tier, "lower_cap")
            ? weights.Select(line => line.Weight).Where(one => one > rules[tier, "lower_cap"] + CapTolerance).Sum()
            : 0;
        var breach =
            weight > rules[tier, "cap"] + CapTolerance
                ? $"{largest} weighs {weight.Percent()}, and the cap is {rules[tier, "cap"].Percent()}"
            : large > 0 && large > rules[tier, "large_together"] + CapTolerance
                ? $"the lines above {rules[tier, "lower_cap"].Percent()} weigh {large.Percent()} together, and may weigh {rules[tier, "large_together"].Percent()}"
            : null;
        return breach is null
            ? null
            : new(
                InputCheck.OverCap.Word(),
                index.Code,
                $"The composition of {index.Code} for {given.Date.Iso()} breaks its cap: {breach}. It is used as given"
            );
    }

    /// <summary>The compositions that an opening or a launch on a day brings in.</summary>
    internal static IEnumerable<Composition> TakingEffect(Facts facts, string index, LocalDate previous, LocalDate day)
    {
        if (
            facts.Indices.LaunchOf(index)?.Fact.Date is { } launch
            && launch.IsIn(previous, day)
            && facts.Indices.Compositions(index).Exactly(launch) is { } first
        )
            yield return first.Fact;
        if (Recomposition.Given(facts, index, previous, day) is { } given)
            yield return given.Fact;
    }

    private static List<(string Instrument, decimal Weight)> Weights(Facts facts, IndexDefinition index, Composition given)
    {
        var (pricing, rates) = (new Pricing(facts, index), new Converter(facts, RateSeries.Closing, given.Date));
        var values = given.Lines.Select(line => MarketValue.Of(pricing.Line(line, given.Date), rates, index.Currency)).ToList();
        var total = Rational.Sum(values);
        return [.. given.Lines.Zip(values, (line, value) => (line.Instrument, (value / total).Carry()))];
    }
}
