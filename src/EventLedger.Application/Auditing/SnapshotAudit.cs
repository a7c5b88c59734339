namespace EventLedger.Application;

/// <summary>Compares the snapshots with a replay that did not use them. Those of another release are never read, so they do not count.</summary>
internal sealed class SnapshotAudit(ISnapshotStore store)
{
    public const string Remedy = "The log itself is sound; 'rebuild' remakes every cache from it";

    private readonly Dictionary<(string Family, long Position), SnapshotKey> unseen = store
        .List()
        .Where(key => key.CodeVersion == SnapshotCache.CodeVersion)
        .ToDictionary(key => (key.Family, key.Position));

    private SnapshotKey? differing;

    public void Check(EventLog log, Reproduced reproduced)
    {
        var (publication, published, _, state) = reproduced;
        // One that has gone since it was listed is being rebuilt.
        if (
            unseen.Remove((publication.Family, publication.Position), out var key)
            && store.Load(key) is { } bytes
            && (
                key.Day != published.Date
                || key.Hash != log.Stored(key.Position).Hash
                || !bytes.AsSpan().SequenceEqual(StateWriter.Write(state))
            )
        )
            differing = differing?.Position < key.Position ? differing : key;
    }

    public Problem? Fault() =>
        (differing ?? unseen.Values.MinBy(key => key.Position)) is { } key
            ? new(
                $"The snapshot of {UnreadableEventException.Printable(key.Family)} at position {key.Position.Plain()} does not agree with the log",
                Remedy
            )
            : null;
}
