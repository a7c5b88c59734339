namespace EventLedger.Projections;

public static class ReviewApproval
{
    /// <summary>Null if an approval stands; otherwise what follows "the review" in a sentence.</summary>
    public static string? WhyNotApproved(Facts facts, string family, ReviewDates review)
    {
        if (facts.Family(family).Selection(review.Month) is not { } selection)
            return "is not approved";
        if (facts.Family(family).RetractionOf(review.CutOff, selection.Position) is not null)
            return "was approved before its cut-off day was retracted";
        bool Concerns(IFact fact) =>
            fact is ReviewOverride decision && decision.Family == family && decision.Review == review.Month;
        if (
            facts.Overrides.Any(decision => Concerns(decision) && facts.Find(decision.Key())!.Position > selection.Position)
            || facts.Superseded().Any(old => Concerns(old.Fact) && old.Until > selection.Position)
        )
            return "was approved before its overrides last changed";
        var reviewed = facts.Indices.Launched(family).Where(index => ReviewSchedule.Covers(facts, index, review)).ToList();
        if (reviewed.Find(index => selection.Fact.Indices.All(one => one.Index != index.Code)) is { } later)
            return $"was approved before {later.Code} was launched";
        var changed = reviewed
            .SelectMany(index => index.Books())
            .Append(family)
            .SelectMany(facts.Rules.VersionsOf)
            .Any(version => version.Effective <= review.Effective && facts.Find(version.Key())!.Position > selection.Position);
        return changed || !facts.Rules.Versions(reviewed, review.Effective).Equals(selection.Fact.RuleBooks)
            ? "was approved before its rules last changed"
            : null;
    }

    /// <summary>Records the capping factors of an approved selection, unless it has no cap or these very factors are recorded.</summary>
    public static Refusal? Weigh(IDraft draft, string family, YearMonth month)
    {
        var facts = draft.History.Facts;
        var selection = facts.Family(family).Selection(month)!.Fact;
        if (!ComingComposition.IsCapped(facts, selection))
            return null;
        if (ComingComposition.Weigh(facts, selection, selection.Dates.Weighting).Refused(out var refusal, out var weights))
            return refusal;
        if (weights == facts.Family(family).Weights(month)?.Fact)
            return null;
        CalculationUpgrade.Record(draft, family);
        draft.Stage(weights, FamilyCloser.ByRuleBook);
        return null;
    }
}
