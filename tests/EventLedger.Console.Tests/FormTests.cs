using EventLedger.Testing;

namespace EventLedger.Web.Tests;

public sealed class FormTests(Chromium chromium)
{
    [Fact]
    public async Task Only_the_effect_that_was_seen_is_recorded_and_no_script_is_needed()
    {
        using var desk = Market.Opened();
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"), scripts: false);
        await tab.Page.GotoAsync($"/actions/new/special-dividend?instrument=A&ex_date={Thursday}&amount=10");
        await tab.Press("Preview");
        await Expect(tab["#enter-effects"]).ToContainTextAsync("90.0000");

        desk.Close(Tuesday, "A=120");
        var before = desk.Position;
        await tab.Press("Record");
        await Expect(tab["#enter-effect"]).ToContainTextAsync("nothing was recorded");
        await Expect(tab["#enter-effects"]).ToContainTextAsync("110.0000");
        await tab.Fill("enter", ("amount", "20"));
        await tab.Press("Record");
        await Expect(tab["#enter-effects td"].Nth(3)).ToHaveTextAsync("100.0000");
        Assert.Equal(before, desk.Position);

        await tab.Press("Record");
        await Expect(tab["#receipt h2"]).ToHaveTextAsync("Recorded");
        Assert.Equal("amount 20", Assert.Single(desk.Table("action list"))["terms"]);
    }

    [Fact]
    public async Task Four_eyes_is_offered_as_strict_with_a_warning_that_nobody_can_approve()
    {
        using var desk = Market.Opened();
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("administrator"));

        await tab.Follow("Approvals");
        await Expect(tab["#turn-on-strict"]).ToBeCheckedAsync();
        await tab.Press("Turn four eyes on");

        await Expect(tab["#receipt"]).ToContainTextAsync("Nobody has the role of approver");
        Assert.True(desk.Json("pending").GetProperty("strict").GetBoolean());
        await tab.IsAccessible();
    }

    [Fact]
    public async Task A_late_file_shows_its_impact_is_recorded_as_a_correction_and_is_restated()
    {
        using var desk = Market.Opened();
        desk.Close(Tuesday, "A=110");
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"));

        await tab.Follow("Upload files");
        await tab["#upload-files"].SetInputFilesAsync(desk.Write("late.csv", Prices(Tuesday, "A=104").Text));
        await tab.Press("Preview");
        await Expect(tab["#upload-effect"]).ToContainTextAsync("late.csv:2");
        await tab["#upload-correct"].CheckAsync();
        await tab.Fill("upload", ("reason", "The exchange corrected it"));
        await tab.Record("upload");
        await Expect(tab["#receipt-impact"]).ToContainTextAsync("−30.0000");
        Assert.Equal("1050.00 1050.00 1050.00", desk.Levels(Tuesday));

        await tab.Follow("Corrections");
        await Expect(tab["#days td"]).ToContainTextAsync(["1,050.0000", "1,020.0000"]);
        await tab.Follow($"Restate from {Tuesday}");
        await tab.Fill("restate", ("reason", "A wrong close"));
        await tab.Record("restate");
        Assert.Equal("1020.00 1020.00 1020.00", desk.Levels(Tuesday));
    }

    [Fact]
    public async Task A_day_is_retracted_one_index_is_closed_again_and_then_ended()
    {
        using var desk = Market.Opened();
        desk.Close(Tuesday, "A=110");
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"));

        await tab.Follow("Corrections");
        await tab.Follow("Retract closed days");
        await tab.Fill("retract", ("index", "TWO"), ("from", Tuesday), ("reason", "Closed too early"));
        await tab.Record("retract");
        await tab.Follow("Corrections");
        await Expect(tab["#retractions"]).ToContainTextAsync("Closed too early");
        Assert.Single(desk.Table("levels TWO"));

        desk.Import(Prices(Wednesday, "A=120"));
        await tab.Follow("Close the day");
        await tab.Fill("close", ("indices", "TWO"));
        await tab.Record("close");
        Assert.Equal("TWO 1100.00", Assert.Single(desk.Table($"levels --from {Wednesday}")).Cells("index", "level"));

        await tab.Page.GotoAsync("/indices/TWO");
        await tab.Follow("Cease");
        await tab.Fill("cease", ("after", Wednesday), ("reason", "Unused"));
        await tab.Record("cease");
        await tab.Page.GotoAsync("/indices/TWO");
        await Expect(tab[".heading"]).ToContainTextAsync($"ended after {Wednesday}");
    }

    [Fact]
    public async Task A_message_is_completed_and_confirmed_and_its_action_is_amended_and_withdrawn()
    {
        using var desk = Market.Opened();
        desk.Import(("instruments.csv", $"instrument,name,currency,market,country,isin\nD,Share D,EUR,XAMS,NL,{Notices.Alfa}"));
        desk.Import(
            ("notice.txt", Notices.Mt564("SPLF", options: Notices.Option(Notices.Move(Notices.Alfa, "92D::NEWO//2,/1,"))))
        );
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("operator"));

        await tab["#attention li:has-text('P1') a"].First.ClickAsync();
        await tab.Follow("P1");
        await tab.Fill("confirm", ("ex_date", Friday));
        await tab.Record("confirm");
        Assert.Equal($"{Friday} new 2, held 1", Assert.Single(desk.Table("action list")).Cells("ex_date", "terms"));

        await tab.Follow("Actions");
        await tab.Follow("Split Share D");
        await tab.Fill("amend", ("new", "3"), ("reason", "The issuer's notice"));
        await tab.Record("amend");
        Assert.Equal("new 3, held 1", Assert.Single(desk.Table("action list"))["terms"]);

        await tab.Follow("Withdraw");
        await tab.Fill("withdraw", ("reason", "Called off"));
        await tab.Record("withdraw");
        Assert.Empty(desk.Table("action list"));
    }

    [Fact]
    public async Task A_complaint_is_recorded_documented_and_resolved_by_someone_who_was_not_involved()
    {
        using var desk = Market.Opened();
        await using var site = await Site.On(desk);
        await using var tab = await chromium.SignIn(site.As("approver"));

        await tab.Follow("Complaints");
        await tab["#complain-index"].SelectOptionAsync("TWO");
        await tab.Fill("complain", ("date", Monday), ("complainant", "A fund"), ("text", "Too low"));
        await tab.Press("Record");
        await tab["#complaints tbody a"].First.ClickAsync();
        await tab["#attach-file"].SetInputFilesAsync(desk.Write("letter.html", Market.Markup));
        await tab.Press("Attach");
        var letter = await tab.Get((await tab["#documents tbody a"].GetAttributeAsync("href"))!);
        await tab.Fill("investigate", ("findings", "It replays exactly"));
        await tab.Press("Record the findings");
        await tab["#resolve-outcome"].SelectOptionAsync("dismissed");
        await tab.Fill("resolve", ("response", "The level is right"));
        await tab.Press("Resolve it");

        await Expect(tab[".heading .tag"]).ToHaveTextAsync("dismissed");
        Assert.Equal(
            ("application/octet-stream", Market.Markup + "\n"),
            (letter.Headers["content-type"], await letter.TextAsync())
        );
    }
}
