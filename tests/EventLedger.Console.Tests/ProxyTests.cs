using System.Net;
using System.Text.RegularExpressions;

namespace EventLedger.Web.Tests;

public sealed partial class ProxyTests(Chromium chromium)
{
    private const string Prefix = ReverseProxy.Prefix;

    /// <summary>Any attribute that starts with a slash, whether or not the server knows it for an address.</summary>
    [GeneratedRegex("""\s(?<name>[\w-]+)="(?<address>/[^"]*)""", RegexOptions.None, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex Rooted { get; }

    [Fact]
    public async Task A_person_signs_in_works_and_signs_out_under_a_proxys_host_and_prefix()
    {
        using var desk = Market.Restated();
        await using var provider = await StandInProvider.Start();
        desk.Variables["EVENTLEDGER_OIDC_CLIENT_ID"] = StandInProvider.ClientId;
        await using var site = await Site.On(desk, options =>
            options with
            {
                Proxies = ReverseProxy.Network,
                Oidc = new(new(provider.Issuer), "ledger"),
            }
        );
        await using var proxy = await ReverseProxy.Before(site);
        await using var tab = await chromium.Open(proxy.Root);

        await tab.Page.GotoAsync($"{proxy.Root}/log?date={Tuesday}");
        await tab.Follow("Sign in with your organisation");
        await Expect(tab["#subject"]).ToHaveTextAsync("248");
        desk.Run("access grant clerk operator auditor --oidc-subject 248");
        await tab.Follow("Sign in with your organisation");
        await Expect(tab.Page).ToHaveURLAsync($"{proxy.Root}/log?date={Tuesday}");
        Assert.Equal($"{proxy.Root}/sign-in/callback", provider.Asked["redirect_uri"]);

        await tab.Press("Theme");
        Assert.Equal(
            [$"eventledger-forms {Prefix}", $"eventledger-session {Prefix}", $"eventledger-theme {Prefix}"],
            (await tab.Page.Context.CookiesAsync())
                .Select(cookie => $"{cookie.Name} {cookie.Path.TrimEnd('/')}")
                .Order(StringComparer.Ordinal)
        );
        await tab["#search"].FillAsync("TWO");
        await tab["#search"].PressAsync("Enter");
        await Expect(tab["[data-chart][data-drawn]"]).ToBeVisibleAsync();
        await tab[".plot"].PressAsync("End");
        await tab[".plot"].PressAsync("Enter");
        await Expect(tab.Page).ToHaveURLAsync($"{proxy.Root}/indices/TWO/day?date={Wednesday}");
        await tab.Page.GotoAsync($"{proxy.Root}/indices/TWO/live");
        await Expect(tab["[data-connection]"]).ToHaveTextAsync("Following");
        await tab.Page.GotoAsync($"{proxy.Root}/actions/new/split?instrument=A");
        await tab.Fill("enter", ("ex_date", Friday), ("new", "2"), ("held", "1"));
        await tab.Record("enter");
        await tab.Page.GotoAsync($"{proxy.Root}/verify");
        await tab["main form button.primary"].ClickAsync();
        await Expect(tab["#verdict:not([data-poll])"]).ToBeVisibleAsync();
        await tab.Press("Sign out");
        await Expect(tab.Page).ToHaveURLAsync($"{proxy.Root}/sign-in");
        await tab.SignIn(Site.KeyFor(desk, "clerk"));
        await Expect(tab.Page).ToHaveURLAsync($"{proxy.Root}/");

        Assert.Empty(proxy.Strays);
    }

    [Fact]
    public async Task Every_address_on_every_page_has_the_prefix_once_and_what_was_typed_has_not()
    {
        using var desk = Market.Restated();
        desk.Run($"complaint record TWO --date {Tuesday} --complainant 'A fund' --text 'See href=\"/typed\"'");
        desk.Run("four-eyes on");
        desk.Run($"action split A --ex-date {Friday} --new 2 --held 1");
        await using var site = await Site.On(desk, options => options with { Proxies = ReverseProxy.Network, Rate = 10_000 });
        await using var proxy = await ReverseProxy.Before(site);
        await using var tab = await chromium.SignIn(site.As("everyone", "operator approver auditor administrator"));
        var (waiting, seen) = (new Queue<string>(["/", "/instruments?q=/typed", "/nothing"]), new HashSet<string>());
        async Task<List<(string Name, string Address)>> AddressesAt(string page) =>
            [
                .. Rooted
                    .Matches(await (await tab.Get(page)).TextAsync())
                    .Select(one => (one.Groups["name"].Value, WebUtility.HtmlDecode(one.Groups["address"].Value))),
            ];

        while (waiting.TryDequeue(out var path))
        {
            // The session's cookie holds for both, as they differ only in their ports.
            var (direct, proxied) = (await AddressesAt(path), await AddressesAt(proxy.Root + path));
            Assert.Equal(direct.Select(one => one.Name == "value" ? one : (one.Name, Prefix + one.Address)), proxied);
            foreach (var (_, address) in direct.Where(one => one.Name == "href"))
            {
                if (!address.StartsWith("/assets/", StringComparison.Ordinal) && seen.Add(address.Split('?')[0]))
                    waiting.Enqueue(address);
            }
        }

        Assert.Superset(Pages.PageList.Menu.Select(item => item.Path).Append("/indices/TWO/live").ToHashSet(), seen);
        Assert.Contains(("value", "/typed"), await AddressesAt($"{proxy.Root}/instruments?q=/typed"));
    }

    [Fact]
    public async Task The_reference_page_reads_its_document_and_names_its_server_with_and_without_a_prefix()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk, options => options with { Proxies = ReverseProxy.Network });
        await using var proxy = await ReverseProxy.Before(site);
        await using var tab = await chromium.Open(proxy.Root);

        foreach (var root in new[] { proxy.Root, site.Stranger.Server })
        {
            await tab.Page.GotoAsync($"{root}/api/reference");
            await Expect(tab["body"]).ToContainTextAsync($"{root}/api/v1/");
        }

        Assert.Empty(proxy.Strays);
    }
}
