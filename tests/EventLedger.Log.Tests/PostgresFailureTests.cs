using EventLedger.Log.Marten;
using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Log.Tests;

public sealed class PostgresFailureTests(PostgresServer server)
{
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
    public void A_store_notices_a_backup_that_has_no_schema_or_a_newer_format()
    {
        var url = server.NewDatabase() + "?ledger=x";
        var store = MartenEventStore.Open(url).Value.WithHistory();

        Query(url, "DROP SCHEMA eventledger CASCADE");
        Assert.Equal(LogHead.Empty, store.Head());
        Assert.Equal(5, store.WithHistory().Head().Position);

        Query(url, "UPDATE eventledger.format SET version = 2");
        Assert.Throws<NotALedgerException>(store.Head);
    }

    [Fact]
    public void A_snapshot_is_not_saved_while_its_table_is_locked()
    {
        var url = server.NewDatabase() + "?ledger=x";
        var store = MartenEventStore.Open(url).Value.WithHistory();
        // Were the save to wait, this would end the lock's holder, and the snapshot would be saved after all.
        using var holder = Connect(url);
        using var locking = new Npgsql.NpgsqlCommand(
            "SET idle_in_transaction_session_timeout = '20s'; BEGIN; LOCK eventledger.snapshots IN SHARE MODE",
            holder
        );
        locking.ExecuteNonQuery();

        store.Snapshots.Save([(new("TOP", 1, Day, "ab", 1), [1])]);

        Assert.Empty(store.Snapshots.List());
    }
}
