using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Sends a read of events to the replica, if the primary vouches for it. That is asked anew for every read, because the primary
/// may have been restored from an older backup since the last. What the replica lacks, or cannot give, comes from the primary.
/// </summary>
internal sealed class Replica(Database primary, Database? replica, string ledger)
{
    private const int RestPerWait = 20;
    private const int LongestRest = 300_000;

    /// <param name="through">The query reads nothing after this position.</param>
    public List<T> Rows<T>(long through, string sql, Func<NpgsqlDataReader, T> map, params object[] values) =>
        FromReplica(through, connection => connection.Rows(sql, map, values)) ?? primary.Rows(sql, map, values);

    private List<T>? FromReplica<T>(long through, Func<NpgsqlConnection, List<T>> query)
    {
        if (replica is null || Environment.TickCount64 < replica.RestsUntil)
            return null;
        if (primary.Rows(EventRows.HeadAt, row => row.GetValue(1), ledger, through) is not [string hash])
            return null;
        var started = Environment.TickCount64;
        try
        {
            // By the chain, two logs that have one hash at a position are the same up to there.
            return replica.AtOneMoment(connection =>
                connection.Rows(EventRows.HeadAt, row => row.GetValue(1), ledger, through).Contains(hash)
                    ? query(connection)
                    : null
            );
        }
        catch (StoreException)
        {
            // The longer it takes to fail, the less often it is tried.
            var now = Environment.TickCount64;
            replica.RestsUntil = now + Math.Min(RestPerWait * (now - started + 1), LongestRest);
            return null;
        }
    }
}
