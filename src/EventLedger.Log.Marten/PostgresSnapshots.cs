using Npgsql;

namespace EventLedger.Log.Marten;

internal sealed class PostgresSnapshots(Database database, string ledger) : ISnapshotStore
{
    /// <summary>A row that was edited to hold an impossible day is no snapshot.</summary>
    public IReadOnlyList<SnapshotKey> List() =>
        database.Rows(
            """
            SELECT DISTINCT ON (position, family) family, position, day, hash, code_version FROM eventledger.snapshots
            WHERE ledger = $1 AND day BETWEEN '0001-01-01' AND '9999-12-31' ORDER BY position, family
            """,
            row => new SnapshotKey(
                row.GetString(0),
                row.GetInt64(1),
                LocalDate.FromDateOnly(row.GetFieldValue<DateOnly>(2)),
                row.GetString(3),
                row.GetInt32(4)
            ),
            ledger
        );

    public byte[]? Load(SnapshotKey key) =>
        database
            .Rows(
                """
                SELECT state FROM eventledger.snapshots
                WHERE (ledger, position, family, day, hash, code_version) = ($1, $2, $3, $4, $5, $6)
                """,
                row => row.GetFieldValue<byte[]>(0),
                Columns(key)
            )
            .FirstOrDefault();

    public void Save(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots)
    {
        try
        {
            if (database.HasSchema())
                database.Write(Lock, transaction => Insert(transaction.Connection!, snapshots), wait: false);
        }
        catch (StoreException)
        {
            // Without these snapshots a later query is slower, and gives the same answer.
        }
    }

    public void Clear()
    {
        if (!database.HasSchema())
            return;
        database.Write(Lock, transaction =>
        {
            transaction.Connection!.Execute("DELETE FROM eventledger.snapshots WHERE ledger = $1", ledger);
            return true;
        });
    }

    private string Lock => "snapshots " + ledger;

    private bool Insert(NpgsqlConnection connection, IEnumerable<(SnapshotKey Key, byte[] State)> snapshots)
    {
        foreach (var (key, state) in snapshots)
        {
            connection.Execute(
                """
                INSERT INTO eventledger.snapshots VALUES ($1, $2, $3, $4, $5, $6, $7)
                ON CONFLICT (ledger, position, family) DO UPDATE SET (day, hash, code_version, state) = ($4, $5, $6, $7)
                """,
                [.. Columns(key), state]
            );
        }
        return true;
    }

    private object[] Columns(SnapshotKey key) =>
        [ledger, key.Position, key.Family, key.Day.ToDateOnly(), key.Hash, key.CodeVersion];
}
