using EventLedger.Testing;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

/// <summary>Opens every page on a ledger in which every name, reason and text that a user can give is markup.</summary>
public sealed class TourTests(Chromium chromium)
{
    /// <summary>The downloads, the steps of a sign-in, and the page that only the demo has enough companies for.</summary>
    private static readonly string[] Elsewhere =
    [
        "/api",
        "/health",
        "/assets",
        "/sign-",
        "/documents",
        "/chart/",
        "/live/",
        "/reviews/",
        "**",
    ];

    [Fact]
    public async Task Every_page_is_accessible_fits_a_narrow_window_and_keeps_markup_as_text()
    {
        using var desk = Market.Restated();
        var reason = $"--reason '{Market.Markup}'";
        desk.Run($"action special-dividend A --ex-date {Thursday} --amount 5 --id '{Market.Markup}' {reason}");
        desk.Close(Thursday, "A=150");
        desk.Import(("notice.txt", Notices.Mt564("SPLF").Replace("ALFA NV", Market.Markup, StringComparison.Ordinal)));
        var complaint = desk.Json(
                $"complaint record TWO --date {Tuesday} --complainant '{Market.Markup}' --text '{Market.Markup}'"
            )
            .GetProperty("complaint");
        desk.Run("four-eyes on");
        var change = desk.Json($"action split A --ex-date {Friday} --new 2 --held 1 {reason}").GetProperty("pending");
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("everyone", "operator approver auditor administrator"));
        string[] withMarkup =
        [
            "/indices/TWO",
            $"/indices/TWO/day?date={Thursday}",
            "/instruments",
            "/instrument?id=A",
            "/actions",
            $"/action?id={Uri.EscapeDataString(Market.Markup)}",
            $"/search?q={Uri.EscapeDataString(Market.Markup + "?")}",
            "/approvals",
            $"/approvals/{change}",
            "/proposals/P1",
            "/log",
            $"/log/{change}",
            "/complaints",
            $"/complaints/{complaint}",
        ];
        string[] others =
        [
            "/",
            $"/indices/TWO/day?date={Tuesday}&view=corrected",
            "/indices/TWO/divisors",
            "/indices/TWO/live",
            "/rules",
            "/reviews",
            "/actions/new",
            "/reassess",
            "/proposals",
            "/upload",
            "/close",
            "/corrections",
            "/enter/close",
            "/withdraw",
            "/restate",
            "/retract",
            "/cease",
            "/doubts",
            "/verify",
            "/checkpoints",
            "/reconstruct",
        ];

        foreach (var (at, path) in withMarkup.Concat(others).Index())
        {
            // The pages share their parts, so each is judged in one of the two themes.
            await tab.Page.EmulateMediaAsync(new() { ColorScheme = at % 2 == 0 ? ColorScheme.Light : ColorScheme.Dark });
            await tab.Page.SetViewportSizeAsync(1280, 720);
            Assert.Equal((path, 200), (path, (await tab.Page.GotoAsync(path))!.Status));
            await Expect(tab["[data-poll], [data-chart]:not([data-drawn])"]).ToHaveCountAsync(0);
            await tab.IsAccessible();
            await Expect(tab["main script:not([src]), main img"]).ToHaveCountAsync(0);
            if (withMarkup.Contains(path))
                await Expect(tab["main"]).ToContainTextAsync(Market.Markup);
            await tab.Page.SetViewportSizeAsync(360, 720);
            await Expect(tab["html"]).ToHaveJSPropertyAsync("scrollWidth", 360);
        }
        await tab.Page.GotoAsync("/indices/TWO");
        await Expect(tab["[data-drawn]"]).ToBeVisibleAsync();
        await tab[".plot"].PressAsync("End");
        await Expect(tab[".tip"]).ToContainTextAsync($"special dividend, {Market.Markup}");

        var visited = withMarkup.Concat(others).Select(path => Shape(path.Split('?')[0])).ToHashSet();
        var routes = site
            .App.Services.GetRequiredService<EndpointDataSource>()
            .Endpoints.Cast<RouteEndpoint>()
            .Select(one => "/" + one.RoutePattern.RawText!.TrimStart('/'));
        Assert.Empty(
            routes
                .Where(route => !Elsewhere.Any(route.Contains))
                .Select(route => Shape(route.Replace("/{type?}", "", StringComparison.Ordinal)))
                .Except(visited)
        );
    }

    /// <summary>A path's first part and its number of parts.</summary>
    private static string Shape(string path) => $"{path.Split('/')[1]} {path.Count(c => c == '/').Plain()}";
}
