namespace EventLedger.Projections;

/// <summary>Every index that is published on a day. Publishing a tick, replaying one and explaining one all come here.</summary>
public sealed class TradingDay
{
    private readonly List<LiveIndex> indices;
    private readonly List<Session> sessions;

    public TradingDay(LocalDate day, CalculationVersion calculation, IEnumerable<OpenedFamily> families)
    {
        indices = [.. families.SelectMany(family => family.Indices).OrderBy(index => index.Index.Code, StringComparer.Ordinal)];
        sessions = [.. indices.Select(index => index.Session).Distinct()];
        Currencies =
        [
            .. indices
                .SelectMany(index => index.Currencies)
                .Distinct()
                .OrderBy(currency => currency.ToString(), StringComparer.Ordinal),
        ];
        Started = new(
            day,
            (int)calculation,
            [.. indices.Select(index => index.Index.Code)],
            [.. indices.SelectMany(index => index.Lines).Select(line => line.Instrument).Distinct().Order(StringComparer.Ordinal)]
        );
    }

    public IntradayStarted Started { get; }

    /// <summary>Those whose rates move a level.</summary>
    public IReadOnlyList<Currency> Currencies { get; }

    /// <summary>The end of trading of the index that ends last.</summary>
    public LocalTime End => sessions.Max(session => session.End);

    /// <summary>The decision that holds for an index at a tick: of those recorded before it, the one from the latest time.</summary>
    public static Stated<IntradayControlled>? InForce(
        IReadOnlyList<Stated<IntradayControlled>> controls,
        string index,
        LocalTime time,
        long position
    ) =>
        controls.Count == 0
            ? null
            : controls
                .Where(one => one.Position < position && one.Fact.From <= time && (one.Fact.Index ?? index) == index)
                .MaxBy(one => (one.Fact.From, one.Position));

    /// <summary>The first tick after a time, or the first of the day. Null once there is none.</summary>
    public LocalTime? NextTick(LocalTime? after) => sessions.Min(session => session.NextTick(after));

    /// <summary>The tick with the statuses and levels that follow from its prices, which the tape takes.</summary>
    public IntradayPublished Complete(
        IntradayPublished tick,
        long position,
        Tape tape,
        IReadOnlyList<Stated<IntradayControlled>> controls
    )
    {
        tape.Move(tick, position);
        var statuses = indices.ConvertAll(index =>
            index.Status(
                tape,
                tick.Time,
                InForce(controls, index.Index.Code, tick.Time, position)?.Fact.Control ?? Intervention.Resume
            )
        );
        return tick with
        {
            Status = string.Concat(statuses.Select(status => status?.Letter() ?? LevelStatuses.NotPublished)),
            Levels = [.. indices.Where((_, at) => statuses[at] is not null).Select(index => index.Levels(tape))],
        };
    }
}
