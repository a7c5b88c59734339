namespace EventLedger.Methodology;

/// <summary>When an index is published on one day, in Amsterdam time, and when it opens.</summary>
/// <param name="End">The time of the closing level. The last tick comes before it.</param>
/// <param name="Once">It is published only at the first tick that it can be.</param>
/// <param name="OpeningShare">Zero if the first level is the opening level.</param>
public sealed record Session(
    LocalTime Start,
    LocalTime End,
    int IntervalSeconds,
    bool Once,
    decimal OpeningShare,
    LocalTime ShareCountsFrom,
    string Clause
)
{
    /// <summary>The book whose chapter on publication an index follows.</summary>
    public static string BookOf(IndexDefinition index) =>
        index.Kind == IndexKind.AllShare ? BuiltInRuleBooks.AllShare : index.ReviewBook() ?? index.Treatments.Word();

    /// <param name="earlyClose">The calendar's, if the day has one.</param>
    public static Session Of(IndexDefinition index, Rules rules, LocalTime? earlyClose)
    {
        var (start, end) = (TimeOf(rules["session.start_time"]), TimeOf(rules["session.end_time"]));
        var tier = index.Review ?? index.Code;
        var seconds = SecondOf(start) + rules.Count("opening.wait_seconds");
        return new(
            start,
            LocalTime.Min(end, earlyClose ?? end),
            rules.Count("session.interval_seconds"),
            Once: false,
            rules.Has(tier, "opening.share") ? rules[tier, "opening.share"] : rules["opening.share"],
            seconds < NodaConstants.SecondsPerDay ? LocalTime.FromSecondsSinceMidnight(seconds) : LocalTime.MaxValue,
            BookOf(index) switch
            {
                BuiltInRuleBooks.Aex => Clauses.Aex("3.3"),
                BuiltInRuleBooks.Bel => Clauses.Bel("3.1"),
                BuiltInRuleBooks.Europe => Clauses.Europe("3.1"),
                _ => Clauses.AllShare("3.1"),
            }
        );
    }

    /// <summary>That of a dividend point index on the index of this session.</summary>
    public Session OfPoints(IndexDefinition index, Rules rules) =>
        this with
        {
            Start = TimeOf(rules.Has(index.Code, "points_time") ? rules[index.Code, "points_time"] : rules["points_time"]),
            Once = true,
            Clause = Clauses.Dividend("3.1.1"),
        };

    public bool Ticks(LocalTime time) => LatestTick(time) == time && time < End;

    /// <summary>The first tick after a time, or the first of the day. Null once there is none.</summary>
    public LocalTime? NextTick(LocalTime? after)
    {
        var next = after is { } time && LatestTick(time) is { } tick ? SecondOf(tick) + IntervalSeconds : SecondOf(Start);
        return next < SecondOf(End) ? LocalTime.FromSecondsSinceMidnight(next) : null;
    }

    /// <param name="tradedShare">The part of its value at the previous close that is in lines that have traded.</param>
    public bool MayOpen(LocalTime time, bool allTraded, Func<Rational> tradedShare) =>
        OpeningShare == 0 || allTraded || (time >= ShareCountsFrom && tradedShare() >= OpeningShare);

    private static LocalTime TimeOf(decimal hhmm) => new((int)hhmm / 100, (int)hhmm % 100);

    private static int SecondOf(LocalTime time) => (int)(time.TickOfDay / NodaConstants.TicksPerSecond);

    private LocalTime? LatestTick(LocalTime time) =>
        time < Start ? null : Start.PlusSeconds((SecondOf(time) - SecondOf(Start)) / IntervalSeconds * IntervalSeconds);
}
