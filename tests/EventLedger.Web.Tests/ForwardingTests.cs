using System.Net;

namespace EventLedger.Web.Tests;

public sealed class ForwardingTests
{
    [Theory]
    [InlineData("127.0.0.0/8", "/desk/ledger", "/desk/ledger", true)]
    [InlineData("127.0.0.0/8", "/ledger/", "/ledger", true)]
    [InlineData("127.0.0.0/8", "/forged, /ledger", "/ledger", true)]
    [InlineData("127.0.0.0/8", "/", "", true)]
    [InlineData("192.0.2.0/24", "/ledger", "", false)]
    [InlineData("192.0.2.0/24", "//localhost", "", false)]
    [InlineData(null, "/ledger", "", false)]
    public async Task Only_a_trusted_proxy_sets_the_host_and_the_prefix(string? proxies, string sent, string prefix, bool trusted)
    {
        using var desk = Launched();
        await using var provider = await StandInProvider.Start();
        desk.Variables["EVENTLEDGER_OIDC_CLIENT_ID"] = StandInProvider.ClientId;
        await using var site = await Site.On(desk, options =>
            options with
            {
                Proxies = proxies is null ? [] : [IPNetwork.Parse(proxies)],
                Oidc = new(new(provider.Issuer), "ledger"),
            }
        );
        var client = site.As("auditor")
            .With("X-Forwarded-Proto", "https")
            .With("X-Forwarded-Host", "ledger.example:8443")
            .With("X-Forwarded-Prefix", sent);
        var root = (trusted ? "https://ledger.example:8443" : client.Server) + prefix;

        var (away, page) = ((await client.Get("/sign-in/provider")).Is(302), (await client.Get("instruments?limit=1")).Is(200));

        Assert.Contains(Uri.EscapeDataString($"{root}/sign-in/callback"), away.Headers["Location"], StringComparison.Ordinal);
        Assert.Contains($"path={prefix}/sign-in/callback;", away.Headers["Set-Cookie"], StringComparison.Ordinal);
        Assert.Equal($"{prefix}/sign-in?to=%2Flog%3Fa%3D1", (await client.Get("/log?a=1")).Headers["Location"]);
        Assert.StartsWith($"<{prefix}/api/v1/instruments?", page.Headers["Link"], StringComparison.Ordinal);
        Assert.Equal($"<{page.Json.GetProperty("page").GetProperty("next")}>; rel=\"next\"", page.Headers["Link"]);
        Assert.Contains($"See {prefix}/api/reference", (await client.Get("nothing")).Is(404).Text, StringComparison.Ordinal);
        Assert.Equal(
            prefix is "" ? "/" : prefix,
            (await client.Get("/api/openapi.json")).Json.GetProperty("servers")[0].GetProperty("url").GetString()
        );
    }

    [Fact]
    public async Task A_prefix_that_is_not_a_plain_path_is_refused()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk, options => options with { Proxies = [IPNetwork.Parse("127.0.0.0/8")] });
        string[] malformed =
        [
            "//localhost",
            "/\\localhost",
            "/%2Flocalhost",
            "/\t/localhost",
            "http://localhost",
            "ledger",
            "/a//b",
            "/..",
            "/a/./b",
            "/a\"><script>",
            "/a;domain=localhost",
            "/a?b",
            "/%00",
            "/" + new string('a', 200),
        ];

        foreach (var prefix in malformed)
        {
            var answer = await site.Stranger.With("X-Forwarded-Prefix", prefix).Get("/log");
            Assert.Equal((prefix, 400), (prefix, answer.Status));
            Assert.Contains("not a plain path", answer.Text, StringComparison.Ordinal);
        }
    }
}
