using EventLedger.Testing;

namespace EventLedger.Web.Tests;

public sealed class PoolerTests
{
    [Fact]
    public async Task The_tool_and_the_server_work_through_PgBouncer_in_transaction_mode()
    {
        using var database = PostgresCluster.Create();
        using var bouncer = await PgBouncer.Before(database);
        using var desk = new Desk($"postgresql://postgres@{bouncer.Address}/postgres?ledger=team");

        foreach (var command in new[] { $"import {desk.Delivery(Files())}", "close", "status" })
        {
            using var tool = new Tool(desk, command);
            Assert.True(await tool.Exit() == 0, string.Join('\n', tool.Errors));
        }
        PostgresServer.Query(
            database.Url,
            PostgresServer.BehindIndex("events_but_ticks", PostgresServer.Rewritten("mt_events", "version = 2"))
        );
        desk.Run("verify", expect: 1);
        desk.Run("rebuild");
        desk.Run("access grant operator operator");
        using var server = Tool.Serve(desk);
        var client = new Client(await server.Address, Site.KeyFor(desk, "operator"));
        var answers = await Task.WhenAll(
            Enumerable
                .Range(0, 12)
                .Select(n =>
                    n % 2 == 0
                        ? client.Get("levels")
                        : client.Once(n.Plain()).Post("complaints", IdempotencyTests.Complaint(n.Plain()))
                )
        );

        Assert.All(answers, answer => answer.Is(200));
        Assert.Equal(6, desk.Table("complaint list").Count);
        desk.Run("verify");
    }

    [Fact]
    public async Task A_host_that_changes_its_role_behind_a_pooler_is_no_longer_read()
    {
        using var database = PostgresCluster.Create();
        Launched(ledger: $"{database.Url}?ledger=team").Dispose();
        using var bouncer = await PgBouncer.Before(database);
        using var desk = new Desk($"postgresql://postgres@{bouncer.Address}/postgres?ledger=team&target_session_attrs=primary");
        desk.Run("status");

        database.Stop();
        database.Write("data/standby.signal", "");
        database.Start();

        Assert.Contains("another role", desk.Run("status", expect: 3).Error, StringComparison.Ordinal);
    }
}
