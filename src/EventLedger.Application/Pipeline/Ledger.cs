namespace EventLedger.Application;

/// <summary>A ledger at one position, and what a command has staged on top of it.</summary>
public sealed class Ledger : IDraft
{
    private readonly SnapshotCache snapshots;

    internal Ledger(Connection connection, EventLog log)
    {
        (Connection, Log) = (connection, log);
        log.Pace = bytes => connection.Pace?.Invoke(bytes);
        snapshots = new(connection.Store.Snapshots, log);
        History = new(log, snapshots);
        Checked = log.Position;
    }

    public Connection Connection { get; }

    public EventLog Log { get; }

    public History History { get; }

    public Facts Facts => History.Facts;

    public long Staged => Log.Position - Log.Committed;

    /// <summary>The date in Amsterdam.</summary>
    public LocalDate Today => Amsterdam.At(Connection.Clock.GetCurrentInstant()).Date;

    /// <summary>The position up to which the <see cref="Invariants"/> have been checked.</summary>
    internal long Checked { get; set; }

    /// <summary>Takes the caller's place in the envelopes, when the caller approves someone else's change.</summary>
    internal Author? Author { get; set; }

    public long Stage(ILedgerEvent data, string? source = null, string? reason = null) => Log.Stage(data, source, reason);

    public void Keep(long position, FamilyState state) => snapshots.Keep(position, state);

    /// <summary>False if another writer came first.</summary>
    internal bool TryCommit(string command)
    {
        var caller = Connection.Caller;
        if (
            !Log.TryCommit(
                Author ?? new(caller.Actor, command, caller.Approver, caller.Key),
                Connection.Clock.GetCurrentInstant()
            )
        )
            return false;
        try
        {
            snapshots.Save();
        }
        catch (StoreException)
        {
            // Their keys are read from the store, which may have gone since. The command is recorded all the same.
        }
        return true;
    }
}
