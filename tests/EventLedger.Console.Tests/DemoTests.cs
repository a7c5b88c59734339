namespace EventLedger.Web.Tests;

public sealed class DemoTests(Chromium chromium)
{
    [Fact]
    public async Task The_demo_prints_a_link_that_signs_in_and_its_review_can_be_overridden_and_approved()
    {
        using var desk = new Desk();
        using var demo = new Tool(desk, "demo --serve --years 2 --urls http://127.0.0.1:0");
        await using var tab = await chromium.Open(await demo.Address);
        string? Link() => demo.Errors.FirstOrDefault(line => line.Contains("token=", StringComparison.Ordinal))?.Trim();
        await Tool.Until(() => Link() is not null);

        await tab.Page.GotoAsync(Link()!);
        await tab.Follow("the AEX review");
        var largest = await tab["#ranking tbody a"].First.InnerTextAsync();
        await tab.Fill("override", ("instrument", largest), ("reason", "A judgement"));
        await tab.Record("override");
        await Expect(tab["#changes"].Locator("tr", new() { HasTextString = largest }).First).ToContainTextAsync("leaves");
        await tab.Record("approve");
        await Expect(tab[".heading .tag"]).ToHaveTextAsync("approved");

        // Ranks 24 to 27 are the AEX's buffer zone at an annual review.
        await tab.Page.GotoAsync("/reviews/AEX?month=2025-03");
        await Expect(tab["#ranking tr.marked td:nth-child(9):text-is('AEX')"]).ToHaveCountAsync(4);
        await Expect(tab["#ranking tr.marked td"].First).ToHaveTextAsync("24");
        await tab.IsAccessible();

        await tab.Page.GotoAsync("/indices/AEX");
        await Expect(tab["[data-mark-legend] button"]).ToHaveTextAsync(["Actions", "Reviews", "Restatements", "Dividends"]);
        await tab.Press("1M");
        await Expect(tab.Page).ToHaveURLAsync("/indices/AEX?zoom=2025-11-10_2025-12-10");
        await tab.Page.ReloadAsync();
        await Expect(tab["[data-months][aria-pressed=true]"]).ToHaveTextAsync("1M");
    }
}
