namespace EventLedger.Log;

/// <summary>The last position and its event's hash. An empty log has position 0 and no hash.</summary>
public sealed record LogHead(long Position, string? Hash, Instant? RecordedAt)
{
    public static LogHead Empty { get; } = new(0, Hash: null, RecordedAt: null);

    public static LogHead At(StoredEvent last) => new(last.Position, last.Hash, last.RecordedAt);
}

/// <summary>An event as stored. Only the bytes are the record: the rest is derived from them, for look-ups.</summary>
/// <param name="Hash">The RFC 6962 leaf hash of the bytes, in lower-case hexadecimal.</param>
public sealed record StoredEvent(
    long Position,
    string Type,
    int Version,
    string? Subject,
    LocalDate? Day,
    Instant RecordedAt,
    string Hash,
    byte[] Bytes
);

/// <summary>What a fold needs of an event. <paramref name="Bytes"/> is null for the types that were left out.</summary>
public readonly record struct EventOutline(
    long Position,
    string Type,
    int Version,
    string? Subject,
    LocalDate? Day,
    byte[]? Bytes
);

/// <summary>One stream that is appended to at an expected position and read forward. An instance serves one thread at a time.</summary>
/// <remarks>Every member throws <see cref="StoreException"/> when the store fails.</remarks>
public interface IEventStore : IDisposable
{
    ISnapshotStore Snapshots { get; }

    LogHead Head();

    /// <summary>Whole events, in order.</summary>
    IEnumerable<StoredEvent> Read(long after, long through);

    /// <summary>Like <see cref="Read"/>, without fetching the bytes of the large types.</summary>
    IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes);

    /// <summary>Like <see cref="Outline"/>, with only the last of each run of <see cref="Ticks"/>. A store should not visit the others.</summary>
    IEnumerable<EventOutline> OutlineSkippingTicks(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Ticks.LastOfEachRun(Outline(after, through, withoutBytes));

    /// <summary>The leaf hashes of positions 1 to <paramref name="through"/>, 32 bytes each.</summary>
    IEnumerable<byte[]> Hashes(long through);

    /// <summary>The last position recorded at or before that time, or 0.</summary>
    long PositionAt(Instant time);

    /// <summary>Appends all the events durably, or none. False if the log no longer ends with the expected event.</summary>
    /// <param name="expected">Its hash counts too: after a restore from a backup, another event may have that position.</param>
    bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events);

    /// <summary>
    /// Waits until the log up to that event is as durable as an append would leave it. An append whose outcome was not known
    /// can be readable before that. False if the log no longer holds the event.
    /// </summary>
    bool Confirm(LogHead head) => true;

    /// <summary>
    /// Checks what a query can read but <see cref="Read"/> does not show, such as the database's own indexes. Null if all of it
    /// agrees with the events up to that position.
    /// </summary>
    Problem? CheckStorage(long through) => null;

    /// <summary>Makes the database's own indexes again from its tables.</summary>
    void Reindex() { }
}

/// <summary>Names a cached state, and ties it to the log and the code that made it.</summary>
/// <param name="Hash">Of the event at <paramref name="Position"/>.</param>
public sealed record SnapshotKey(string Family, long Position, LocalDate Day, string Hash, int CodeVersion);

/// <summary>A disposable cache. Saving is best effort: a store that cannot write ignores it.</summary>
public interface ISnapshotStore
{
    /// <summary>In order of position. There is at most one for a family and a position.</summary>
    IReadOnlyList<SnapshotKey> List();

    byte[]? Load(SnapshotKey key);

    void Save(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots);

    void Clear();
}
