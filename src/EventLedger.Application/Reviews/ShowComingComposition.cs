namespace EventLedger.Application;

/// <summary>The approved lines of a review, with the corporate actions since its cut-off worked in, for those who track the index.</summary>
/// <param name="Index">One index; or with <paramref name="WholeFamily"/>, any of the family's.</param>
public sealed record ShowComingComposition(string Index, YearMonth? Month = null, bool WholeFamily = false) : Query;

internal sealed class ShowComingCompositionHandler(Connection connection) : QueryHandler<ShowComingComposition>(connection)
{
    protected override Outcome<Report> Answer(ShowComingComposition query, Ledger ledger)
    {
        if (Review.Find(ledger.Facts, query.Index, query.Month).Refused(out var refusal, out var review))
            return refusal;
        var (record, code) = (ledger.Facts.Family(review.Family), query.Index.ToUpperInvariant());
        if (record.Selection(review.Dates.Month)?.Fact is not { } selection)
            return new Problem(
                $"{review} is not approved",
                $"'review propose {review.Family}' shows what the rule book makes of it"
            );
        if (
            ReviewOutcome
                .Of(ledger, review, selection, record.Weights(review.Dates.Month)?.Fact)
                .Refused(out refusal, out var outcome)
        )
            return refusal;
        var shown = outcome with { Indices = [.. outcome.Indices.Where(index => query.WholeFamily || index.Index == code)] };
        if (shown.Indices.Count == 0)
            return new Problem(
                "That review does not select for it",
                $"Use {string.Join(", ", outcome.Indices.Select(index => index.Index))}",
                "index",
                query.Index
            );
        return Report
            .Of(
                shown.Lines() with
                {
                    Title = $"From the opening after {review.Dates.Effective.Iso()}, at the close of {outcome.Day.Iso()}",
                }
            )
            .Warning(
                outcome.Provisional
                    ? $"The capping factors are provisional until {review.Dates.Weighting.Iso()} is closed."
                    : null
            )
            .Warning(
                ReviewApproval.WhyNotApproved(ledger.Facts, review.Family, review.Dates) is { } why && !review.HasTakenEffect
                    ? $"The review {why}; approve it again."
                    : null
            );
    }
}
