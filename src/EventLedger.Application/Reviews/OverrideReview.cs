namespace EventLedger.Application;

/// <summary>Departs from the rule book for one company at one review (BEL 5.4). No other company's place changes with it.</summary>
/// <param name="Index">The index that it goes into. Null leaves it out of the whole family.</param>
public sealed record OverrideReview(string Family, string Instrument, string? Index, YearMonth? Month = null)
    : RecordingCommand("review override");

internal sealed class OverrideReviewValidator : AbstractValidator<OverrideReview>
{
    public OverrideReviewValidator() => RuleFor(command => command.Reason).IsGiven("an override is a judgement");
}

internal sealed class OverrideReviewHandler(Connection connection) : CommandHandler<OverrideReview>(connection)
{
    protected override Outcome<Report> Decide(OverrideReview command, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (
            Review.Find(facts, command.Family, command.Month).Refused(out var refusal, out var review)
            || facts.Instrument(command.Instrument).Refused(out refusal, out var listing)
        )
            return refusal;
        if (review.HasTakenEffect)
            return review.TooLate();
        var choices = facts
            .Indices.Launched(review.Family)
            .Where(index =>
                ReviewSchedule.Covers(facts, index, review.Dates) && (index.Code == index.Family || !Tiers.IsUnion(index.Code))
            )
            .Select(index => index.Code)
            .ToList();
        var target = command.Index?.ToUpperInvariant();
        if (target is not null && !choices.Contains(target))
            return new Problem("That review does not select for it", $"Use {string.Join(", ", choices)}", "into", command.Index);

        var decision = new ReviewOverride(review.Family, review.Dates.Month, listing.Id, target);
        if (
            Recorder.Record(ledger, command, decision).Refused(out refusal, out var intake)
            || review.Propose(ledger).Refused(out refusal, out var proposal)
        )
            return refusal;
        var said = Report
            .Saying(
                $"{(intake.Staged.Count == 0 ? "Already recorded. " : "")}{review} {(target is null ? $"leaves {listing.Id} out" : $"puts {listing.Id} in {target}")}. No other company's place changes with it, so check the numbers of lines.",
                $"It counts once the review is approved with it: 'review approve {review.Family}'."
            )
            .Warning(
                review.LastClosed > review.Dates.Weighting
                    ? $"The full composition was due after the close of {review.Dates.Weighting.Iso()}. Later events are no ground to change it ({Clauses.Bel("5.4")})."
                    : null
            );
        return ReviewOutcome
            .Of(ledger, review, proposal.Outcome, recorded: null)
            .Then<Report>(outcome => said.And(outcome.Report(withLines: false)));
    }
}
