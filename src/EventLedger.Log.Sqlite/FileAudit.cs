namespace EventLedger.Log.Sqlite;

/// <summary>
/// Shows that a query finds the same rows whichever way SQLite takes to them. The audit of the log reads only the tables, and most
/// queries read an index.
/// </summary>
internal sealed class FileAudit(LedgerFile file, string path)
{
    private const string Restore = "Make a new ledger with 'export' and 'restore'";
    private const string Rebuild = "Run 'rebuild' to make the indexes again, and find out who changed the file";

    public Problem? Check() => file.Exists() ? Layout() ?? Integrity() ?? Surplus() : null;

    public void Reindex() =>
        file.Write(() =>
        {
            foreach (var (_, name, _) in Objects().Where(IsForeignPartialIndex).ToList())
                file.Execute($"DROP INDEX \"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
            file.Execute("REINDEX");
            return true;
        });

    private static bool IsAsMade(SchemaObject part) => Schema.Create.Contains(part.Sql + ";", StringComparison.Ordinal);

    /// <summary>SQLite's own check does not count the rows of a partial index.</summary>
    private bool IsForeignPartialIndex(SchemaObject part) =>
        part.Type == "index"
        && !IsAsMade(part)
        && Schema.Tables.Any(table =>
            file.Rows("SELECT 1 FROM pragma_index_list($1) WHERE partial AND name = $2", _ => true, table, part.Name).Any()
        );

    private List<SchemaObject> Objects() =>
        [
            .. file.Rows("SELECT type, name, sql FROM sqlite_schema WHERE sql IS NOT NULL", row => new SchemaObject(
                row.GetString(0),
                row.GetString(1),
                row.GetString(2)
            )),
        ];

    /// <summary>A view in a table's place could answer otherwise tomorrow.</summary>
    private Problem? Layout()
    {
        var objects = Objects();
        return Schema.Tables.FirstOrDefault(table => !objects.Exists(part => part.Name == table && IsAsMade(part))) is { } changed
                ? new($"The table {changed} of {path} is not laid out as EventLedger made it", Restore)
            : objects.Find(IsForeignPartialIndex) is { } index
                ? new(
                    $"{path} has a partial index, {UnreadableEventException.Printable(index.Name)}, which cannot be checked",
                    Rebuild
                )
            : null;
    }

    private Problem? Integrity() =>
        file.Rows("PRAGMA integrity_check(1)", row => row.GetString(0)).First() is not "ok" and var finding
            ? new(
                $"Queries cannot trust {path}, because its parts disagree ({UnreadableEventException.Printable(finding.ReplaceLineEndings(" "))})",
                $"{Rebuild}. If that does not help, restore a backup"
            )
            : null;

    /// <summary>Every row of the table has been found in the index, so an index of the same size holds nothing else.</summary>
    private Problem? Surplus() =>
        Objects().Exists(part => part.Name == "events_but_ticks")
        && file.Rows(
                $"""
                SELECT (SELECT count(*) FROM events INDEXED BY events_but_ticks WHERE {Schema.NoTick})
                    <> (SELECT count(*) FROM events NOT INDEXED WHERE {Schema.NoTick})
                """,
                row => row.GetBoolean(0)
            )
            .First()
            ? new($"Queries cannot trust {path}, because its index events_but_ticks holds rows that its table does not", Rebuild)
            : null;

    private sealed record SchemaObject(string Type, string Name, string Sql);
}
