namespace EventLedger.Projections;

/// <summary>When a family is reviewed. Once a review is approved, its recorded dates stand.</summary>
public static class ReviewSchedule
{
    public static string? BookOf(Facts facts, string family) =>
        facts.Indices.Launched(family).Select(index => index.ReviewBook()).FirstOrDefault(book => book is not null);

    public static ReviewDates? In(Facts facts, string family, YearMonth month) =>
        facts.Family(family).Selection(month)?.Fact.Dates ?? ByRule(facts, family, month);

    public static ReviewDates? ByRule(Facts facts, string family, YearMonth month) =>
        BookOf(facts, family) is { } book
            ? ReviewCalendar.In(month, facts.CalendarOf(family), facts.Rules.InForce(book, family, month.OnDayOfMonth(1)))
            : null;

    /// <summary>The reviews whose effective date is that day or later, in order.</summary>
    public static IEnumerable<ReviewDates> From(Facts facts, string family, LocalDate day)
    {
        var last = facts
            .Indices.Launched(family)
            .Where(index => index.ReviewBook() is not null)
            .Max(index => (LocalDate?)(facts.Indices.EndOf(index.Code) ?? Dates.Latest));
        for (var month = day.ToYearMonth(); month.OnDayOfMonth(1) <= last; month = month.PlusMonths(1))
        {
            if (In(facts, family, month) is { } dates && dates.Effective >= day)
                yield return dates;
        }
    }

    /// <summary>The review that takes effect between two closes.</summary>
    public static ReviewDates? TakingEffect(Facts facts, string family, LocalDate previous, LocalDate day)
    {
        ReviewDates? Within(YearMonth month) =>
            In(facts, family, month) is { } dates && dates.Effective >= previous && dates.Effective < day ? dates : null;
        return Within(previous.ToYearMonth()) ?? (day.Month == previous.Month ? null : Within(day.ToYearMonth()));
    }

    /// <summary>An index that starts after the cut-off has no members to review, and waits for the next one. One that ends first needs none.</summary>
    public static bool Covers(Facts facts, IndexDefinition index, ReviewDates review) =>
        index.ReviewBook() is not null
        && facts.Indices.LaunchOf(index.Code)?.Fact.Date <= review.CutOff
        && !facts.Indices.HasEnded(index.Code, FirstDay(review));

    /// <summary>Whether any index depends on the review. A composition given for the effective date takes its place.</summary>
    public static bool IsNeeded(Facts facts, string family, ReviewDates review) =>
        facts
            .Indices.Launched(family)
            .Any(index =>
                Covers(facts, index, review)
                && Recomposition.Given(facts, index.Code, review.Effective, facts.CalendarOf(family).Next(review.Effective))
                    is null
            );

    /// <summary>The first day that uses its lines. The selection for a launch has all its dates on that very day.</summary>
    private static LocalDate FirstDay(ReviewDates review) =>
        review.Effective == review.CutOff ? review.Effective : review.Effective.PlusDays(1);
}
