using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>Finds what has been added to the schema that can give one role, or one query, other rows than another.</summary>
internal static class TableShape
{
    private const string Tables = """
        pg_class t JOIN pg_namespace s ON s.oid = t.relnamespace
        AND s.nspname = 'eventledger' AND t.relname IN ('mt_events', 'snapshots')
        """;

    private const string Types = "'{varchar,text,int8,int4,jsonb}'::regtype[]";

    /// <summary>Each query gives the names of what is wrong.</summary>
    private static readonly (string Query, Func<string, Problem> Problem)[] Checks =
    [
        ($"SELECT t.relname FROM {Tables} WHERE t.relkind <> 'r'", name =>
            new($"{name} is not a plain table", "Restore an export into a new database")
        ),
        ($"SELECT t.relname FROM {Tables} WHERE t.relrowsecurity", name =>
            new(
                $"the table {name} has row security, so another role may see other rows",
                $"Run ALTER TABLE eventledger.{name} DISABLE ROW LEVEL SECURITY"
            )
        ),
        ($"SELECT inhrelid::regclass FROM {Tables} JOIN pg_inherits ON inhparent = t.oid", name =>
            new($"the table {name} inherits from a table of the ledger, and so adds rows to it", "Drop that table")
        ),
        (
            $"""
            SELECT indexrelid::regclass FROM {Tables} JOIN pg_index ON indrelid = t.oid JOIN pg_class i ON i.oid = indexrelid
            WHERE indisvalid AND i.relname NOT IN ({string.Join(", ", TableIndex.All.Select(index => $"'{index.Name}'"))})
            AND substring(pg_get_indexdef(indexrelid) FROM ' USING .*') ~ '\m(stream_id|version|headers|ledger|position)\M'
            """,
            name => new($"queries may use the index {name}, which is not EventLedger's and cannot be checked", "Drop that index")
        ),
        (
            $"""
            SELECT oid::regoperator FROM pg_operator WHERE oprnamespace <> 'pg_catalog'::regnamespace
            AND oprname IN ('=', '<>', '<', '<=', '>', '->>') AND oprleft = ANY({Types}) AND oprright = ANY({Types})
            """,
            name => new($"the operator {name} can take the place of PostgreSQL's own in a query", "Drop that operator")
        ),
    ];

    public static Problem? Fault(NpgsqlConnection connection) =>
        Checks
            .SelectMany(check =>
                connection.Rows($"SELECT name::text FROM ({check.Query}) found (name)", row =>
                    check.Problem(UnreadableEventException.Printable(row.GetString(0)))
                )
            )
            .FirstOrDefault();
}
