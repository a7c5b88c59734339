namespace EventLedger.Log;

/// <summary>
/// The intraday levels: some two thousand events a day, which no close depends on. Ticks that follow one another are of one day,
/// so a fold needs only the last of each run.
/// </summary>
public static class Ticks
{
    public const string Type = "intraday-published";

    /// <summary>For a store that has an index of the other events.</summary>
    /// <param name="others">The events that are not ticks.</param>
    /// <param name="at">The event at the end of a gap between those, or nothing if it is missing.</param>
    public static IEnumerable<EventOutline> Between(
        IEnumerable<EventOutline> others,
        long after,
        long through,
        Func<long, IEnumerable<EventOutline>> at
    )
    {
        foreach (var row in others)
        {
            if (row.Position > after + 1)
            {
                foreach (var tick in at(row.Position - 1))
                    yield return tick;
            }
            yield return row;
            after = row.Position;
        }
        foreach (var tick in after < through ? at(through) : [])
            yield return tick;
    }

    /// <summary>The last position for which something holds that holds for all before it, or 0. A scan would pass every tick since.</summary>
    public static long LastWhere(long head, Func<long, bool> holds)
    {
        var low = 0L;
        while (low < head)
        {
            var middle = (low + head + 1) / 2;
            (low, head) = holds(middle) ? (middle, head) : (low, middle - 1);
        }
        return low;
    }

    internal static IEnumerable<EventOutline> LastOfEachRun(IEnumerable<EventOutline> rows)
    {
        EventOutline? tick = null;
        foreach (var row in rows)
        {
            if (row.Type == Type)
            {
                tick = row;
                continue;
            }
            if (tick is { } last)
                yield return last;
            tick = null;
            yield return row;
        }
        if (tick is { } final)
            yield return final;
    }
}
