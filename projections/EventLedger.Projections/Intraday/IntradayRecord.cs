namespace EventLedger.Projections;

/// <summary>Where the log's intraday events are. The ticks lie between one start and the next, and are not listed.</summary>
public sealed class IntradayRecord
{
    private readonly List<(long Position, LocalDate Day)> starts = [];
    private readonly Dictionary<LocalDate, List<Stated<IntradayControlled>>> controls = [];
    private readonly Dictionary<LocalDate, List<long>> ends = [];

    /// <summary>In order of position.</summary>
    public IReadOnlyList<(long Position, LocalDate Day)> Starts => starts;

    public bool Has(LocalDate day) => starts.Exists(start => start.Day == day);

    /// <summary>In order of position.</summary>
    public IReadOnlyList<Stated<IntradayControlled>> Controls(LocalDate day) => controls.GetValueOrDefault(day) ?? [];

    public IReadOnlyList<long> Ends(LocalDate day) => ends.GetValueOrDefault(day) ?? [];

    /// <summary>The positions of a day's starts and ticks after a position, in order.</summary>
    public IEnumerable<long> Tape(IEventSource log, LocalDate day, long after = 0)
    {
        for (var at = 0; at < starts.Count; at++)
        {
            if (starts[at].Day != day)
                continue;
            var last = at + 1 < starts.Count ? starts[at + 1].Position - 1 : log.Position;
            for (var position = Math.Max(starts[at].Position, after + 1); position <= last; position++)
            {
                if (position == starts[at].Position || log.Heading(position).Type == typeof(IntradayPublished))
                    yield return position;
            }
        }
    }

    /// <returns>Whether it is an intraday event.</returns>
    internal bool Note(EventHeading heading, IEventSource log)
    {
        if (heading.Type == typeof(IntradayStarted))
            starts.Add((heading.Position, heading.Day!.Value));
        else if (heading.Type == typeof(IntradayEnded))
            ends.Ensure(heading.Day!.Value).Add(heading.Position);
        else if (heading.Type == typeof(IntradayControlled))
            controls.Ensure(heading.Day!.Value).Add(new((IntradayControlled)log.Read(heading.Position), heading.Position));
        else
            return false;
        return true;
    }
}
