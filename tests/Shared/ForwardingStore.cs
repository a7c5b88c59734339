using EventLedger.Log;

namespace EventLedger.Testing;

/// <summary>Passes every call on to a real store. A test overrides the one that it disturbs.</summary>
internal abstract class ForwardingStore(IEventStore store) : IEventStore
{
    public ISnapshotStore Snapshots => store.Snapshots;

    public LogHead Head() => store.Head();

    public virtual IEnumerable<StoredEvent> Read(long after, long through) => store.Read(after, through);

    public IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes) =>
        store.Outline(after, through, withoutBytes);

    public IEnumerable<EventOutline> OutlineSkippingTicks(long after, long through, IReadOnlySet<string> withoutBytes) =>
        store.OutlineSkippingTicks(after, through, withoutBytes);

    public IEnumerable<byte[]> Hashes(long through) => store.Hashes(through);

    public long PositionAt(Instant time) => store.PositionAt(time);

    public virtual bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events) => store.TryAppend(expected, events);

    public bool Confirm(LogHead head) => store.Confirm(head);

    public Problem? CheckStorage(long through) => store.CheckStorage(through);

    public void Reindex() => store.Reindex();

    public void Dispose() => store.Dispose();
}
