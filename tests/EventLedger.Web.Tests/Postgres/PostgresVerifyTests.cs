using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Web.Tests;

public sealed class PostgresVerifyTests(PostgresServer postgres)
{
    [Fact]
    public async Task An_index_that_hides_a_revocation_fails_verify_and_rebuild_mends_it()
    {
        using var desk = Launched(ledger: $"{postgres.NewDatabase()}?ledger=team");
        await using var site = await Site.On(desk);
        var leaver = site.As("operator");
        var live =
            $"live --trades '{desk.Write("trades.csv", $"time,instrument,price\n{Tuesday}T09:00:01,A,102\n{Tuesday}T09:00:31,A,104")}'";
        desk.Run($"{live} --until 09:00:15");
        desk.Run("access revoke operator");
        var revoked = desk.Position;
        // To a query, the gap in the index looks like a part of the run of ticks around it.
        desk.Run($"{live} --until 09:00:45");
        var checkpoint = desk.Write("checkpoint.txt", desk.Run("checkpoint").Output.TrimEnd('\n'));
        Query(desk.Ledger, BehindIndex("events_but_ticks", Rewritten("mt_events", $"version = {revoked.Plain()}")));
        (await leaver.Get("me")).Is(200);

        using var tool = new Tool(desk, $"verify --checkpoint '{checkpoint}'");

        Assert.Equal(1, await tool.Exit());
        Assert.Contains("events_but_ticks", string.Concat(tool.Errors), StringComparison.Ordinal);
        desk.Run("rebuild");
        desk.Run($"verify --checkpoint '{checkpoint}'");
        await using var restarted = await Site.On(desk);
        (await (leaver with { Server = restarted.Stranger.Server }).Get("me")).Is(401);
    }

    [Fact]
    public void An_index_that_hides_every_event_is_no_empty_ledger()
    {
        var database = postgres.NewDatabase();
        Query(database, $"ALTER DATABASE {new Uri(database).Segments[^1]} SET enable_seqscan = off");
        using var desk = Launched(ledger: $"{database}?ledger=team");
        Query(desk.Ledger, BehindIndex("pk_mt_events_stream_and_version", Rewritten("mt_events", "true")));
        Assert.Equal(0, desk.Position);

        desk.Run("verify", expect: 1);
        desk.Run("rebuild");

        Assert.Equal("1000.00 1000.00 1000.00", desk.Levels(Monday));
    }
}
