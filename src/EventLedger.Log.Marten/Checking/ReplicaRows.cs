namespace EventLedger.Log.Marten;

/// <summary>Compares a replica's events with the primary's. Each server hashes its own rows, so no event crosses the network.</summary>
internal sealed class ReplicaRows(Database primary, Database replica, string ledger)
{
    private const int PositionsPerQuery = 2048;

    private const string Digests = """
        SELECT version, headers->>'hash' AS hash,
            sha256(int8send(version) || sha256(coalesce(bdata, '')) || convert_to(coalesce(headers::text, ''), 'UTF8')) AS digest
        FROM eventledger.mt_events WHERE stream_id = $1 AND version > $2 AND version <= $3
        """;

    /// <summary>
    /// Null if they agree wherever a query would read the replica. One that lags, or has gone another way since the primary was
    /// restored, has the primary's hash at no later position, and so is not read there.
    /// </summary>
    public long? FirstDifference(long through)
    {
        var last = Math.Min(through, replica.Rows(EventRows.Last(), row => row.GetInt64(0), ledger).FirstOrDefault());
        long? first = null;
        for (var after = 0L; after < last; after += PositionsPerQuery)
        {
            object[] range = [ledger, after, Math.Min(after + PositionsPerQuery, last)];
            if (first is null && Whole(primary, range).SequenceEqual(Whole(replica, range)))
                continue;
            foreach (var (ours, theirs) in Each(primary, range).Zip(Each(replica, range)))
            {
                first ??= ours == theirs ? null : ours.Position;
                if (first is not null && ours.Hash == theirs.Hash)
                    return first;
            }
        }
        return null;
    }

    private static List<string> Whole(Database server, object[] range) =>
        server.Rows(
            $"SELECT encode(sha256(coalesce(string_agg(digest, '' ORDER BY version), '')), 'hex') FROM ({Digests}) rows",
            row => row.GetString(0),
            range
        );

    private static List<(long Position, string Hash, string Digest)> Each(Database server, object[] range) =>
        server.Rows(
            $"SELECT version, coalesce(hash, ''), encode(digest, 'hex') FROM ({Digests}) rows ORDER BY version",
            row => (row.GetInt64(0), row.GetString(1), row.GetString(2)),
            range
        );
}
