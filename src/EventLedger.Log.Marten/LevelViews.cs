namespace EventLedger.Log.Marten;

internal sealed record View(string Name, string Query)
{
    public string Create => $"CREATE OR REPLACE VIEW eventledger.{Name} AS {Query}";

    /// <summary>The server rewrites a view's text, so it is compared by its plan, which costs nothing and needs no right to write.</summary>
    public bool IsIntact(Database database)
    {
        List<string> Plan(string source) =>
            database.Rows($"EXPLAIN (VERBOSE, COSTS OFF) SELECT * FROM {source}", row => row.GetString(0));

        // Fresh statistics can change the plan between the two calls, but hardly twice running.
        bool Agrees() => Plan($"eventledger.{Name}").SequenceEqual(Plan($"({Query}) {Name}"));

        return LevelsTable.Has(database, Name) && (Agrees() || Agrees());
    }
}

/// <summary>What a BI tool usually wants of the table of every published version.</summary>
internal static class LevelViews
{
    private const string Official = """
        SELECT DISTINCT ON (ledger, index_code, date)
            ledger, index_code, date, level, net, gross, divisor, family, position, restatement, recorded_at
        FROM eventledger.level_versions ORDER BY ledger, index_code, date, position DESC
        """;

    private const string DivisorChanges = $"""
        SELECT * FROM (
            SELECT ledger, index_code, date,
                lag(divisor) OVER (PARTITION BY ledger, index_code ORDER BY date) AS previous_divisor, divisor, position
            FROM ({Official}) official
        ) days WHERE divisor <> previous_divisor
        """;

    public static IReadOnlyList<View> All { get; } = [new("levels", Official), new("divisor_changes", DivisorChanges)];
}
