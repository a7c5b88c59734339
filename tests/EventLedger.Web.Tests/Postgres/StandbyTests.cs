using EventLedger.Testing;
using static EventLedger.Testing.PostgresServer;

namespace EventLedger.Web.Tests;

public sealed class StandbyTests
{
    [Fact]
    public async Task Neither_a_command_nor_its_repeat_is_acknowledged_until_a_synchronous_standby_has_it()
    {
        using var primary = PostgresCluster.Create();
        using var desk = Launched(ledger: $"{primary.Url}?ledger=team");
        using var hasty = new Desk($"{desk.Ledger}&commit_timeout=1");
        desk.Run("access grant operator operator");
        var key = Site.KeyFor(desk, "operator");
        using var standby = primary.CreateReplica();
        standby.Stop();
        Query(primary.Url, "ALTER ROLE postgres SET client_min_messages = error");
        primary.AwaitStandby();
        var import = $"import {desk.Delivery(Prices(Tuesday, "A=102"))}";
        using var server = Tool.Serve(hasty);
        var client = new Client(await server.Address, key).Once("first");
        Task<Answer> Complain(Client node) => node.Post("complaints", IdempotencyTests.Complaint("late"));

        // An administrator ends this wait, long before the timeout.
        using (var tool = new Tool(desk, import))
        {
            await Tool.Until(() =>
                Query(primary.Url, "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'").Count > 0
            );
            Assert.Equal(3, await tool.Exit());
            Assert.Contains("synchronous_standby_names", string.Concat(tool.Errors), StringComparison.Ordinal);
        }
        Assert.Contains("commit_timeout=1", hasty.Run(import, expect: 3).Error, StringComparison.Ordinal);
        (await Complain(client)).Is(503);
        Assert.Single(desk.Table("complaint list"));
        (await Complain(client)).Is(503);
        // Caches wait for no standby.
        hasty.Run("rebuild");

        standby.Start();
        Assert.Equal(0, desk.Json(import).GetProperty("events").GetInt32());
        await using var patient = await Site.On(desk);
        Assert.Equal("True", (await Complain(client with { Server = patient.Stranger.Server })).Is(200).Field("repeated"));
        primary.Stop();
        standby.Promote();
        using var promoted = new Desk($"{standby.Url}?ledger=team");
        Assert.Single(promoted.Table("complaint list"));
    }

    [Fact]
    public async Task A_server_with_a_replica_follows_a_primary_that_is_restored_from_an_older_backup()
    {
        using var primary = PostgresCluster.Create();
        using var desk = Launched(ledger: $"{primary.Url}?ledger=team");
        desk.Run("access grant operator operator auditor");
        var key = Site.KeyFor(desk, "operator");
        var restore = primary.Backup();
        desk.Import(Prices(Tuesday, "A=296"));
        var lostKey = Site.KeyFor(desk, "operator");
        desk.Run($"complaint record TWO --date {Monday} --complainant fund --text lost");
        using var replica = primary.CreateReplica();
        using var reader = new Desk($"{desk.Ledger}&replica={replica.Address}");
        using var server = Tool.Serve(reader);
        var client = new Client(await server.Address, key);
        (await (client with { Bearer = lostKey }).Get("levels")).Is(200);
        (await client.Post("complaints", IdempotencyTests.Complaint("lost too"))).Is(200);

        replica.Promote();
        restore();
        desk.Import(Prices(Tuesday, "A=104"));
        desk.Run("access grant auditor auditor");

        (await (client with { Bearer = lostKey }).Get("me")).Is(401);
        (await client.Post("close")).Is(200);
        Assert.Equal(["1000.00", "1020.00"], (await client.Get("levels")).Table("levels").Select(row => row["level"]));
        desk.Run("verify");
        reader.Run("verify");
    }
}
