namespace EventLedger.Application;

/// <summary>The store's snapshots that belong to this log and this code, and those that a command is about to add.</summary>
internal sealed class SnapshotCache(ISnapshotStore store, EventLog log) : ISnapshots
{
    /// <summary>Of the layout of a state's bytes. A snapshot is checked against published hashes, so it serves any calculation.</summary>
    public const int CodeVersion = 1;

    private readonly Dictionary<long, (string Family, LocalDate Day, byte[] State)> kept = [];

    private Dictionary<(string Family, long Position), SnapshotKey> Stored =>
        field ??= store
            .List()
            .Where(key => key.CodeVersion == CodeVersion && key.Position <= log.Committed)
            .ToDictionary(key => (key.Family, key.Position));

    public bool Has(Publication publication) =>
        kept.ContainsKey(publication.Position) || Stored.ContainsKey((publication.Family, publication.Position));

    public byte[]? Load(Publication publication)
    {
        if (kept.TryGetValue(publication.Position, out var fresh))
            return fresh.State;
        var key = Stored[(publication.Family, publication.Position)];
        return key.Hash == log.Stored(key.Position).Hash ? store.Load(key) : null;
    }

    public void Keep(long position, FamilyState state) =>
        kept[position] = (state.Family, state.Day!.Value, StateWriter.Write(state));

    /// <summary>Only once their events are committed, because a key holds the event's hash.</summary>
    public int Save()
    {
        var snapshots = kept.Select(one => (Key(one.Key, one.Value.Family, one.Value.Day), one.Value.State)).ToList();
        if (snapshots.Count > 0)
            store.Save(snapshots);
        return snapshots.Count;
    }

    private SnapshotKey Key(long position, string family, LocalDate day) =>
        new(family, position, day, log.Stored(position).Hash, CodeVersion);
}
