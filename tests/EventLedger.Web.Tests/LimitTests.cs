using System.Net;

namespace EventLedger.Web.Tests;

public sealed class LimitTests
{
    [Fact]
    public async Task A_body_past_its_limit_is_refused_unread()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator").With("Expect", "100-continue");
        Task<Answer> Announce(string path, string type, long bytes)
        {
            var body = new ByteArrayContent([]);
            (body.Headers.ContentType, body.Headers.ContentLength) = (
                System.Net.Http.Headers.MediaTypeHeaderValue.Parse(type),
                bytes
            );
            return clerk.Send("POST", path, body);
        }
        using var patient = new HttpClient(
            new SocketsHttpHandler { Expect100ContinueTimeout = TimeSpan.FromMinutes(1), UseProxy = false }
        );
        clerk = clerk with { Http = patient };

        (await clerk.Post("close", "{}".PadRight(1 << 20))).Is(200);
        Assert.Contains(
            "1048576",
            (await Announce("close", "application/json", (1 << 20) + 1)).Is(413).Text,
            StringComparison.Ordinal
        );
        (await Announce("imports", "multipart/form-data; boundary=b", (256 << 20) + 1)).Is(413);
        (await clerk.Upload("imports", "files", Enumerable.Repeat(("a.csv", "x"), 1001))).Is(400);
        (
            await clerk.Send(
                "POST",
                "imports",
                new StringContent(
                    "--b\r\ncut short",
                    System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b")
                )
            )
        ).Is(400);
    }

    [Fact]
    public async Task A_person_past_the_rate_waits_and_holds_up_nobody_else()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk, options => options with { Rate = 1 });
        var (eager, other) = (site.As("operator"), site.As("auditor"));

        var refused = await Flood(_ => eager, "me");

        Assert.Equal("1", refused.Headers["Retry-After"]);
        (await other.Get("me")).Is(200);
    }

    [Fact]
    public async Task Strangers_cannot_pass_their_rate_by_claiming_other_addresses_nor_use_up_that_of_others()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk, options => options with { Proxies = [IPNetwork.Parse("192.0.2.0/24")] });
        var auditor = site.As("auditor");

        await Flood(at => site.Stranger.With("X-Forwarded-For", new IPAddress(at).ToString()), "me");

        (await auditor.Get("me")).Is(200);
        (await site.Stranger.Get("/health")).Is(200);
    }

    private static async Task<Answer> Flood(Func<int, Client> sender, string path)
    {
        for (var round = 0; round < 40; round++)
        {
            var answers = await Task.WhenAll(Enumerable.Range(50 * round, 50).Select(at => sender(at).Get(path)));
            if (Array.Find(answers, answer => answer.Status == 429) is { } refused)
                return refused;
        }
        throw new InvalidOperationException("No request was refused.");
    }
}
