namespace EventLedger.Application;

/// <summary>The review that a request is about: that of a month, or else the next to take effect.</summary>
internal sealed record Review(string Family, ReviewDates Dates, LocalDate LastClosed)
{
    public bool IsForecast => LastClosed < Dates.CutOff;

    public bool HasTakenEffect => LastClosed > Dates.Effective;

    public static Outcome<string> FamilyOf(Facts facts, string index) =>
        facts
            .Index(index)
            .Then<string>(found =>
                ReviewSchedule.BookOf(facts, found.Family) is null
                    ? new Problem(
                        found.Kind == IndexKind.AllShare
                            ? "It follows the listings from day to day, and has no reviews"
                            : "It has no review rules",
                        found.Kind == IndexKind.AllShare
                            ? "'divisors' shows its entries and exits"
                            : "Import a composition.csv to change its lines",
                        "family",
                        found.Code
                    )
                    : found.Family
            );

    public static Outcome<Review> Find(Facts facts, string index, YearMonth? month)
    {
        if (FamilyOf(facts, index).Refused(out var refusal, out var family))
            return refusal;
        if (facts.Family(family).LastClosed is not { } last)
            return new Problem("No day of it is closed yet", "Run 'close' first", "family", family);
        if (Checks.Date("month", month?.OnDayOfMonth(1)) is { } implausible)
            return implausible;
        var dates = month is { } asked
            ? ReviewSchedule.In(facts, family, asked)
            : ReviewSchedule.From(facts, family, last).FirstOrDefault(review => ReviewSchedule.IsNeeded(facts, family, review));
        return dates is null
            ? new Problem(
                $"{family} has no review that takes effect then",
                $"'review calendar {family}' lists them",
                "month",
                month?.Iso()
            )
            : new Review(family, dates, last);
    }

    /// <summary>A forecast takes the last close for the cut-off.</summary>
    public Outcome<ReviewProposal> Propose(Ledger ledger)
    {
        var dates = IsForecast ? Dates with { CutOff = LastClosed, Weighting = LastClosed } : Dates;
        return ledger
            .History.OfficialState(Family, dates.CutOff)
            .Then(members => ReviewProposal.Make(ledger.History, members, dates));
    }

    public Problem TooLate() =>
        new(
            $"{this} took effect after {Dates.Effective.Iso()}, and stands",
            "To change the lines now, import a composition.csv",
            "month",
            Dates.Month.Iso()
        );

    public override string ToString() =>
        $"The {(Dates.Annual ? "annual" : "quarterly")} review of {Family} for {Dates.Month.Iso()}";
}
