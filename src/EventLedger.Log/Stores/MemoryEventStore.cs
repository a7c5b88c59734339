using System.Collections.Concurrent;

namespace EventLedger.Log;

/// <summary>A log that lasts as long as the object, for backtests, dry runs and tests. Threads may share it.</summary>
public sealed class MemoryEventStore : IEventStore
{
    private readonly List<StoredEvent> events = [];
    private readonly Lock gate = new();

    public ISnapshotStore Snapshots { get; } = new MemorySnapshots();

    public LogHead Head()
    {
        lock (gate)
            return events is [.., var last] ? LogHead.At(last) : LogHead.Empty;
    }

    public IEnumerable<StoredEvent> Read(long after, long through)
    {
        lock (gate)
        {
            var from = (int)Math.Clamp(after, 0, events.Count);
            return events[from..(int)Math.Clamp(through, from, events.Count)];
        }
    }

    public IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Read(after, through)
            .Select(e => new EventOutline(
                e.Position,
                e.Type,
                e.Version,
                e.Subject,
                e.Day,
                withoutBytes.Contains(e.Type) ? null : e.Bytes
            ));

    public IEnumerable<byte[]> Hashes(long through) => Read(0, through).Select(e => Convert.FromHexString(e.Hash));

    public long PositionAt(Instant time)
    {
        lock (gate)
            return events.FindLastIndex(e => e.RecordedAt <= time) + 1;
    }

    public bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events)
    {
        var command = events.Following(expected.Position).ToList();
        lock (gate)
        {
            if (Head() != expected)
                return false;
            this.events.AddRange(command);
            return true;
        }
    }

    /// <summary>Does nothing, so that one store can be handed to one command after another.</summary>
    public void Dispose() { }

    private sealed class MemorySnapshots : ISnapshotStore
    {
        private readonly ConcurrentDictionary<(string, long), (SnapshotKey Key, byte[] State)> saved = new();

        public IReadOnlyList<SnapshotKey> List() =>
            [.. saved.Values.Select(s => s.Key).OrderBy(key => key.Position).ThenBy(key => key.Family, StringComparer.Ordinal)];

        public byte[]? Load(SnapshotKey key) =>
            saved.TryGetValue((key.Family, key.Position), out var found) && found.Key == key ? found.State : null;

        public void Save(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots)
        {
            foreach (var snapshot in snapshots)
                saved[(snapshot.Key.Family, snapshot.Key.Position)] = snapshot;
        }

        public void Clear() => saved.Clear();
    }
}
