namespace EventLedger.Web.Tests;

public sealed class ReadingTests(Chromium chromium)
{
    [Fact]
    public async Task Time_travel_is_in_the_address_follows_every_link_and_allows_no_change()
    {
        using var desk = Market.Corrected();
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"));
        await tab.Follow("TWO");
        await Expect(tab["#level"]).ToHaveTextAsync("1,030.00");
        await Expect(tab["#elsewhen"]).ToHaveCountAsync(0);

        await tab.Page.Keyboard.PressAsync("[");
        await Expect(tab["#level"]).ToHaveTextAsync("1,050.00");
        var pinned = (await tab["[data-pin]"].GetAttributeAsync("href"))!;
        await tab.Follow("The day, explained");
        await Expect(tab[".notice.warn"]).ToContainTextAsync("the corrected level 1,020.00");
        await tab["#time-view"].SelectOptionAsync("corrected");
        await Expect(tab["#level"]).ToHaveTextAsync("1,020.00");
        await tab.Follow("Close the day");
        await Expect(tab["#elsewhen"]).ToContainTextAsync("Corrected figures");
        await Expect(tab["#close"]).ToContainTextAsync("Changes are made in the present only");

        desk.Run($"restate --from {Tuesday} --reason 'A wrong close'");
        await tab.Page.GotoAsync(pinned);
        await Expect(tab["#level"]).ToHaveTextAsync("1,050.00");
        await tab.Page.GotoAsync($"/indices/TWO?date={Tuesday}");
        await Expect(tab["#level"]).ToHaveTextAsync("1,020.00");
        foreach (var wrong in new[] { "/?date=soon", "/?known-at=99999", "/?view=mine", "/actions?month=13", "/instrument" })
            Assert.Equal((wrong, 400), (wrong, (await tab.Get(wrong)).Status));
        foreach (var missing in new[] { "/nowhere", "/indices/NONE", "/indices/TWO?date=2020-01-01", "/log/0", "/?csv=none" })
            Assert.Equal((missing, 404), (missing, (await tab.Get(missing)).Status));
    }

    [Fact]
    public async Task Five_hundred_lines_are_sorted_filtered_and_downloaded_in_the_order_shown()
    {
        using var desk = new Desk();
        string Lines(string header, Func<string, string> line) =>
            string.Join('\n', Enumerable.Range(1, 500).Select(at => line(at.Plain())).Prepend(header));
        desk.Import(
            Files()[0],
            ("instruments.csv", Lines("instrument,name,currency,market,country", at => $"S{at},=Share {at},EUR,XAMS,NL")),
            ("prices.csv", Lines("date,instrument,close", at => $"{Monday},S{at},{at}")),
            ("composition.csv", Lines("index,date,instrument,shares", at => $"TWO,{Monday},S{at},10")),
            ("launch.csv", $"index,date,level\nTWO,{Monday},1000")
        );
        desk.Run("close");
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("auditor"));
        await tab.Follow("TWO");
        var rows = tab["#composition tbody tr:not([hidden])"];
        await Expect(rows).ToHaveCountAsync(500);

        await tab["#composition-by-price"].ClickAsync();
        await tab["#composition [aria-sort=descending] a"].ClickAsync();
        await Expect(rows.Nth(1).Locator("td").First).ToHaveTextAsync("S2");
        await tab["#composition [data-filter]"].FillAsync("share 49");
        await Expect(rows).ToHaveCountAsync(11);
        await tab.Page.ReloadAsync();
        await Expect(rows.Nth(1).Locator("td").First).ToHaveTextAsync("S2");

        var csv = await File.ReadAllLinesAsync(
            await tab.Download(tab["#composition a[download]"]),
            TestContext.Current.CancellationToken
        );
        Assert.Equal((501, "instrument,name,shares,free_float,capping,price,currency,weight"), (csv.Length, csv[0]));
        Assert.StartsWith("S2,'=Share 2,10,1,1,2,EUR,0.0000159680638", csv[2], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_overview_gives_changes_and_names_missing_closes_and_coming_actions()
    {
        using var desk = Market.Opened();
        desk.Close(Tuesday, "A=90");
        desk.Import(("prices.csv", $"date,instrument,close\n{Wednesday},B,100"));
        desk.Run($"action split B --ex-date {Friday} --new 2 --held 1");
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("auditor"));

        await Expect(tab["#indices tr:has-text('TWO') .number"]).ToHaveTextAsync(["950.00", "−50.00", "−5.00%"]);
        await Expect(tab["#attention li"]).ToContainTextAsync(["this day is not closed", "No close for A;", "Goes ex: split"]);
    }

    [Fact]
    public async Task An_empty_ledger_says_what_to_do_on_every_page_of_the_menu()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"));

        await Expect(tab["#indices .empty"]).ToContainTextAsync("Upload instruments, prices and a launch");
        var menu = await tab["#pages li a"].EvaluateAllAsync<string[]>("links => links.map(link => link.pathname)");
        Assert.Contains("/reconstruct", menu);
        foreach (var path in menu)
            Assert.Equal((path, 200), (path, (await tab.Get(path)).Status));
    }
}
