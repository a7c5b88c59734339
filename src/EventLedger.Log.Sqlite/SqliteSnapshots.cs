namespace EventLedger.Log.Sqlite;

internal sealed class SqliteSnapshots(LedgerFile file) : ISnapshotStore
{
    /// <summary>A row that was edited to hold an impossible day or version is no snapshot.</summary>
    public IReadOnlyList<SnapshotKey> List() =>
        [
            .. file.Rows(
                    """
                    SELECT family, position, day, hash, code_version FROM snapshots ORDER BY position, family
                    """,
                    row =>
                    {
                        try
                        {
                            var day = Schema.Day(row.GetInt64(2));
                            return new SnapshotKey(row.GetString(0), row.GetInt64(1), day, row.GetString(3), row.GetInt32(4));
                        }
                        catch (Exception fault) when (fault is ArgumentException or OverflowException)
                        {
                            return null;
                        }
                    }
                )
                .OfType<SnapshotKey>(),
        ];

    public byte[]? Load(SnapshotKey key) =>
        file.Rows(
                """
                SELECT state FROM snapshots
                WHERE position = $1 AND family = $2 AND day = $3 AND hash = $4 AND code_version = $5
                """,
                row => (byte[])row.GetValue(0),
                Columns(key)
            )
            .FirstOrDefault();

    public void Save(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots)
    {
        try
        {
            if (file.Exists() && file.IsFreeToWrite())
                file.Write(() => Insert(snapshots));
        }
        catch (StoreException)
        {
            // Without these snapshots a later query is slower, and gives the same answer.
        }
    }

    public void Clear()
    {
        if (file.Exists())
            file.Execute("DELETE FROM snapshots");
    }

    private bool Insert(IEnumerable<(SnapshotKey Key, byte[] State)> snapshots)
    {
        foreach (var (key, state) in snapshots)
            file.Execute("INSERT OR REPLACE INTO snapshots VALUES ($1, $2, $3, $4, $5, $6)", [.. Columns(key), state]);
        return true;
    }

    private static object[] Columns(SnapshotKey key) =>
        [key.Position, key.Family, Schema.Number(key.Day), key.Hash, key.CodeVersion];
}
