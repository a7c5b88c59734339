using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>An index that queries use. It is compared with its table by steering the planner, which any role may do.</summary>
/// <param name="Columns">The ledger's column, then the position's, then any other, as PostgreSQL spells them.</param>
/// <param name="Predicate">Which rows it holds, if not all.</param>
internal sealed record TableIndex(string Name, string Table, string[] Columns, string? Predicate = null)
{
    /// <summary>
    /// With pages free and operators dear, a partial index wins wherever it fits, as it spares the test of its predicate. An
    /// index-only scan would not show which row an entry leads to.
    /// </summary>
    public const string Settings = """
        SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL quote_all_identifiers = off;
        SET LOCAL enable_indexonlyscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL enable_incremental_sort = off;
        SET LOCAL random_page_cost = 0; SET LOCAL seq_page_cost = 0; SET LOCAL cpu_operator_cost = 0.01
        """;

    private const string Remedy =
        "Run rebuild as the owner of the tables, then restart the servers, which remember what they read";
    private const int PredicateWeight = 100;

    public static IReadOnlyList<TableIndex> All { get; } =
    [
        new("pk_mt_events_stream_and_version", "mt_events", ["stream_id", "version"]),
        new("events_but_ticks", "mt_events", ["stream_id", "version"], $"((headers ->> 'type'::text) <> '{Ticks.Type}'::text)"),
        new("snapshots_pkey", "snapshots", ["ledger", "\"position\"", "family"]),
        new("level_versions_pkey", "level_versions", ["ledger", "\"position\"", "index_code"]),
    ];

    public bool IsOfEvents => Table == "mt_events";

    private string Keys => string.Join(", ", Columns);

    private string Definition =>
        Predicate is null
            ? $"CREATE UNIQUE INDEX {Name} ON eventledger.{Table} USING btree ({Keys})"
            : $"CREATE INDEX {Name} ON eventledger.{Table} USING btree ({Keys}) WHERE {Predicate}";

    private string Holds => $"{Columns[0]} = $1 AND {Predicate ?? "true"}";

    private string Rows => $"ONLY eventledger.{Table} WHERE {Holds}{Weight}";

    /// <summary>The predicate implies it, so it costs the partial index nothing, and any other plan much for each row.</summary>
    private string Weight =>
        Predicate is null
            ? ""
            : $" AND ({Predicate} OR {string.Concat(Enumerable.Repeat("md5(", PredicateWeight))}type{new string(')', PredicateWeight)} IS NULL)";

    /// <summary>
    /// Walks the index, and looks each row up again by its own key. It counts the entries, and the rows that belong there, come
    /// in order and are found. Both must be the table's count.
    /// </summary>
    private string Walk =>
        $"""
            SELECT count(*), count(DISTINCT tid) FILTER (WHERE belongs AND ordered AND found) FROM (
                SELECT tid, belongs, {Columns[1]} >= lag({Columns[1]}, 1, {Columns[1]}) OVER () AS ordered, tid = (
                    SELECT ctid FROM {Rows} AND {string.Join(
                " AND ",
                Columns[1..].Select(column => $"{column} = listed.{column}")
            )}
                    LIMIT 1
                ) AS found
                FROM (SELECT ctid AS tid, {Holds} AS belongs, {Keys} FROM {Rows} ORDER BY {Keys} OFFSET 0) listed
            ) walked
            """;

    public static void UseIndexes(NpgsqlConnection connection, bool use) =>
        connection.Execute(
            "SELECT set_config('enable_indexscan', $1, true), set_config('enable_seqscan', $2, true)",
            use ? "on" : "off",
            use ? "off" : "on"
        );

    /// <param name="head">The table's last position.</param>
    public Problem? Fault(NpgsqlConnection connection, string ledger, long head)
    {
        // A cache that has lost its table or its index misleads no query.
        if (!IsAsMade(connection, "indisvalid AND indisready"))
            return IsOfEvents || Exists(connection) ? new($"the index {Name} is missing, switched off or changed", Remedy) : null;
        UseIndexes(connection, false);
        var rows = connection.RowsWithoutLimit($"SELECT count(*) FROM {Rows}", row => row.GetInt64(0), ledger)[0];
        UseIndexes(connection, true);
        if (IsOfEvents && !IsWalked(connection, ledger))
            return new($"the index {Name} cannot be checked, because the planner avoids it", Remedy);
        var (entries, sound) = connection.RowsWithoutLimit(Walk, row => (row.GetInt64(0), row.GetInt64(1)), ledger)[0];
        // The head is found by walking backwards.
        var agrees =
            (entries, sound) == (rows, rows)
            && (!IsOfEvents || connection.Rows(EventRows.Last(), row => row.GetInt64(0), ledger).FirstOrDefault() == head);
        return agrees
            ? null
            : new(
                $"the index {Name} disagrees with the table {Table}: it has {entries.Plain()} entries for {rows.Plain()} rows, "
                    + $"and {sound.Plain()} of them are right",
                Remedy
            );
    }

    /// <summary>A cache loses its double rows first. The log loses nothing.</summary>
    public void Remake(NpgsqlConnection connection)
    {
        connection.Execute(Settings);
        UseIndexes(connection, false);
        var doubles = $"""
            DELETE FROM ONLY eventledger.{Table} WHERE ctid IN (
                SELECT unnest((array_agg(ctid))[2:]) FROM ONLY eventledger.{Table} GROUP BY {Keys}
            )
            """;
        var remake =
            IsAsMade(connection, "true") ? $"REINDEX INDEX eventledger.{Name}"
            : IsOfEvents ? $"DROP INDEX IF EXISTS eventledger.{Name}; {Definition}"
            : $"ALTER TABLE eventledger.{Table} DROP CONSTRAINT IF EXISTS {Name}; DROP INDEX IF EXISTS eventledger.{Name}; "
                + $"ALTER TABLE eventledger.{Table} ADD CONSTRAINT {Name} PRIMARY KEY ({Keys})";
        try
        {
            connection.RowsWithoutLimit(IsOfEvents ? remake : $"{doubles}; {remake}", _ => true);
        }
        catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.UniqueViolation)
        {
            throw new StoreException(
                $"The index {Name} cannot be made again: another ledger in the database has two rows at one position. "
                    + "Restore an export into a new database.",
                fault
            );
        }
    }

    private bool Exists(NpgsqlConnection connection) =>
        connection.Rows("SELECT to_regclass($1) IS NOT NULL", row => row.GetBoolean(0), "eventledger." + Name)[0];

    private bool IsAsMade(NpgsqlConnection connection, string state) =>
        connection
            .Rows(
                // Storage options, such as a fill factor, change no answer.
                $"""
                SELECT regexp_replace(pg_get_indexdef(indexrelid), ' WITH [(][^)]*[)]', '') FROM pg_index
                WHERE indexrelid = to_regclass($1) AND {state}
                """,
                row => row.GetString(0),
                "eventledger." + Name
            )
            .Contains(Definition);

    /// <summary>Whether both of the walk's scans go through this index.</summary>
    private bool IsWalked(NpgsqlConnection connection, string ledger) =>
        connection
            .Rows($"EXPLAIN (COSTS OFF) {Walk}", row => row.GetString(0), ledger)
            .Count(line => line.Contains($"Index Scan using {Name} on", StringComparison.Ordinal)) == 2;
}
