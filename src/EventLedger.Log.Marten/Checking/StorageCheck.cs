using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Checks that no query can see other events than a read of the whole log does, on the primary or on the replica. It only reads,
/// and looks at each server at one moment, so others may write meanwhile.
/// </summary>
internal sealed class StorageCheck(Database primary, Database? replica, string ledger)
{
    public Problem? Fault(long through) =>
        primary.AtOneMoment(connection => FaultIn(connection, through, TableIndex.All)) is { } fault
            ? fault with
            {
                Fault = $"In {primary.Name}, {fault.Fault}",
            }
        : replica is null ? null
        : OfReplica(replica, through);

    /// <summary>Only a faulty index is made again, as that takes the tables' owner and holds up the database's other ledgers.</summary>
    public void Reindex()
    {
        var faulty = primary.AtOneMoment(connection =>
            OfTables(connection, through: 0, out var head) is null
                ? TableIndex.All.Where(index => index.Fault(connection, ledger, head) is not null).ToList()
                : null
        );
        foreach (var index in faulty ?? [])
            primary.Write("schema", transaction =>
            {
                index.Remake(transaction.Connection!);
                return true;
            });
    }

    private Problem? OfReplica(Database copy, long through)
    {
        try
        {
            // Only events are read from a replica.
            var indexes = TableIndex.All.Where(index => index.IsOfEvents);
            var fault = copy.AtOneMoment(connection => FaultIn(connection, through: 0, indexes))?.Fault;
            if (fault is null && new ReplicaRows(primary, copy, ledger).FirstDifference(through) is { } position)
                fault =
                    $"event {position.Plain()} differs from the primary's, although the log has the primary's hash there or later";
            return fault is null
                ? null
                : new(
                    $"In the replica, {copy.Name}, {fault}",
                    "Run verify without replica= in the URL. If the primary passes, let the replica catch up or copy it anew"
                );
        }
        catch (StoreException failure)
        {
            // The replay may have read the replica, and then only this comparison vouches for the primary.
            throw new StoreException(
                $"The replica could not be compared with the primary. {failure.Message} "
                    + "To check the primary alone, leave replica= out of the URL.",
                failure
            );
        }
    }

    private Problem? FaultIn(NpgsqlConnection connection, long through, IEnumerable<TableIndex> indexes) =>
        OfTables(connection, through, out var head)
        ?? indexes.Select(index => index.Fault(connection, ledger, head)).FirstOrDefault(fault => fault is not null);

    private Problem? OfTables(NpgsqlConnection connection, long through, out long head)
    {
        head = 0;
        connection.Execute(TableIndex.Settings);
        return TableShape.Fault(connection) ?? Positions(connection, through, out head);
    }

    /// <summary>The table itself, read with no index, must hold each position from 1 to its last once.</summary>
    private Problem? Positions(NpgsqlConnection connection, long through, out long head)
    {
        TableIndex.UseIndexes(connection, false);
        (head, var place, var version) = connection.RowsWithoutLimit(
            """
            SELECT count(*), min(place) FILTER (WHERE version IS DISTINCT FROM place), min(version) FILTER (WHERE version < place)
            FROM (
                SELECT version::bigint, row_number() OVER (ORDER BY version) AS place FROM eventledger.mt_events WHERE stream_id = $1
            ) numbered
            """,
            row => (row.GetInt64(0), row.GetFieldValue<long?>(1), row.GetFieldValue<long?>(2)),
            ledger
        )[0];
        var fault =
            version < 1 ? $"the log has a row at position {version.Value.Plain()}"
            : version < place ? $"the log has two rows at position {version.Value.Plain()}"
            : place is not null || head < through ? $"event {(place ?? head + 1).Plain()} is missing from the log"
            : null;
        return fault is null ? null : new(fault, "Restore the ledger from an export or a backup that verifies");
    }
}
