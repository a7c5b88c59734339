using EventLedger.Log.Marten;
using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Log.Tests;

public sealed class PostgresStorageTests(PostgresServer server)
{
    private const string Whole = "pk_mt_events_stream_and_version";
    private const string Partial = "events_but_ticks";
    private const string Events = "eventledger.mt_events";
    private const string Copy = $"""
        SET session_replication_role = replica;
        INSERT INTO {Events} (seq_id, id, stream_id, data, bdata, type, headers, version)
        SELECT -1, id, stream_id, data, bdata, type, headers,
        """;

    private string? url;

    private string Url => url ??= server.NewDatabase() + "?ledger=x";

    public static TheoryData<string, string> ForgedIndexes =>
        new()
        {
            { Partial, BehindIndex(Partial, Rewritten("mt_events", "version = 4")) },
            { Whole, BehindIndex(Whole, Rewritten("mt_events", "version = 4")) },
            // The head itself is hidden.
            { Whole, BehindIndex(Whole, Rewritten("mt_events", "version = 7")) },
            // Every row has an entry, in order, but the keys were taken from another column.
            {
                Partial,
                $"""
                    SET session_replication_role = replica; UPDATE {Events} SET seq_id = version + 100;
                    UPDATE pg_index SET indkey = '3 1' WHERE indexrelid = 'eventledger.{Partial}'::regclass;
                    REINDEX INDEX eventledger.{Partial};
                    UPDATE pg_index SET indkey = '3 4' WHERE indexrelid = 'eventledger.{Partial}'::regclass
                    """
            },
            { Partial, $"UPDATE pg_index SET indisready = false WHERE indexrelid = 'eventledger.{Partial}'::regclass" },
            { Whole, $"DROP INDEX eventledger.{Whole}; CREATE INDEX {Whole} ON {Events} (stream_id, version) INCLUDE (headers)" },
            { "snapshots_pkey", BehindIndex("snapshots_pkey", "INSERT INTO eventledger.snapshots TABLE eventledger.snapshots") },
            { "level_versions_pkey", BehindIndex("level_versions_pkey", Rewritten("level_versions", "position = 5")) },
        };

    [Theory]
    [MemberData(nameof(ForgedIndexes))]
    public void An_index_that_disagrees_with_its_table_is_found_and_made_again(string index, string forgery)
    {
        var store = Filled();

        Query(Url, forgery);

        Assert.Contains($"the index {index} ", store.CheckStorage(store.Head().Position)?.Fault, StringComparison.Ordinal);
        store.Reindex();
        Assert.Null(store.CheckStorage(7));
        Assert.Equal(7, EventLog.Open(store).Headings().Count);
        Assert.Single(store.Snapshots.List());
    }

    [Theory]
    [InlineData($"{Copy} 0 FROM {Events} WHERE version = 1", "a row at position 0")]
    [InlineData($"{Copy} 20 FROM {Events} WHERE version = 1", "event 8 is missing")]
    [InlineData($"DROP INDEX eventledger.{Whole}; {Copy} 4 FROM {Events} WHERE version = 5", "two rows at position 4")]
    [InlineData($"ALTER TABLE {Events} ENABLE ROW LEVEL SECURITY", "mt_events has row security")]
    [InlineData($"CREATE TABLE more () INHERITS ({Events})", "more inherits")]
    [InlineData($"ALTER TABLE {Events} RENAME TO t; CREATE VIEW {Events} AS TABLE eventledger.t", "not a plain table")]
    [InlineData($"CREATE INDEX by_type ON {Events} ((headers->>'type'))", "eventledger.by_type")]
    [InlineData(
        "CREATE FUNCTION same(varchar, text) RETURNS bool RETURN true; CREATE OPERATOR = (leftarg = varchar, rightarg = text, function = same)",
        "the operator"
    )]
    public void What_no_index_can_mend_is_found_and_stays_found(string change, string text)
    {
        var store = Filled();

        Query(Url, change);

        Assert.Contains(text, store.CheckStorage(7)?.Fault, StringComparison.Ordinal);
        store.Reindex();
        Assert.Contains(text, store.CheckStorage(7)?.Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_in_quotes_finds_the_position_that_the_audit_vouches_for()
    {
        var store = Filled();

        Query(
            Url,
            $"SET session_replication_role = replica; UPDATE {Events} SET headers = headers || jsonb_build_object('recordedAt', headers->>'recordedAt')"
        );

        Assert.Null(store.Audit());
        Assert.Equal(3, store.PositionAt(Noon));
    }

    [Fact]
    public async Task A_role_that_can_only_read_gets_no_false_alarm_while_another_writes()
    {
        var writer = Filled();
        var role = $"reader_{Guid.NewGuid():N}";
        Query(
            Url,
            $"""
            CREATE ROLE {role} LOGIN; ALTER ROLE {role} SET default_transaction_read_only = on;
            GRANT USAGE ON SCHEMA eventledger TO {role}; GRANT SELECT ON ALL TABLES IN SCHEMA eventledger TO {role};
            CREATE INDEX by_time ON {Events} (timestamp); CREATE INDEX by_day ON eventledger.level_versions (ledger, date);
            ALTER INDEX eventledger.{Partial} SET (fillfactor = 10)
            """
        );
        var reader = MartenEventStore.Open($"{Url}&user={role}").Value;
        var writing = Task.Run(
            () =>
            {
                for (var day = 4; day < 44; day++)
                {
                    writer.Commit([.. Enumerable.Range(0, day % 2 * 50).Select(Tick), Levels(day, 1000)]);
                    // The plans must hold whatever the statistics say.
                    if (day % 10 == 0)
                        Query(Url, "ANALYZE");
                }
            },
            TestContext.Current.CancellationToken
        );

        do Assert.Null(reader.CheckStorage(reader.Head().Position));
        while (!writing.IsCompleted);
        await writing;
        Query(Url, $"DROP OWNED BY {role}; DROP ROLE {role}");
    }

    private static IntradayPublished Tick(int second) => new(Day, new LocalTime(9, 0).PlusSeconds(second), "", "-", []);

    /// <summary>Seven events, of which the sixth is a tick, and a snapshot.</summary>
    private IEventStore Filled()
    {
        var store = MartenEventStore.Open(Url).Value.WithHistory();
        store.Commit(Tick(0), Note("last"));
        store.Snapshots.Save([(new("TOP", 4, Day, "ab", 1), [1])]);
        Assert.Null(store.CheckStorage(7));
        return store;
    }
}
