namespace EventLedger.Log.Marten;

/// <summary>
/// Sends reads of events to a replica, as far as it is known to hold the primary's log. An event never changes, so no
/// answer is stale: what the replica lacks, or cannot give, comes from the primary.
/// </summary>
internal sealed class Replica(Database primary, Database? replica, string ledger)
{
    private Database? usable = replica;
    private long caughtUp;

    public List<T> Read<T>(long through, Func<Database, List<T>> query)
    {
        try
        {
            if (usable is not null && (through <= caughtUp || through <= (caughtUp = Agreed(usable))))
                return query(usable);
        }
        catch (StoreException fault) when (fault is not UnreadableEventException)
        {
            usable = null;
        }
        return query(primary);
    }

    /// <summary>By the chain, two logs that have one hash at a position are the same up to there.</summary>
    private long Agreed(Database other) =>
        other.Rows(EventRows.Last, EventRows.Head, ledger) is [var head]
        && primary.Rows(EventRows.Heads, EventRows.Head, ledger, head.Position - 1, head.Position).Contains(head)
            ? head.Position
            : 0;
}
