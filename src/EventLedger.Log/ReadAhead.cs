namespace EventLedger.Log;

/// <summary>
/// Fetches single events from a store. A replay goes forward through a few stretches of the log side by side (closes here,
/// publications there), and a call to the store costs far more than a row, so each such run fetches ahead while that pays.
/// </summary>
internal sealed class ReadAhead(IEventStore store)
{
    private const int MostRuns = 8;
    private const int MostEvents = 256;
    private const int MostBytes = 1 << 20;
    private const int WidestGap = 32;

    /// <summary>The one that was last used comes last.</summary>
    private readonly List<Run> runs = [];

    /// <param name="last">Nothing after this position is fetched.</param>
    public StoredEvent Fetch(long position, long last)
    {
        var at = runs.FindLastIndex(run => position >= run.First && position < run.End);
        var run = at >= 0 ? runs[at] : null;
        if (run is null)
        {
            at = runs.FindLastIndex(before => position >= before.End && position < before.End + WidestGap);
            run = Load(position, Math.Min(at < 0 ? 1 : runs[at].NextLength, last - position + 1));
        }
        if (at >= 0 || runs.Count == MostRuns)
            runs.RemoveAt(Math.Max(at, 0));
        runs.Add(run);
        return run.Take(position);
    }

    private Run Load(long position, long length)
    {
        var (events, bytes) = (new List<StoredEvent>(), 0L);
        foreach (var stored in store.Read(position - 1, position - 1 + length))
        {
            if (stored.Position != position + events.Count || bytes > 2 * MostBytes)
                break;
            events.Add(stored);
            bytes += stored.Bytes.Length;
        }
        return events.Count > 0 ? new(events, bytes) : throw UnreadableEventException.Missing(position);
    }

    private sealed class Run(List<StoredEvent> events, long bytes)
    {
        private long used;

        public long First => events[0].Position;

        public long End => First + events.Count;

        /// <summary>Twice as many if a third of the bytes were wanted, and otherwise half as many.</summary>
        public long NextLength =>
            Math.Clamp(
                3 * used >= bytes ? Math.Min(2 * events.Count, events.Count * (long)MostBytes / (bytes + 1)) : events.Count / 2,
                1,
                MostEvents
            );

        public StoredEvent Take(long position)
        {
            var stored = events[(int)(position - First)];
            used += stored.Bytes.Length;
            return stored;
        }
    }
}
