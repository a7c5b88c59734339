namespace EventLedger.Application;

/// <summary>Records the proposal's selection, and its weights if the weighting date is closed. Otherwise that close records them.</summary>
public sealed record ApproveReview(string Family, YearMonth? Month = null) : LedgerCommand("review approve");

internal sealed class ApproveReviewHandler(Connection connection) : CommandHandler<ApproveReview>(connection)
{
    protected override Outcome<Report> Decide(ApproveReview command, Ledger ledger)
    {
        if (Review.Find(ledger.Facts, command.Family, command.Month).Refused(out var refusal, out var review))
            return refusal;
        var (family, dates) = (review.Family, review.Dates);
        if (review.HasTakenEffect)
            return review.TooLate();
        if (review.IsForecast)
            return new Problem(
                $"{review} has its cut-off on {dates.CutOff.Iso()}, which is not closed yet",
                $"Close through that day; until then 'review propose {family}' gives a forecast"
            );
        if (review.Propose(ledger).Refused(out refusal, out var proposal))
            return refusal;

        var recorded = ledger.Facts.Family(family).Selection(dates.Month)?.Fact;
        if (
            recorded is null
            || recorded with { InBulk = false } != proposal.Outcome
            || ReviewApproval.WhyNotApproved(ledger.Facts, family, dates) is not null
        )
        {
            CalculationUpgrade.Record(ledger, family);
            ledger.Stage(proposal.Outcome, FamilyCloser.ByRuleBook, command.Reason);
        }
        if (review.LastClosed >= dates.Weighting && ReviewApproval.Weigh(ledger, family, dates.Month) is { } unweighed)
            return unweighed;
        var said =
            ledger.Staged == 0
                ? $"{review} is already approved as proposed."
                : $"{review} is approved, and takes effect after the close of {dates.Effective.Iso()}.";
        return ReviewOutcome
            .Of(ledger, review, proposal.Outcome, ledger.Facts.Family(family).Weights(dates.Month)?.Fact)
            .Then<Report>(outcome => Report.Saying(said).And(outcome.Report(withLines: false)));
    }
}
