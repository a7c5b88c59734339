using System.Diagnostics;
using System.IO.Compression;

namespace EventLedger.Web.Tests;

/// <summary>Each person's errand from sign-in to its end, by clicks and keys alone.</summary>
public sealed class JourneyTests(Chromium chromium)
{
    [Fact]
    public async Task An_operator_enters_a_rights_issue_a_second_person_approves_it_and_the_day_is_closed()
    {
        using var desk = Market.Opened();
        desk.Run("four-eyes on");
        await using var site = await Site.On(desk);
        await using var clerk = await chromium.SignIn(site.As("operator", "operator approver"));
        await using var approver = await chromium.SignIn(site.As("approver"));

        await clerk.Follow("Enter an action");
        await clerk.Follow("Rights issue");
        await clerk.Fill("enter", ("instrument", "A"), ("ex_date", Tuesday), ("new", "1"), ("held", "4"), ("price", "eighty"));
        await clerk.Page.Keyboard.PressAsync("Enter");
        await Expect(clerk["#enter-price"]).ToBeFocusedAsync();
        await Expect(clerk["#enter-price-error"]).ToContainTextAsync("number");
        await Expect(clerk["#enter-price"]).ToHaveValueAsync("eighty");
        await Expect(clerk["#enter-ex_date"]).ToHaveValueAsync(Tuesday);
        await clerk.IsAccessible();

        // (100 + 80 / 4) / 1.25 = 96, and 25 new shares at 80 add 2,000 to 20,000, so the divisor goes from 20 to 22.
        var before = desk.Position;
        await clerk.Fill("enter", ("price", "80"));
        await clerk.Page.Keyboard.PressAsync("Enter");
        await Expect(clerk["#enter-effects td"])
            .ToHaveTextAsync(["TWO", "A", "100.0000", "96.0000", "100.00", "125.00", "20.000000", "22.000000"]);
        Assert.Equal(before, desk.Position);
        await clerk.IsAccessible();
        await clerk.Press("Send for approval");
        await Expect(clerk["#receipt h2"]).ToHaveTextAsync("Sent for approval");

        await clerk.Follow("Approve change");
        await Expect(clerk["#approve-effect"]).ToContainTextAsync("operator proposed it, and so cannot approve it");
        await clerk.Follow("Upload files");
        await clerk["#upload-files"].SetInputFilesAsync(desk.Write("prices.csv", Prices(Tuesday, "A=98").Text));
        await clerk.Record("upload");
        await clerk.Follow("Close the day");
        await Expect(clerk["#close-effect"]).ToContainTextAsync("by operator is not approved");

        await approver.Page.ReloadAsync();
        await approver["#attention"].GetByText("change ").ClickAsync();
        await Expect(approver["#approve-effects"]).ToContainTextAsync("22.000000");
        await approver.Press("Approve");
        await Expect(approver[".heading .tag"]).ToHaveTextAsync("approved");

        // (125 x 98 + 100 x 100) / 22
        await clerk.Page.ReloadAsync();
        await clerk.Press("Publish these levels");
        await Expect(clerk["#receipt"]).ToContainTextAsync("1,011.36");
        Assert.Equal("1011.36 1011.36 1011.36", desk.Levels(Tuesday));
        await TraceTheDivisorToItsEventAndClause(clerk);
    }

    private static async Task TraceTheDivisorToItsEventAndClause(Tab clerk)
    {
        await clerk["#receipt tr:has-text('TWO')"].GetByText(Tuesday).ClickAsync();
        await Expect(clerk["#divisor .term > span"])
            .ToHaveTextAsync(["20.000000", "20,000.00", "2,000.00", "20,000.00", "22.000000"]);
        await Expect(clerk["#bridge tbody td:last-child"])
            .ToHaveTextAsync(["1,000.0000", "1,011.3636", "1,011.3636", "1,011.3636"]);
        await clerk["#divisor"].GetByText("Event ").ClickAsync();
        await Expect(clerk[".facts div:has-text('Actor') dd"]).ToHaveTextAsync("operator");
        await Expect(clerk[".facts div:has(dt:text-is('Approver')) dd"]).ToHaveTextAsync("approver");
        await clerk.Page.GoBackAsync();
        await clerk.Follow("Europe 500 19-01, 6.2.3");
        await Expect(clerk["#readings"]).ToContainTextAsync("Rights issues");
    }

    [Fact]
    public async Task An_auditor_finds_a_restated_level_and_its_cause()
    {
        using var desk = Market.Restated();
        await using var site = await Site.On(desk);
        await using var auditor = await chromium.SignIn(site.As("auditor"));

        await auditor.Follow("TWO");
        await Expect(auditor["[data-mark-legend]"]).ToContainTextAsync("Restatements");
        // Of three days, Tuesday is in the middle.
        await auditor[".plot"].HoverAsync();
        await Expect(auditor[".tip"]).ToContainTextAsync("A wrong close of A");
        await auditor[".plot"].ClickAsync();
        await Expect(auditor["#elsewhen"]).ToContainTextAsync("Tuesday 7 May 2024");
        await Expect(auditor["#level"]).ToHaveTextAsync("1,020.00");
        await Expect(auditor["#restated"]).ToContainTextAsync("first published as 1,050.00");
        await Expect(auditor["#causes tbody tr"]).ToContainTextAsync(["The exchange corrected it", "A wrong close of A"]);

        await auditor.Follow("Explain version 1");
        await Expect(auditor["#level"]).ToHaveTextAsync("1,050.00");
        await Expect(auditor["#elsewhen"]).ToContainTextAsync("later events are left out");
        await auditor.Page.GoBackAsync();
        await auditor["#causes tbody a"].First.ClickAsync();
        await Expect(auditor["pre"]).ToContainTextAsync("104");

        await auditor.Follow("Back to the present");
        await auditor.Follow("Checkpoints");
        var kept = await File.ReadAllTextAsync(
            await auditor.Download(auditor["a:text-is('Download')"]),
            TestContext.Current.CancellationToken
        );
        await auditor.Follow("Check one that you kept");
        await auditor.Fill("verify", ("checkpoint", kept[10..].Replace('\n', ' ')));
        await auditor.Press("Verify now");
        await Expect(auditor["main"]).ToContainTextAsync("not a signed checkpoint");
        await auditor.Fill("verify", ("checkpoint", kept));
        await auditor.Press("Verify now");
        await Expect(auditor["#verdict"]).ToContainTextAsync($"The log extends the checkpoint of {desk.Position.Plain()} events");
        await auditor.Follow("Overview");
        await Expect(auditor[".notice.good"]).ToContainTextAsync("by auditor");
    }

    [Fact]
    public async Task A_regulator_downloads_a_pack_that_passes_the_verifier()
    {
        using var desk = Market.Restated();
        await using var site = await Site.On(desk);
        await using var regulator = await chromium.SignIn(site.As("regulator", "regulator --indices TWO"));
        var cancellation = TestContext.Current.CancellationToken;

        await Expect(regulator["#indices tbody td:first-child"]).ToHaveTextAsync(["TWO"]);
        await regulator.Follow("Checkpoints");
        var key = await regulator["#keys code"].InnerTextAsync();
        await regulator.Follow("Reconstruction");
        await regulator.Fill("pack", ("from", Wednesday), ("to", Tuesday));
        await regulator.Press("Download the pack");
        await Expect(regulator["#pack-to-error"]).ToContainTextAsync("before the first day");
        await regulator.Fill("pack", ("from", Tuesday), ("to", Wednesday));
        var pack = await regulator.Download(regulator["button[name=download]"]);

        await ZipFile.ExtractToDirectoryAsync(pack, desk.PathOf("pack"), cancellation);
        using var verifier = Process.Start(
            new ProcessStartInfo("python3", [desk.PathOf("pack/verify-pack.py"), pack, "--key", key])
            {
                UseShellExecute = false,
                RedirectStandardOutput = true,
            }
        )!;
        var said = await verifier.StandardOutput.ReadToEndAsync(cancellation);
        await verifier.WaitForExitAsync(cancellation);
        Assert.True(verifier.ExitCode == 0, said);
        Assert.Contains("TWO", said, StringComparison.Ordinal);
    }
}
