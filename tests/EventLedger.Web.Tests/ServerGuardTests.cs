using System.IO.Compression;
using EventLedger.Testing;
using Npgsql;

namespace EventLedger.Web.Tests;

/// <summary>Guards that other tests cover case by case, each tried once against a server in a process of its own.</summary>
public sealed class ServerGuardTests(PostgresServer postgres)
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_pack_does_not_show_the_grant_that_the_log_ends_with()
    {
        using var desk = Launched();
        using var server = Tool.Serve(desk);
        var regulator = await Person(desk, server, "supervisor", "regulator --indices TWO");
        desk.Run("access grant secret-person auditor");

        var pack = (await regulator.Get($"indices/TWO/pack?known_at={desk.Position.Plain()}")).Is(200);

        using var zip = new ZipArchive(new MemoryStream(pack.Bytes));
        var text = string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
        Assert.Contains("Two shares", text, StringComparison.Ordinal);
        Assert.DoesNotContain("secret-person", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Under_strict_four_eyes_a_close_that_is_typed_over_takes_two_keys()
    {
        using var desk = Launched();
        desk.Import(Prices(Tuesday, "A=100"));
        using var server = Tool.Serve(desk);
        var (clerk, second) = (
            await Person(desk, server, "clerk", "operator approver"),
            await Person(desk, server, "second", "approver")
        );
        (await (await Person(desk, server, "admin", "administrator")).Post("four-eyes", """{"on":true,"strict":true}""")).Is(200);

        var typed = await clerk.Post("facts/close", $$$"""{"fields":{"instrument":"A","date":"{{{Tuesday}}}","close":120}}""");
        var approval = $"changes/{typed.Is(200).Field("pending")}/approval";

        Assert.Contains("cannot approve it", (await clerk.Post(approval)).Text, StringComparison.Ordinal);
        Assert.Contains("is not approved", (await clerk.Post("close")).Text, StringComparison.Ordinal);
        (await second.Post(approval)).Is(200);
        (await clerk.Post("close")).Is(200);
        Assert.Equal("1100.00 1100.00 1100.00", desk.Levels(Tuesday));
    }

    /// <summary>A lock on the snapshots holds each replay at its start, and published levels are read without them.</summary>
    [Fact]
    public async Task Replays_hold_up_no_short_query_and_end_when_their_clients_leave()
    {
        var database = new Uri(postgres.NewDatabase());
        using var desk = Launched(ledger: $"{database}?ledger=x");
        desk.Close(Tuesday, "A=110");
        using var server = Tool.Serve(desk);
        var auditor = await Person(desk, server, "auditor", "auditor");
        await using var holder = new NpgsqlConnection(
            $"Host={database.Host};Port={database.Port.Plain()};Username={database.UserInfo};Database={database.Segments[^1]};Pooling=false"
        );
        await holder.OpenAsync(Stop);
        await using var locking = new NpgsqlCommand("BEGIN; LOCK TABLE eventledger.snapshots", holder);
        await locking.ExecuteNonQueryAsync(Stop);
        using var impatient = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        int Ended() => server.Output.Count(line => line.Contains("pack 499", StringComparison.Ordinal));

        var replays = Enumerable
            .Range(0, 20)
            .Select(_ => (auditor with { Http = impatient }).Get($"indices/TWO/pack?from={Tuesday}"))
            .ToList();
        const string Blocked = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'";
        await Tool.Until(() => PostgresServer.Query(desk.Ledger, Blocked).Count >= 2);
        Assert.Equal(2, (await auditor.Get("indices/TWO/levels")).Is(200).Table("levels").Count);
        impatient.CancelPendingRequests();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(replays));
        await Tool.Until(() => Ended() > 0);
        (await auditor.Get("indices/TWO/levels")).Is(200);
        await holder.CloseAsync();

        (await auditor.Get($"indices/TWO/pack?from={Tuesday}")).Is(200);
        await Tool.Until(() => server.Output.Any(line => line.Contains("pack 200", StringComparison.Ordinal)));
        Assert.Single(server.Output, line => line.Contains("pack 200", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_regulators_workbook_with_800000_attributes_is_refused_by_its_limit()
    {
        using var desk = Launched();
        using var server = Tool.Serve(desk);
        var regulator = await Person(desk, server, "supervisor", "regulator --indices TWO");
        using var workbook = new MemoryStream();
        using (var zip = new ZipArchive(workbook, ZipArchiveMode.Create, leaveOpen: true))
        await using (var part = new StreamWriter(await zip.CreateEntry("xl/workbook.xml").OpenAsync(Stop)))
            await part.WriteAsync($"<workbook{string.Concat(Enumerable.Range(0, 800_000).Select(at => $" a{at.Plain()}=''"))}/>");
        using var form = new MultipartFormDataContent { { new ByteArrayContent(workbook.ToArray()), "file", "levels.xlsx" } };

        var answer = await regulator.Send("POST", "indices/TWO/comparison", form);

        Assert.Contains("more than 256 attributes", answer.Text, StringComparison.Ordinal);
    }

    private static async Task<Client> Person(Desk desk, Tool server, string name, string grant)
    {
        desk.Run($"access grant {name} {grant}");
        return new(await server.Address, Site.KeyFor(desk, name));
    }
}
