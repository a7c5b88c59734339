using System.Collections.Concurrent;
using System.Text.Json;
using EventLedger.Testing;

namespace EventLedger.Web.Tests;

public sealed class ClusterTests(PostgresServer postgres)
{
    private readonly ConcurrentDictionary<string, long> acknowledged = [];
    private readonly ConcurrentBag<string> unknown = [];
    private volatile string[] nodes = [];
    private volatile bool stopping;
    private int retries;
    private int fromCommandLine;

    [Fact]
    public async Task Two_servers_and_the_command_line_write_while_one_is_killed_and_the_database_crashes()
    {
        using var database = PostgresCluster.Create();
        using var desk = Launched(ledger: $"{database.Url}?ledger=team");
        desk.Run("access grant operator operator");
        var key = Site.KeyFor(desk, "operator");
        using Tool doomed = Tool.Serve(desk),
            survivor = Tool.Serve(desk);
        nodes = [await doomed.Address, await survivor.Address];
        Task[] writers = [.. Enumerable.Range(0, 4).Select(writer => SendComplaints(writer, key)), RunComplaints(desk)];
        var follower = Follow(key);

        await Progress(writers, 20, ofCommandLine: 1);
        doomed.Kill();
        using var successor = Tool.Serve(desk);
        await Progress(writers, 10);
        // A server does not start without its database, so the crash has to wait for it.
        var replacement = await successor.Address;
        database.Stop();
        Assert.Equal("""{"status":"down"}""", (await new Client(nodes[1]).Get("/health")).Is(503).Text);
        Assert.DoesNotContain(
            "PostgreSQL",
            (await new Client(nodes[1], key).Get("status")).Is(503).Text,
            StringComparison.Ordinal
        );
        database.Start();
        nodes = [replacement, nodes[1]];
        await Progress(writers, 20, ofCommandLine: 1);
        stopping = true;
        await Task.WhenAll(writers);

        await AllAgree(desk, key, follower);
    }

    [Fact]
    public async Task A_primary_is_killed_under_load_and_its_synchronous_standby_has_every_acknowledged_command_once()
    {
        using var primary = PostgresCluster.Create();
        using var standby = primary.CreateReplica();
        primary.AwaitStandby();
        using var desk = Launched(ledger: $"postgresql://postgres@{primary.Address},{standby.Address}/postgres?ledger=team");
        desk.Run("access grant operator operator");
        var key = Site.KeyFor(desk, "operator");
        using Tool first = Tool.Serve(desk),
            second = Tool.Serve(desk);
        nodes = [await first.Address, await second.Address];
        Task[] writers = [.. Enumerable.Range(0, 4).Select(writer => SendComplaints(writer, key))];
        var follower = Follow(key);

        await Progress(writers, 20);
        primary.Stop();
        (await new Client(nodes[0]).Get("/health")).Is(503);
        standby.Promote();
        await Progress(writers, 20);
        // The old primary comes back, first in the URL and with a log that has gone stale.
        primary.Start();
        await Progress(writers, 10);
        stopping = true;
        await Task.WhenAll(writers);

        using var promoted = new Desk($"{standby.Url}?ledger=team");
        await AllAgree(promoted, key, follower);
    }

    [Fact]
    public async Task Ledgers_that_share_a_database_share_no_key_and_no_event()
    {
        using Desk first = Launched(ledger: postgres.NewLedger()),
            second = new(postgres.NewLedger());
        await using Site one = await Site.On(first),
            other = await Site.On(second);
        var (ours, theirs) = (one.As("auditor"), other.As("auditor"));

        (await (ours with { Server = theirs.Server }).Get("me")).Is(401);
        Assert.Single((await ours.Get("levels")).Table("levels"));
        Assert.Empty((await theirs.Get("levels")).Table("levels"));
    }

    [Fact]
    public async Task A_node_that_reads_from_a_replica_sees_a_revocation_and_a_close_that_the_replica_lacks()
    {
        using var primary = PostgresCluster.Create();
        using var desk = Launched(ledger: $"{primary.Url}?ledger=team");
        using var replica = primary.CreateReplica();
        using var reader = new Desk($"{desk.Ledger}&replica=127.0.0.1:{replica.Port.Plain()}");
        await using var site = await Site.On(reader);
        var (auditor, leaver) = (site.As("auditor"), site.As("operator"));
        (await leaver.Get("levels")).Is(200);

        PostgresServer.Query(replica.Url, "SELECT pg_wal_replay_pause()");
        desk.Close(Tuesday, "A=102");
        desk.Run("access revoke operator");

        (await leaver.Get("levels")).Is(401);
        Assert.Equal(["1000.00", "1010.00"], (await auditor.Get("levels")).Table("levels").Select(row => row["level"]));
    }

    [Fact]
    public async Task A_running_node_forgets_what_it_read_when_an_older_backup_takes_the_place_of_the_log()
    {
        var database = postgres.NewDatabase();
        using var desk = Launched(ledger: $"{database}?ledger=team");
        await using var site = await Site.On(desk);
        var auditor = site.As("auditor");
        var backup = desk.Position;
        var leaver = site.As("operator");
        desk.Close(Tuesday, "A=102");
        var closed = desk.Position;
        desk.Close(Wednesday, "A=102");
        async Task<string> Level(string options) =>
            (await auditor.Get($"levels?from={Tuesday}{options}")).Is(200).Table("levels")[0]["level"];
        Assert.Equal(("1010.00", "1010.00"), (await Level(""), await Level($"&known_at={closed.Plain()}")));

        PostgresServer.Query(
            database,
            $"""
            ALTER TABLE eventledger.mt_events DISABLE TRIGGER append_only;
            DELETE FROM eventledger.mt_events WHERE version > {backup.Plain()};
            UPDATE eventledger.mt_streams SET version = {backup.Plain()};
            DELETE FROM eventledger.level_versions WHERE position > {backup.Plain()}
            """
        );
        site.As("approver");
        foreach (var day in new[] { Tuesday, Wednesday, Thursday })
            desk.Close(day, "A=104");

        Assert.Equal(("1020.00", "1020.00"), (await Level(""), await Level($"&known_at={closed.Plain()}")));
        (await leaver.Get("me")).Is(401);
    }

    [Fact]
    public void A_ledger_moves_to_PostgreSQL_and_back_with_its_root_and_its_read_models_are_rebuilt()
    {
        var database = postgres.NewDatabase();
        using Desk file = Launched(),
            team = new($"{database}?ledger=team"),
            back = new();
        file.Run($"action special-dividend A --ex-date {Tuesday} --amount 4");
        file.Close(Tuesday, "A=96");
        var root = file.Json($"export --out '{file.PathOf("log.jsonl")}'").GetProperty("root").GetString();

        team.Run($"restore '{file.PathOf("log.jsonl")}' --root {root}");
        PostgresServer.Query(database, "DELETE FROM eventledger.level_versions");
        team.Run("verify", expect: 1);
        team.Run("rebuild");
        team.Run("verify");
        team.Run($"export --out '{team.PathOf("log.jsonl")}'");
        back.Run($"restore '{team.PathOf("log.jsonl")}' --root {root}");

        // A special dividend of 400 takes the divisor from 20,000 / 1000 to 19,600 / 1000.
        Assert.Equal(
            [$"{Tuesday}|20.0|19.6"],
            PostgresServer.Query(
                database,
                "SELECT date, round(previous_divisor, 1), round(divisor, 1) FROM eventledger.divisor_changes"
            )
        );
    }

    private Task Progress(Task[] writers, int commands, int ofCommandLine = 0)
    {
        var (goal, own) = (acknowledged.Count + commands, fromCommandLine + ofCommandLine);
        return Tool.Until(() =>
            (acknowledged.Count >= goal && fromCommandLine >= own) || writers.Any(writer => writer.IsFaulted)
        );
    }

    private async Task AllAgree(Desk desk, string key, Task<string> follower)
    {
        // Each acknowledged complaint is there once, under the number that its sender was told.
        var recorded = desk.Table("complaint list").ToLookup(row => row["text"], row => (long)row.Number("complaint"));
        Assert.All(acknowledged, sent => Assert.Equal([sent.Value], recorded[sent.Key]));
        Assert.All(recorded, same =>
            Assert.True(same.Count() == 1 && (acknowledged.ContainsKey(same.Key) || unknown.Contains(same.Key)))
        );
        Assert.NotEqual(0, retries);
        var verified = desk.Json("verify");
        var export = await new Client(nodes[0], key).Get("export");
        Assert.Equal(
            Enumerable.Range(1, verified.GetProperty("position").GetInt32()),
            export.Text.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line).GetProperty("position").GetInt32())
        );
        Assert.StartsWith(await follower, export.Text, StringComparison.Ordinal);
        foreach (var node in nodes)
            Assert.Equal(
                verified.GetProperty("root").GetString(),
                (await new Client(node, key).Get("status")).Is(200).Field("root")
            );
    }

    /// <summary>As a client should: whatever is not answered goes to the other node under the same key.</summary>
    private async Task<Answer> Persist(int first, string key, Func<Client, Task<Answer>> send)
    {
        for (var attempt = 0; attempt < 2000; attempt++)
        {
            try
            {
                if (await send(new(nodes[(first + attempt) % 2], key)) is { Status: not (503 or 429) } answer)
                    return answer.Is(200);
            }
            catch (HttpRequestException)
            {
                // That node has been killed.
            }
            Interlocked.Increment(ref retries);
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
        throw new InvalidOperationException("No node answers.");
    }

    private async Task SendComplaints(int writer, string key)
    {
        for (var count = 0; !stopping; count++)
        {
            var text = $"{writer.Plain()}-{count.Plain()}";
            Task<Answer> Send(int first) =>
                Persist(first, key, node => node.Once(text).Post("complaints", IdempotencyTests.Complaint(text)));
            var number = (await Send(writer)).Field("complaint");
            // A crash between the commit and the answer is rare, so every third answer is treated as lost.
            if (count % 3 == 0)
                Assert.Equal(number, (await Send(writer + 1)).Field("complaint"));
            acknowledged[text] = long.Parse(number, provider: null);
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    private async Task RunComplaints(Desk desk)
    {
        for (var count = 0; !stopping; count++)
        {
            var text = $"typed-{count.Plain()}";
            using var tool = new Tool(
                desk,
                $"complaint record TWO --date {Monday} --complainant fund --text {text} --format json"
            );
            if (await tool.Exit() is not 0 and var status)
            {
                Assert.True(status == 3, string.Join('\n', tool.Errors));
                unknown.Add(text);
                continue;
            }
            acknowledged[text] = JsonElement.Parse(string.Concat(tool.Output)).GetProperty("complaint").GetInt64();
            Interlocked.Increment(ref fromCommandLine);
        }
    }

    /// <returns>All that a follower of the feed was sent.</returns>
    private async Task<string> Follow(string key)
    {
        var (lines, after) = (new System.Text.StringBuilder(), "0");
        while (!stopping)
        {
            var part = await Persist(0, key, node => node.Get($"feed?after={after}&wait=1"));
            after = part.Headers["Ledger-Position"];
            lines.Append(part.Text);
            await Task.Delay(200, TestContext.Current.CancellationToken);
        }
        return lines.ToString();
    }
}
