namespace EventLedger.Application;

/// <summary>What the rule book makes of a review. Before the cut-off it is a forecast.</summary>
/// <param name="Family">Any of its indices.</param>
public sealed record ProposeReview(string Family, YearMonth? Month = null) : Query;

internal sealed class ProposeReviewHandler(Connection connection) : QueryHandler<ProposeReview>(connection)
{
    protected override Outcome<Report> Answer(ProposeReview query, Ledger ledger)
    {
        if (
            Review.Find(ledger.Facts, query.Family, query.Month).Refused(out var refusal, out var review)
            || review.Propose(ledger).Refused(out refusal, out var proposal)
        )
            return refusal;
        if (ReviewOutcome.Of(ledger, review, proposal.Outcome, recorded: null).Refused(out refusal, out var outcome))
            return refusal;
        var (dates, recorded) = (review.Dates, ledger.Facts.Family(review.Family).Selection(review.Dates.Month));
        var standing =
            review.IsForecast
                ? $"FORECAST, as if the cut-off were the close of {review.LastClosed.Iso()}. It cannot be approved before {dates.CutOff.Iso()} is closed."
            : recorded is null ? $"It is not approved; 'review approve {review.Family}' records it."
            : !review.HasTakenEffect && ReviewApproval.WhyNotApproved(ledger.Facts, review.Family, dates) is { } stale
                ? $"It {stale}; 'review approve {review.Family}' records it anew."
            : recorded.Fact.Indices.Equals(proposal.Outcome.Indices)
                ? $"This selection was approved in event {recorded.Position.Plain()}."
            : $"Event {recorded.Position.Plain()} approved another selection, which stands{(review.HasTakenEffect ? "" : " unless you approve this one")}; 'review composition' shows it.";
        var ranking = new Report
        {
            Summary =
            [
                $"{review}: cut-off {dates.CutOff.Iso()}, weighting {dates.Weighting.Iso()}, effective after the close of {dates.Effective.Iso()}.",
                standing,
            ],
            Fields =
            [
                new("review", dates.Month.Iso()),
                new("forecast", review.IsForecast),
                new("rule_books", proposal.Outcome.RuleBooks.ToString()),
            ],
            Tables = [Ranking(proposal, ledger.Facts, review.Family)],
        };
        return ranking.And(outcome.Report());
    }

    private static Table Ranking(ReviewProposal proposal, Facts facts, string family) =>
        Rows(
            "ranking",
            [
                "ranking",
                "rank",
                "instrument",
                "name",
                Places("size", 0),
                Percent("free_float", 0),
                Percent("velocity", 1),
                "now_in",
                "goes_to",
                "buffer_of",
                "clause",
                "why",
                "passed_over",
            ],
            proposal.Rankings.SelectMany(ranking =>
                Candidate
                    .Ranked(ranking.Companies)
                    .Select(company =>
                        (
                            ranking.Name,
                            company,
                            Buffer: ranking.Selection.BufferOf(company.Instrument),
                            Place: ranking.Selection.Placements.GetValueOrDefault(company.Instrument),
                            Miss: ranking.Selection.PassedOver(company)
                        )
                    )
            ),
            one =>
            {
                var (company, why) = (one.company, one.Place?.Why ?? one.company.Failure);
                var velocity =
                    ReviewSchedule.BookOf(facts, family) == BuiltInRuleBooks.Europe ? (decimal?)null : company.Velocity.Carry();

                // A user's index goes by its own code, not by that of the index whose rules it borrows.
                string? Code(string? tier) =>
                    tier is null
                        ? null
                        : facts
                            .Indices.Launched(family)
                            .FirstOrDefault(index =>
                                index.Review == tier || (index.Code == family && Tiers.IsUnion(index.Review ?? ""))
                            )
                            ?.Code
                            ?? tier;
                return
                [
                    one.Name,
                    one.Place?.Rank,
                    company.Instrument,
                    company.Profile.Name,
                    company.Size,
                    company.FreeFloat,
                    velocity,
                    Code(company.MemberOf),
                    Code(one.Place?.Tier),
                    Code(one.Buffer),
                    why?.Clause,
                    why?.Text,
                    one.Miss is { } miss
                        ? $"For {Code(miss.Tier)}{(miss.Rank is { } rank ? $", at rank {rank.Plain()}," : "")} it {miss.Why.Text} ({miss.Why.Clause})"
                        : null,
                ];
            },
            "Every company, largest first; the rank is that in the ranking that decided, and the size is in euro"
        );
}
