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

    public FamilyState State => state;

    public LocalDate? Next => FamilyDay.Next(Facts, state);

    /// <summary>The reviews that it has approved.</summary>
    public IList<ReviewSelected> Approved { get; } = [];

    /// <summary>Sees each day once it is calculated, and may keep it from being published.</summary>
    public Func<FamilyState, LocalDate, Refusal?>? Check { get; init; }

    private Facts Facts => draft.History.Facts;

    /// <summary>After a refusal it must not be used again.</summary>
    public Outcome<ClosedDay> CloseNext(Tracing? tracing = null)
    {
        var day = Next!.Value;
        if ((WithoutCloses(day) ?? DoubleCounting.Check(Facts, state, day) ?? SelectAtLaunch(day) ?? Review(day)) is { } stop)
            return stop;
        if (FamilyDay.Close(Facts, state, day, tracing).Refused(out var refusal, out var closed))
            return refusal;
        if (Check?.Invoke(state, day) is { } doubts)
            return doubts;
        draft.Publish(state, closed);
        FollowReview(day);
        return closed;
    }

    /// <summary>What stands in the way of opening the next day, apart from its closes.</summary>
    public Refusal? Prepare() => DoubleCounting.Check(Facts, state, Next!.Value) ?? Review(Next!.Value);

    private Refusal? WithoutCloses(LocalDate day)
    {
        var closes = Facts.Closes.On(day);
        var silent = Facts
            .Indices.Launched(state.Family)
            .Where(index => index.Kind != IndexKind.Dividend && Facts.Indices.LaunchOf(index.Code)!.Fact.Date <= day)
            .FirstOrDefault(index =>
                closes is null
                || !Facts
                    .Listings.EverOn(index)
                    .Any(listing => closes.Has(listing.Ordinal) && index.Covers(listing.On(day).Market))
            );
        return silent is null
            ? null
            : new(
                $"{state.Family} on {day.Iso()} cannot be closed: nothing in the markets of {silent.Code} has a close",
                $"Import that day's closes, or if the markets were shut: enter holiday --calendar {silent.Calendar} --date {day.Iso()}"
            );
    }

    private Refusal? SelectAtLaunch(LocalDate day)
    {
        if (ReviewProposal.AtLaunch(Facts, state, day).Refused(out var refusal, out var compositions))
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
            if (members.Then(held => ReviewProposal.Make(Facts, held, review)).Refused(out var refusal, out var proposal))
                return refusal;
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
