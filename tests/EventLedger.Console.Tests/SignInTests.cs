using EventLedger.Web.Pages;

namespace EventLedger.Web.Tests;

public sealed class SignInTests(Chromium chromium)
{
    [Fact]
    public async Task A_key_opens_the_page_that_was_asked_for_until_it_is_revoked_and_what_was_typed_outlives_the_session()
    {
        using var desk = Market.Opened();
        await using var site = await Site.On(desk);
        var person = site.As("operator");
        await using var tab = await chromium.Open(person.Server);

        var policy = (await tab.Page.GotoAsync("/actions/new/split?instrument=A"))!.Headers["content-security-policy"];
        Assert.StartsWith("default-src 'none'; script-src 'self'; style-src 'self';", policy, StringComparison.Ordinal);
        await tab["#key"].FillAsync(person.Bearer![..^1] + "x");
        await tab.Press("Sign in");
        await Expect(tab["[role=alert]"]).ToContainTextAsync("wrong, expired or revoked");
        await tab.IsAccessible();
        await tab.SignIn(person.Bearer);
        await tab.Fill("enter", ("ex_date", Friday), ("new", "2"), ("held", "1"));

        desk.Run("access revoke operator");
        await tab.Press("Preview");
        await Expect(tab["#enter [role=alert]"]).ToContainTextAsync("Your session has ended");
        var back = await tab.Page.Context.NewPageAsync();
        await back.GotoAsync("/");
        await back.GetByLabel("Key").FillAsync(site.As("operator").Bearer!);
        await back.Keyboard.PressAsync("Enter");
        await Expect(back.Locator("nav.side")).ToBeVisibleAsync();
        await tab.Page.BringToFrontAsync();
        await tab.Press("Preview");
        await Expect(tab["#enter [role=alert]"]).ToContainTextAsync("Send it again");
        tab.Excuse("400");
        await tab.Record("enter");
        Assert.Single(desk.Table("action list"));

        await tab.Press("Sign out");
        await Expect(tab["h1"]).ToHaveTextAsync("Sign in");
        Assert.Equal(302, (await tab.Get("/")).Status);
        foreach (var elsewhere in new[] { "//localhost:1", "/\\localhost:1", "http://localhost:1", "/\t/localhost:1" })
        {
            await tab.Page.GotoAsync("/sign-in");
            var answer = await tab.Post(
                $"/sign-in?to={Uri.EscapeDataString(elsewhere)}",
                await tab.Token(),
                ("key", Site.KeyFor(desk, "operator"))
            );
            Assert.Equal("/", answer.Headers["location"]);
        }
    }

    [Fact]
    public async Task A_form_needs_its_token_and_the_role_and_a_regulator_sees_only_their_indices()
    {
        using var desk = Market.Restated();
        await using var site = await Site.On(desk);
        await using var clerk = await chromium.SignIn(site.As("operator"));
        await using var regulator = await chromium.SignIn(site.As("regulator", "regulator --indices TWO"));
        (string, string)[] complaint =
        [
            ("form", "complain"),
            ("index", "TWO"),
            ("date", Monday),
            ("complainant", "A fund"),
            ("text", "Too low"),
        ];
        var before = desk.Position;

        Assert.Equal(400, (await clerk.Post("/complaints", complaint)).Status);
        Assert.Equal(400, (await clerk.Post("/complaints", [await regulator.Token(), .. complaint])).Status);
        Assert.Equal(403, (await regulator.Post("/complaints", [await regulator.Token(), .. complaint])).Status);
        await clerk.Post("/complaints?view=corrected", [await clerk.Token(), .. complaint]);
        Assert.Equal(401, (await clerk.Get("/api/v1/status")).Status);
        Assert.Equal(before, desk.Position);
        await clerk.Post("/complaints", [await clerk.Token(), .. complaint]);
        Assert.Equal(before + 1, desk.Position);

        const string Barred = """
            /indices/ONE /indices/ONE/day /indices/ONE/levels?csv=levels /indices/ONE/chart/series /indices/ONE/chart/marks /instruments
            /instrument?id=A /instrument/chart/series?id=A /reviews /reviews/TWO /actions /actions/new /action?id=x /proposals /upload /close
            /corrections /restate /approvals /approvals/1 /log /log/1 /log/1?raw=yes /doubts /verify /complaints/1 /documents/1
            """;
        foreach (var path in Desk.Words(Barred))
            Assert.Equal((path, 403), (path, (await regulator.Get(path)).Status));
        foreach (
            var path in Desk.Words($"/ /?csv=indices /search?q=share /complaints /reconstruct /indices/TWO/day?date={Tuesday}")
        )
        {
            var page = await (await regulator.Page.APIRequest.GetAsync(path, new() { FailOnStatusCode = true })).TextAsync();
            Assert.DoesNotContain("One share", page, StringComparison.Ordinal);
            Assert.Contains("TWO", page, StringComparison.Ordinal);
        }
        Assert.Contains(
            "may read no other index",
            await (await regulator.Get($"/reconstruct?index=ONE&from={Monday}&to={Monday}&download=pack")).TextAsync(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_link_works_once_and_for_an_hour()
    {
        using var desk = Market.Opened();
        var invitations = new Invitations();
        await using var site = await Site.On(desk, options => options with { Invitations = invitations });
        var key = site.As("auditor").Bearer!;
        var (first, second) = (
            invitations.For(key, desk.Clock.GetCurrentInstant()),
            invitations.For(key, desk.Clock.GetCurrentInstant())
        );

        desk.Clock.AdvanceMinutes(59);
        Assert.Equal("/", (await site.Stranger.Get(first)).Headers["Location"]);
        Assert.Equal("/sign-in?refused=link", (await site.Stranger.Get(first)).Headers["Location"]);
        desk.Clock.AdvanceMinutes(1);
        Assert.Equal("/sign-in?refused=link", (await site.Stranger.Get(second)).Headers["Location"]);
    }

    [Fact]
    public async Task A_session_holds_on_another_node_only_if_they_share_their_keys()
    {
        using var desk = Market.Opened();
        await using var apart = await Site.On(desk);
        desk.Variables["EVENTLEDGER_SESSION_KEYS"] = desk.PathOf("sessions");
        await using var one = await Site.On(desk);
        await using var other = await Site.On(desk);
        await using var tab = await chromium.SignIn(one.As("auditor"));

        Assert.Equal(200, (await tab.Get(other.Stranger.Server)).Status);
        Assert.Equal(302, (await tab.Get(apart.Stranger.Server)).Status);
    }

    [Fact]
    public async Task The_identity_provider_signs_in_the_person_whose_grant_names_its_subject()
    {
        using var desk = Market.Opened();
        await using var provider = await StandInProvider.Start();
        (provider.Forges, desk.Variables["EVENTLEDGER_OIDC_CLIENT_ID"]) = (true, StandInProvider.ClientId);
        await using var site = await Site.On(desk, options => options with { Oidc = new(new(provider.Issuer), "ledger") });
        await using var tab = await chromium.Open(site.Stranger.Server);

        await tab.Page.GotoAsync("/log");
        await tab.Follow("Sign in with your organisation");
        await Expect(tab["[role=alert]"]).ToContainTextAsync("did not confirm who you are");
        (provider.Forges, provider.Claims["sub"]) = (false, Market.Markup);
        await tab.Follow("Sign in with your organisation");
        await Expect(tab["[role=alert]"]).ToContainTextAsync("no grant for you");
        await Expect(tab["#subject"]).ToHaveTextAsync(Market.Markup);
        await Expect(tab["#enrolment"]).ToHaveTextAsync($"eventledger access grant NAME ROLE --oidc-subject '{Market.Markup}'");
        await tab.IsAccessible();
        desk.Run($"access grant auditor auditor --oidc-subject '{Market.Markup}'");
        await tab.Follow("Sign in with your organisation");

        await Expect(tab["h1"]).ToHaveTextAsync("Log");
        await Expect(tab[".person strong"]).ToHaveTextAsync("auditor");
    }
}
