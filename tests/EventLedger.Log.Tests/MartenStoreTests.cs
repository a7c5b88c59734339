using EventLedger.Log.Marten;
using EventLedger.Testing;
using Npgsql;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Log.Tests;

public sealed class MartenStoreTests(PostgresServer server) : StoreConformance
{
    private string? url;

    private string Url => url ??= server.NewLedger();

    private string Name => Url.Split('=')[1];

    protected override IEventStore Connect() => MartenEventStore.Open(Url).Value;

    [Fact]
    public void Ledgers_in_one_database_are_independent()
    {
        var (first, second) = (Open().WithHistory(), MartenEventStore.Open(server.NewLedger()).Value);
        first.Snapshots.Save([(new("TOP", 1, Day, "ab", 1), [1])]);

        second.Commit(Levels(0, 5));
        second.Snapshots.Clear();

        Assert.Equal(1, ((IReadModels)second).Rebuild());
        Assert.Equal([5, 1], [first.Head().Position, second.Head().Position]);
        Assert.Single(first.Snapshots.List());
        Assert.Null(((IReadModels)first).Check(5));
    }

    [Fact]
    public async Task Writers_may_race_to_make_the_schema_which_a_reader_does_not_make()
    {
        var database = server.NewDatabase();
        var stores = Enumerable.Range(0, 3).Select(n => MartenEventStore.Open($"{database}?ledger={n.Plain()}").Value).ToList();
        Assert.Empty(stores[0].All());
        Assert.Empty(Query(database, "SELECT 1 FROM pg_namespace WHERE nspname = 'eventledger'"));

        await Task.WhenAll(stores.Select(store => Task.Run(store.WithHistory)));

        Assert.All(stores, store => Assert.Equal(5, store.Head().Position));
    }

    [Theory]
    [InlineData("UPDATE eventledger.mt_events SET bdata = 'x'")]
    [InlineData("DELETE FROM eventledger.mt_events")]
    [InlineData("DELETE FROM eventledger.mt_streams")]
    [InlineData("TRUNCATE eventledger.mt_streams CASCADE")]
    public void Triggers_refuse_any_change(string sql)
    {
        var store = Open().WithHistory();

        Assert.Contains("append-only", Assert.Throws<PostgresException>(() => Query(Url, sql)).Message, StringComparison.Ordinal);
        Assert.Equal(5, store.All().Count);
    }

    [Theory]
    [InlineData("bdata = bdata || ' '", "its hash")]
    [InlineData("version = 9", "missing")]
    [InlineData("""headers = headers || '{"day":"2024-03-16"}'""", "another day")]
    [InlineData("""headers = headers || '{"day":"soon"}'""", "damaged")]
    [InlineData("headers = NULL", "damaged")]
    public void Without_the_triggers_an_audit_finds_the_change(string change, string text)
    {
        var store = Open().WithHistory();

        WithoutTriggers($"UPDATE eventledger.mt_events SET {change} WHERE stream_id = '{Name}' AND version = 2");

        Assert.Equal(2, store.Audit()?.Position);
        Assert.Contains(text, store.Audit()!.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_ledger_that_lost_its_last_commands_takes_no_more(int kept)
    {
        var store = Open().WithHistory();
        WithoutTriggers($"DELETE FROM eventledger.mt_events WHERE stream_id = '{Name}' AND version > {kept.Plain()}");

        var fault = Assert.Throws<StoreException>(() => store.Commit(Note("next")));

        Assert.Contains("once held more events", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_views_show_the_latest_version_of_each_level_and_the_days_on_which_its_divisor_moved()
    {
        var store = Open().WithHistory();
        store.Commit(Levels(4, 1002.50m, 19.6m));
        store.Commit(
            new LevelsRestated("TOP", ["TOP"], Day.PlusDays(3), Day.PlusDays(4)),
            Levels(3, 994.90m, 19.6m, 7),
            Levels(4, 1002.5m, 19.6m, 7)
        );

        Assert.Equal(
            ["2024-03-15|1000|", "2024-03-18|994.90|7", "2024-03-19|1002.5|7"],
            Query(Url, $"SELECT date, level, restatement FROM eventledger.levels WHERE ledger = '{Name}' ORDER BY date")
        );
        Assert.Equal(
            ["TOP|2024-03-18|20|19.6"],
            Query(
                Url,
                $"SELECT index_code, date, previous_divisor, divisor FROM eventledger.divisor_changes WHERE ledger = '{Name}'"
            )
        );
        Assert.Equal(["5"], Query(Url, $"SELECT count(*) FROM eventledger.level_versions WHERE ledger = '{Name}'"));
    }

    [Fact]
    public void A_retracted_level_leaves_the_views_until_its_day_is_closed_again()
    {
        var store = Open().WithHistory();
        var models = (IReadModels)store;
        var levels = $"SELECT date, level FROM eventledger.levels WHERE ledger = '{Name}' ORDER BY date";
        store.Commit(Levels(4, 1002.5m, 19.6m), new LevelsRetracted("TOP", Day.PlusDays(3), Day.PlusDays(4), []));
        Assert.Equal(["2024-03-15|1000"], Query(Url, levels));
        Assert.Null(models.Check(5));

        store.Commit(Levels(3, 990, 20));

        Assert.Null(models.Check(8));
        Assert.Equal(2, models.Rebuild());
        Assert.Equal(["2024-03-15|1000", "2024-03-18|990"], Query(Url, levels));
    }

    [Theory]
    [InlineData("UPDATE eventledger.level_versions SET level = 1001.6 WHERE position = 5", 5)]
    [InlineData("UPDATE eventledger.level_versions SET level = level + 1e-40 WHERE position = 5", 5)]
    [InlineData("UPDATE eventledger.level_versions SET net = 'NaN'", 4)]
    [InlineData("DELETE FROM eventledger.level_versions WHERE position = 4", 4)]
    [InlineData("INSERT INTO eventledger.level_versions VALUES ('x', 2, 'TOP', 'TOP', now(), 1, 1, 1, 1, 1, now())", 2)]
    [InlineData("INSERT INTO eventledger.level_versions VALUES ('x', 9, 'TOP', 'TOP', now(), 1, 1, 1, 1, 1, now())", 9)]
    [InlineData("DROP TABLE eventledger.level_versions CASCADE", 0)]
    [InlineData("DROP VIEW eventledger.levels; CREATE VIEW eventledger.levels AS TABLE eventledger.level_versions", 0)]
    public void A_changed_read_model_is_found_and_rebuilt(string sql, long position)
    {
        url = server.NewDatabase() + "?ledger=x";
        var models = (IReadModels)Open().WithHistory();
        Assert.Null(models.Check(5));

        Query(Url, sql);

        Assert.Equal(position, models.Check(5)?.Position);
        Assert.Equal(2, models.Rebuild());
        Assert.Null(models.Check(5));
    }

    [Theory]
    [InlineData("CREATE TABLE eventledger.notes (id int)", "holds no ledgers")]
    [InlineData("CREATE TABLE eventledger.format AS SELECT 2 AS version", "format 2")]
    public void A_schema_that_is_anothers_or_newer_is_refused(string sql, string text)
    {
        url = server.NewDatabase() + "?ledger=x";
        Query(Url, "CREATE SCHEMA eventledger; " + sql);

        Assert.Contains(text, Assert.Throws<NotALedgerException>(Open().WithHistory).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_missing_database_is_named()
    {
        url = server.NewDatabase() + "_not?ledger=x";

        Assert.Contains("_not does not exist", Assert.Throws<StoreException>(Open().Head).Message, StringComparison.Ordinal);
    }

    private void WithoutTriggers(string sql) => Query(Url, "SET session_replication_role = replica; " + sql);
}
