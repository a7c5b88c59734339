using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>The schema that all the ledgers of a database share: Marten's tables, and a few beside them.</summary>
internal static class Schema
{
    public const string Name = "eventledger";

    private const int Version = 1;

    /// <summary>SQL that is true while the format is the one that this version reads.</summary>
    public static string IsCurrent { get; } = $"(SELECT max(version) FROM eventledger.format) = {Version.Plain()}";

    /// <summary>The bytes are not compressed: PostgreSQL's default method would slow every import and replay.</summary>
    private static string Additions =>
        $"""
            CREATE TABLE eventledger.format AS SELECT {Version.Plain()} AS version;
            ALTER TABLE eventledger.mt_events ALTER COLUMN bdata SET STORAGE EXTERNAL;
            CREATE INDEX events_but_ticks ON eventledger.mt_events (stream_id, version) WHERE {EventRows.NoTick};
            CREATE FUNCTION eventledger.refuse_change() RETURNS trigger LANGUAGE plpgsql AS
            $$ BEGIN RAISE EXCEPTION 'The log is append-only: an event cannot be changed or removed'; END $$;
            CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON eventledger.mt_events
            FOR EACH STATEMENT EXECUTE FUNCTION eventledger.refuse_change();
            CREATE TABLE eventledger.snapshots (
                ledger text NOT NULL,
                position bigint NOT NULL,
                family text COLLATE "C" NOT NULL,
                day date NOT NULL,
                hash text NOT NULL,
                code_version integer NOT NULL,
                state bytea NOT NULL,
                PRIMARY KEY (ledger, position, family)
            );
            ALTER TABLE eventledger.snapshots ALTER COLUMN state SET STORAGE EXTERNAL;
            """;

    /// <summary>False if the schema is missing or empty.</summary>
    /// <exception cref="NotALedgerException">It holds something else, or a newer format.</exception>
    public static bool IsIn(NpgsqlConnection connection, string server)
    {
        var tables = connection.Rows("SELECT tablename::text FROM pg_tables WHERE schemaname = 'eventledger'", row =>
            row.GetString(0)
        );
        if (tables.Count == 0)
            return false;
        var versions = tables.Contains("format")
            ? connection.Rows("SELECT version::integer FROM eventledger.format", row => row.GetInt32(0))
            : [];
        return versions switch
        {
            [Version] => true,
            [> Version and var newer] => throw new NotALedgerException(
                $"{server} holds ledgers of format {newer.Plain()}, and this version reads format {Version.Plain()}. "
                    + "Upgrade EventLedger."
            ),
            _ => throw new NotALedgerException(
                $"{server} has a schema named {Name} that holds no ledgers. It was left as it is. Use another database."
            ),
        };
    }

    public static void Create(Database database) => database.Write("schema", transaction =>
        {
            var connection = transaction.Connection!;
            if (IsIn(connection, database.Name))
                return false;
            connection.Execute(database.Stream.CreationScript());
            connection.Execute(Additions);
            connection.Execute(LevelsTable.Create);
            foreach (var view in LevelViews.All)
                connection.Execute(view.Create);
            return true;
        });
}
