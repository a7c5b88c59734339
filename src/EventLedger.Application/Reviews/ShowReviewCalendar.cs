namespace EventLedger.Application;

/// <summary>The dates of the reviews that take effect in a period, by default the year from the last close.</summary>
public sealed record ShowReviewCalendar(string? Family = null) : PeriodQuery;

internal sealed class ShowReviewCalendarHandler(Connection connection) : QueryHandler<ShowReviewCalendar>(connection)
{
    protected override Outcome<Report> Answer(ShowReviewCalendar query, Ledger ledger)
    {
        var (facts, named) = (ledger.Facts, query.Family is null ? null : Review.FamilyOf(ledger.Facts, query.Family));
        if (named?.Refusal is { } refusal)
            return refusal;
        var reviews = (named is null ? facts.Indices.Families : [named.Value]).SelectMany(family =>
        {
            var launch = FamilyDay.Next(facts, family, lastClose: null) ?? Dates.Latest;
            var first = query.From ?? (query.To is null ? facts.Family(family).LastClosed ?? launch : launch);
            return ReviewSchedule
                .From(facts, family, first)
                .TakeWhile(dates => dates.Effective <= (query.To ?? first.PlusYears(1)))
                .Select(dates => (Family: family, Dates: dates));
        });
        return Report.Of(
            Rows(
                "reviews",
                ["family", "review", "kind", "cut_off", "announcement", "weighting", "effective", "status", "event"],
                reviews.OrderBy(one => one.Dates.Effective),
                one =>
                {
                    var (month, annual, cutOff, announcement, weighting, effective) = one.Dates;
                    return
                    [
                        one.Family,
                        month.Iso(),
                        annual ? "annual" : "quarterly",
                        cutOff,
                        announcement,
                        weighting,
                        effective,
                        Status(facts, one.Family, one.Dates),
                        facts.Family(one.Family).Selection(month)?.Position,
                    ];
                }
            )
        );
    }

    private static string Status(Facts facts, string family, ReviewDates dates)
    {
        var last = facts.Family(family).LastClosed;
        return !ReviewSchedule.IsNeeded(facts, family, dates) ? "not needed"
            : last > dates.Effective ? "in effect"
            : !(last >= dates.CutOff) ? "coming"
            : ReviewApproval.WhyNotApproved(facts, family, dates) is null ? "approved"
            : "to approve";
    }
}
