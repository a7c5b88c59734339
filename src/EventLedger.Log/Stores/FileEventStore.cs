using Microsoft.Win32.SafeHandles;

namespace EventLedger.Log;

/// <summary>What is kept in memory of one line of an exported log.</summary>
internal sealed record FileLine(EventOutline Outline, Instant RecordedAt, byte[] Hash, long Offset, int Length);

/// <summary>An exported log, read where it lies. Threads may share it.</summary>
internal sealed class FileEventStore(string path, SafeFileHandle file, List<FileLine> lines) : IEventStore, ISnapshotStore
{
    public ISnapshotStore Snapshots => this;

    public LogHead Head() =>
        lines is [.., var last] ? new(lines.Count, Convert.ToHexStringLower(last.Hash), last.RecordedAt) : LogHead.Empty;

    public IEnumerable<StoredEvent> Read(long after, long through) =>
        Lines(after, through)
            .Select(line => new StoredEvent(
                line.Outline.Position,
                line.Outline.Type,
                line.Outline.Version,
                line.Outline.Subject,
                line.Outline.Day,
                line.RecordedAt,
                Convert.ToHexStringLower(line.Hash),
                Bytes(line)
            ));

    public IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Lines(after, through)
            .Select(line => withoutBytes.Contains(line.Outline.Type) ? line.Outline : line.Outline with { Bytes = Bytes(line) });

    public IEnumerable<byte[]> Hashes(long through) => Lines(0, through).Select(line => line.Hash);

    public long PositionAt(Instant time) => lines.FindLastIndex(line => line.RecordedAt <= time) + 1;

    public bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events) =>
        throw new StoreException($"{path} is an exported log, which cannot be added to. Restore it to a ledger first.");

    public void Dispose() => file.Dispose();

    IReadOnlyList<SnapshotKey> ISnapshotStore.List() => [];

    byte[]? ISnapshotStore.Load(SnapshotKey key) => null;

    void ISnapshotStore.Save(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots) { }

    void ISnapshotStore.Clear() { }

    private List<FileLine> Lines(long after, long through)
    {
        var from = (int)Math.Clamp(after, 0, lines.Count);
        return lines[from..(int)Math.Clamp(through, from, lines.Count)];
    }

    /// <summary>The hash is checked on every read, so that what is restored is what was audited.</summary>
    private byte[] Bytes(FileLine line)
    {
        var bytes = new byte[line.Length];
        try
        {
            RandomAccess.Read(file, bytes, line.Offset);
        }
        catch (IOException fault)
        {
            throw new StoreException($"{path} can no longer be read. {fault.Message}", fault);
        }
        return MerkleTree.Leaf(bytes).AsSpan().SequenceEqual(line.Hash)
            ? bytes
            : throw new UnreadableEventException(
                line.Outline.Position,
                $"Line {line.Outline.Position.Plain()} of {path} changed while it was being read. Try again when the file is complete."
            );
    }
}
