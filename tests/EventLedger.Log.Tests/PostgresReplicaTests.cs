using EventLedger.Log.Marten;
using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Log.Tests;

public sealed class PostgresReplicaTests : IDisposable
{
    private const string Forge = "SET session_replication_role = replica; UPDATE eventledger.mt_events SET";

    private readonly PostgresCluster primary = PostgresCluster.Create();

    private string Url => primary.Url + "?ledger=x";

    public void Dispose() => primary.Dispose();

    [Fact]
    public async Task A_replica_serves_what_it_has_and_the_primary_the_rest()
    {
        MartenEventStore.Open(Url).Value.WithHistory();
        using var replica = primary.CreateReplica();
        var store = MartenEventStore.Open($"{Url}&replica={replica.Address}").Value;
        Query(replica.Url, "SELECT pg_wal_replay_pause()");

        store.Commit(Note("new"));
        Assert.Equal(6, store.All().Count);
        Assert.Null(store.CheckStorage(6));
        var refused = Assert.Throws<StoreException>(() =>
            MartenEventStore.Open(replica.Url + "?ledger=x").Value.Commit(Note("no"))
        );
        Assert.Contains("read-only", refused.Message, StringComparison.Ordinal);

        replica.Stop();
        Assert.Equal(5, store.Read(0, 5).Count());
        Assert.Contains(
            "leave replica= out",
            Assert.Throws<StoreException>(() => store.CheckStorage(6)).Message,
            StringComparison.Ordinal
        );

        // Once it is back it is read again. Only the replica has the first event as it was.
        replica.Start();
        Query(replica.Url, "SELECT pg_wal_replay_pause()");
        Query(Url, $"{Forge} bdata = '' WHERE version = 1");
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (store.Read(0, 5).First().Bytes.Length == 0)
            await Task.Delay(20, deadline.Token);
        Assert.Null(LogAudit.Check(store, 5).Fault);
        Assert.Contains("event 1 differs", store.CheckStorage(6)?.Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void A_replica_is_read_only_where_the_primary_has_its_events_now_and_is_checked_there()
    {
        MartenEventStore.Open(Url).Value.WithHistory();
        var restore = primary.Backup();
        MartenEventStore.Open(Url).Value.Commit(Note("lost"), Note("lost too"));
        using var replica = primary.CreateReplica();
        replica.Promote();
        var store = MartenEventStore.Open($"{Url}&replica={replica.Address}").Value;
        Assert.Equal(7, store.Read(0, 7).Count());
        var lost = store.Head();

        restore();
        Assert.Equal(5, store.Read(0, 7).Count());
        Assert.False(store.Confirm(lost));
        store.Commit(Note("kept"));
        Assert.Equal(Note("kept"), EventLog.Open(store).Read(6));
        Assert.Equal(MerkleTree.Root(MartenEventStore.Open(Url).Value, 6), MerkleTree.Root(store, 6));
        Assert.Null(store.CheckStorage(6));

        Query(replica.Url, BehindIndex("events_but_ticks", Rewritten("mt_events", "version = 4")));
        Assert.Contains($"{replica.Address}/postgres, the index", store.CheckStorage(6)?.Fault, StringComparison.Ordinal);
        Query(
            replica.Url,
            $$"""REINDEX INDEX eventledger.events_but_ticks; {{Forge}} headers = headers || '{"subject":"x"}' WHERE version = 4"""
        );
        Assert.Contains("event 4 differs", store.CheckStorage(6)?.Fault, StringComparison.Ordinal);
    }
}
