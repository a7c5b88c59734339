using EventLedger.Log.Marten;
using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Log.Tests;

public sealed class PostgresFailureTests
{
    [Theory]
    [InlineData("postgresql://user:s3cret@127.0.0.1/db?ledger=x", "PGPASSWORD")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=x&password=s3cret", "PGPASSWORD")]
    [InlineData("postgresql://user:s3cret/@127.0.0.1/db?ledger=x", "not a PostgreSQL URL")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=x&pwd=s3cret", "unknown")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=x&ledger=y", "repeated")]
    [InlineData("postgresql://user@127.0.0.1/db", "no ledger")]
    [InlineData("postgresql://user@127.0.0.1?ledger=x", "no database")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=a%27b", "name is not valid")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=x&sslmode=maybe", "verify-full")]
    [InlineData("postgresql://user@127.0.0.1/db?ledger=x&replica=user:s3cret@127.0.0.1", "replica=host:port")]
    public void A_bad_url_is_refused_without_being_quoted(string url, string text)
    {
        var refusal = MartenEventStore.Open(url).Refusal?.ToString();

        Assert.Contains(text, refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_crash_loses_the_command_in_flight_and_no_other_and_the_store_carries_on()
    {
        using var cluster = PostgresCluster.Create();
        var store = MartenEventStore.Open(cluster.Url + "?ledger=x").Value.WithHistory();
        var source = new MemoryEventStore().WithHistory();
        source.Commit([.. Enumerable.Range(0, 1500).Select(Closes)]);

        var crashed = Assert.Throws<StoreException>(() =>
            store.TryAppend(LogHead.At(source.All()[4]), source.Read(5, 1505).Select(CrashAt1400))
        );
        Assert.EndsWith("Nothing was written.", crashed.Message, StringComparison.Ordinal);
        Assert.Contains("cannot be reached", Assert.Throws<StoreException>(store.Head).Message, StringComparison.Ordinal);

        cluster.Start();
        Assert.Equal(5, store.Head().Position);
        // This time the pool holds a connection that died unseen.
        cluster.Stop();
        cluster.Start();
        Assert.True(store.TryAppend(LogHead.At(source.All()[4]), source.Read(5, 1505)));
        Assert.Equal(LogAudit.Check(source, 1505), LogAudit.Check(store, 1505));

        StoredEvent CrashAt1400(StoredEvent stored)
        {
            if (stored.Position == 1400)
                cluster.Stop();
            return stored;
        }
    }

    [Fact]
    public void A_replica_serves_what_it_has_and_the_primary_the_rest()
    {
        using var primary = PostgresCluster.Create();
        MartenEventStore.Open(primary.Url + "?ledger=x").Value.WithHistory();
        using var replica = primary.CreateReplica();
        var url = $"{primary.Url}?ledger=x&replica=127.0.0.1:{replica.Port.Plain()}";
        var store = MartenEventStore.Open(url).Value;
        Query(replica.Url, "SELECT pg_wal_replay_pause()");

        store.Commit(Note("new"));
        Assert.Equal(6, store.All().Count);
        var refused = Assert.Throws<StoreException>(() =>
            MartenEventStore.Open(replica.Url + "?ledger=x").Value.Commit(Note("no"))
        );
        Assert.Contains("read-only", refused.Message, StringComparison.Ordinal);

        // With the primary down, only the replica can answer.
        primary.Stop();
        Assert.Equal(5, store.Read(0, 5).Count());
        primary.Start();
        replica.Stop();
        Assert.Equal(5, store.Read(0, 5).Count());
    }

    [Fact]
    public void A_replica_that_holds_another_log_is_not_read()
    {
        using PostgresCluster primary = PostgresCluster.Create(),
            stranger = PostgresCluster.Create();
        MartenEventStore.Open(primary.Url + "?ledger=x").Value.Commit(Note("ours"));
        MartenEventStore.Open(stranger.Url + "?ledger=x").Value.Commit(Note("theirs"));

        var store = MartenEventStore.Open($"{primary.Url}?ledger=x&replica=127.0.0.1:{stranger.Port.Plain()}").Value;

        Assert.Equal(Note("ours"), EventLog.Open(store).Read(1));
    }
}
