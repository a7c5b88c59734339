namespace EventLedger.Projections;

/// <summary>Closes a family's open days one by one, and records the decisions that a day needs.</summary>
/// <param name="state">The official state at the last close.</param>
/// <param name="approveReviews">Takes the rule book's own proposal for a review that is not approved.</param>
public sealed class FamilyCloser(IDraft draft, FamilyState state, bool approveReviews)
{
    /// <summary>The source of an event that the rules gave, rather than a file or a person.</summary>
    public const string ByRuleBook = "rule book";

    private FamilyState? atCutOff;
    private ReviewDates? coming;
    private bool isUpgraded;

    public FamilyState State => state;

    public LocalDate? Next => FamilyDay.Next(Facts, state);

    /// <summary>The reviews that it has approved.</summary>
    public IList<ReviewSelected> Approved { get; } = [];

    /// <summary>Sees each day once it is calculated, and may keep it from being published.</summary>
    public Func<FamilyState, ClosedDay, Refusal?>? Check { get; init; }

    /// <summary>Goes on record with the first day that it publishes.</summary>
    public string? Reason { get; set; }

    private Facts Facts => draft.History.Facts;

    /// <summary>After a refusal it must not be used again.</summary>
    public Outcome<ClosedDay> CloseNext(Tracing? tracing = null)
    {
        var day = Next!.Value;
        var (pending, previous) = (new PendingTerms(Facts, state, day), state.Day ?? Dates.Earliest);
        if (
            (
                Outages.Check(Facts, state, day)
                ?? pending.BeforeOpening()
                ?? DoubleCounting.Check(draft.History, state, day)
                ?? SelectAtLaunch(day)
                ?? Review(day)
            ) is
            { } stop
        )
            return stop;

        // The doubt about a removal at zero says what it costs, which only a trace has.
        if (state.Day is not null && ZeroPrices.AnyRemoval(Facts, Facts.Actions.Due(state.Family, previous, day)))
            tracing ??= new();
        if (FamilyDay.Close(Facts, state, day, CalculationVersions.Newest, tracing).Refused(out var refusal, out var closed))
            return refusal;
        if ((pending.AfterClose() ?? Check?.Invoke(state, closed)) is { } doubts)
            return doubts;
        Upgrade();
        draft.Publish(state, closed, reason: Reason);
        Reason = null;
        FollowReview(day);
        return closed;
    }

    /// <summary>What stands in the way of opening the next day, apart from its closes.</summary>
    public Refusal? Prepare()
    {
        var day = Next!.Value;
        if (
            (
                new PendingTerms(Facts, state, day).BeforeOpening()
                ?? DoubleCounting.Check(draft.History, state, day)
                ?? Review(day)
            ) is
            { } stop
        )
            return stop;
        Upgrade();
        return null;
    }

    private void Upgrade()
    {
        if (!isUpgraded)
            CalculationUpgrade.Record(draft, state.Family);
        isUpgraded = true;
    }

    private Refusal? SelectAtLaunch(LocalDate day)
    {
        if (ReviewProposal.AtLaunch(draft.History, state, day).Refused(out var refusal, out var compositions))
            return refusal;
        foreach (var composition in compositions)
            draft.Stage(
                new Recorded<Composition>([composition]),
                ByRuleBook,
                "Launched without a composition, so selected as at an annual review"
            );
        return null;
    }

    private Refusal? Review(LocalDate day)
    {
        if (
            state.Day is not { } previous
            || ReviewSchedule.TakingEffect(Facts, state.Family, previous, day) is not { } review
            || !ReviewSchedule.IsNeeded(Facts, state.Family, review)
        )
            return null;
        if (!draft.IsSettled(review) && ReviewApproval.WhyNotApproved(Facts, state.Family, review) is { } why)
        {
            if (!approveReviews)
                return new(
                    $"{state.Family} cannot pass {review.Effective.Iso()}: the review that takes effect after that close {why}",
                    $"Use 'review propose {state.Family}' and 'review approve {state.Family}', or close with --approve-reviews"
                );
            var members = atCutOff?.Day == review.CutOff ? atCutOff : draft.History.OfficialState(state.Family, review.CutOff);
            if (members.Then(held => ReviewProposal.Make(draft.History, held, review)).Refused(out var refusal, out var proposal))
                return refusal;
            Upgrade();
            Approved.Add(proposal.Outcome with { InBulk = true });
            draft.Stage(Approved[^1], ByRuleBook, "The rule book's own proposal, approved in bulk at the close");
        }
        return Facts.Family(state.Family).Weights(review.Month) is null
            ? ReviewApproval.Weigh(draft, state.Family, review.Month)
            : null;
    }

    private void FollowReview(LocalDate day)
    {
        if (coming is null || coming.Effective < day)
            coming = ReviewSchedule.From(Facts, state.Family, day).FirstOrDefault();
        if (approveReviews && coming?.CutOff == day)
            atCutOff = state.Copy();
        // Weights that cannot be set yet are asked for again on the effective date, and refused there.
        if (
            coming?.Weighting == day
            && !draft.IsSettled(coming)
            && ReviewApproval.WhyNotApproved(Facts, state.Family, coming) is null
        )
            _ = ReviewApproval.Weigh(draft, state.Family, coming.Month);
    }
}
