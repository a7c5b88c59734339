namespace EventLedger.Projections;

/// <summary>A log's facts, and its reviews up to a day, with nothing published. What is staged on it is never written.</summary>
public sealed class WhatIf : IEventSource, IDraft
{
    private readonly IEventSource log;
    private readonly LocalDate from;
    private readonly List<long> kept = [];
    private readonly List<ILedgerEvent> staged = [];

    /// <param name="from">Reviews that take effect on or after this day are left to be decided again.</param>
    /// <param name="sourceOf">By position. It tells a first selection, which is made again too, from a given composition.</param>
    public WhatIf(IEventSource log, Facts facts, LocalDate from, Func<long, string?> sourceOf)
    {
        (this.log, this.from) = (log, from);
        for (var position = 1L; position <= log.Position; position++)
        {
            var heading = log.Heading(position);
            var dropped =
                heading.Type == typeof(ReviewSelected) || heading.Type == typeof(ReviewWeighted)
                    ? facts.Family(heading.Subject!).Selection(heading.Day!.Value.ToYearMonth())!.Fact.Dates.Effective >= from
                : heading.Type == typeof(Recorded<Composition>)
                    ? heading.Day >= from && sourceOf(position) == FamilyCloser.ByRuleBook
                : heading.Type == typeof(LevelsPublished)
                    || heading.Type == typeof(LevelsRestated)
                    || heading.Type == typeof(CalculationAdopted)
                    || heading.Type == typeof(IntradayPublished);
            if (!dropped)
                kept.Add(position);
        }
        History = new(this, Snapshots.None);
    }

    public History History { get; }

    public long Position => kept.Count + staged.Count;

    public EventHeading Heading(long position) =>
        position <= kept.Count
            ? log.Heading(kept[(int)position - 1]) with
            {
                Position = position,
            }
            : new(position, Read(position).GetType(), Read(position).Subject(), Read(position).Day());

    public ILedgerEvent Read(long position) =>
        position <= kept.Count ? log.Read(kept[(int)position - 1]) : staged[(int)position - kept.Count - 1];

    public long Stage(ILedgerEvent data, string? source = null, string? reason = null)
    {
        staged.Add(data);
        return Position;
    }

    bool IDraft.IsSettled(ReviewDates review) => review.Effective < from;

    void IDraft.Keep(long position, FamilyState state) { }
}
