namespace EventLedger.Web.Tests;

public sealed class AccessTests
{
    private const string Dividend =
        $$$"""{"type":"dividend","instrument":"A","terms":{"ex_date":"{{{Tuesday}}}","amount":"2"}}""";

    [Fact]
    public async Task A_key_works_until_it_expires_or_is_revoked_and_is_stored_only_as_a_hash()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var lasting = site.As("auditor");
        var brief = lasting with { Bearer = Site.KeyFor(desk, "auditor", "--days 1") };
        (await brief.Get("status")).Is(200);

        desk.Clock.AdvanceDays(1);
        (await brief.Get("status")).Is(401);
        var log = (await lasting.Get("export")).Is(200).Text;
        Assert.DoesNotContain(lasting.Bearer![^64..], log, StringComparison.Ordinal);
        Assert.Contains(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(lasting.Bearer))
            ),
            log,
            StringComparison.Ordinal
        );

        Assert.DoesNotContain(lasting.Bearer, desk.Run($"access key revoke {lasting.Bearer}").Output, StringComparison.Ordinal);
        (await lasting.Get("status")).Is(401);
        Assert.Equal(["expired", "revoked"], desk.Table("access list", "keys").Select(key => key["state"]));
    }

    [Fact]
    public async Task A_changed_grant_holds_at_once_and_a_new_grant_brings_no_old_key_back()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var (administrator, clerk) = (site.As("administrator"), site.As("clerk", "operator"));
        (await clerk.Post("close")).Is(200);

        (await administrator.Post("access/people/CLERK/grant", """{"roles":["auditor"]}""")).Is(200);
        (await clerk.Post("close")).Is(403);
        Assert.Equal("""{"person":"clerk","roles":["auditor"],"indices":[]}""", (await clerk.Get("me")).Text);

        (await administrator.Post("access/people/clerk/revocation")).Is(200);
        (await administrator.Post("access/people/clerk/grant", """{"roles":["auditor"]}""")).Is(200);
        (await clerk.Get("me")).Is(401);
        var key = Assert.Single((await administrator.Post("access/people/clerk/keys")).Is(200).Table("keys"))["key"];
        (await (clerk with { Bearer = key }).Get("me")).Is(200);
        Assert.Equal(
            ["access-granted", "access-revoked", "access-granted", "api-key-issued"],
            desk.Table("log --by administrator").Select(row => row["type"])
        );
    }

    [Fact]
    public async Task One_person_with_two_keys_is_not_four_eyes()
    {
        using var desk = Launched();
        desk.Run("four-eyes on");
        await using var site = await Site.On(desk);
        var (first, second, other) = (
            site.As("both", "operator approver"),
            site.As("BOTH", "operator approver"),
            site.As("approver")
        );

        var change = (await first.Post("actions", Dividend)).Is(200).Field("pending");
        Assert.Contains(
            "cannot approve",
            (await second.Post($"changes/{change}/approval")).Is(422).Text,
            StringComparison.Ordinal
        );
        Assert.Empty((await other.Get("actions")).Table("actions"));
        (await other.Post($"changes/{change}/approval")).Is(200);

        var recorded = await other.Get($"events/{Assert.Single(desk.Table("log --type actions"))["position"]}");
        Assert.Equal(("both", "approver"), (recorded.Field("actor"), recorded.Field("approver")));
    }

    [Theory]
    [InlineData("actor")]
    [InlineData("approver")]
    [InlineData("name")]
    public async Task A_sender_cannot_choose_what_the_envelope_says(string member)
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);

        Assert.Equal(member, (await site.As("operator").Post("close", $$"""{"{{member}}":"someone"}""")).Is(400).Faulted);
    }

    [Fact]
    public async Task A_regulator_reads_the_named_indices_and_no_other()
    {
        using var desk = Launched();
        desk.Import(
            ("one.toml", "code = \"ONE\"\nname = \"One share\"\ncorporate_actions = \"europe\""),
            ("launch.csv", $"index,date,level\nONE,{Monday},500"),
            ("composition.csv", $"index,date,instrument,shares\nONE,{Monday},A,100")
        );
        desk.Run("close");
        await using var site = await Site.On(desk);
        var (regulator, clerk) = (site.As("regulator", "regulator --indices two"), site.As("operator"));
        foreach (var index in new[] { "ONE", "TWO" })
            (
                await clerk.Post(
                    "complaints",
                    $$"""{"index":"{{index}}","date":"{{Monday}}","complainant":"A fund","text":"Too low"}"""
                )
            ).Is(200);

        foreach (var table in new[] { "levels", "indices", "complaints" })
        {
            Assert.Equal(["TWO"], (await regulator.Get(table)).Is(200).Table(table).Select(row => row["index"]));
            Assert.Contains("ONE", (await clerk.Get(table)).Table(table).Select(row => row["index"]));
        }
        foreach (var path in Desk.Words("levels composition explanation divisors dividends daily pack"))
            (await regulator.Get($"indices/one/{path}")).Is(403);
        foreach (var path in Desk.Words("levels?indices=TWO&indices=ONE settlements?indices=ONE complaints?index=ONE"))
            (await regulator.Get(path)).Is(403);
        (await regulator.Get("indices/TWO/levels?indices=ONE")).Is(400);
        (await regulator.Upload("indices/ONE/comparison", "file", ("theirs.csv", $"date,level\n{Monday},500"))).Is(403);
        (await regulator.Get("indices/two/composition")).Is(200);
    }

    [Fact]
    public async Task A_pack_tells_nothing_of_who_has_access()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var regulator = site.As("supervisor", "regulator --indices TWO");
        (await site.As("operator").Once("1").Post("actions", Dividend)).Is(200);
        desk.Close(Tuesday, "A=98");

        using var pack = new System.IO.Compression.ZipArchive(
            new MemoryStream((await regulator.Get("indices/TWO/pack")).Is(200).Bytes)
        );
        var text = string.Concat(pack.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));

        Assert.Contains("\"type\":\"actions-recorded\"", text, StringComparison.Ordinal);
        Assert.DoesNotContain("\"type\":\"request-answered\"", text, StringComparison.Ordinal);
        Assert.DoesNotContain("supervisor", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("access grant clerk boss", "no such role")]
    [InlineData("access grant 'a clerk' operator", "not a user name")]
    [InlineData("access grant clеrk operator", "not a user name")]
    [InlineData("access grant clerk regulator", "names indices")]
    [InlineData("access grant clerk auditor --indices TWO", "names indices")]
    [InlineData("access grant clerk regulator auditor --indices TWO", "no other role")]
    [InlineData("access grant clerk regulator --indices TWP", "Did you mean TWO")]
    [InlineData("access grant clerk approver --oidc-subject 248", "how auditor signs in")]
    [InlineData("access key issue auditer", "Did you mean auditor")]
    [InlineData("access key issue auditor --days 731", "1 to 730")]
    [InlineData("access key revoke 0123456789ab", "no key with that id")]
    public void A_wrong_grant_or_key_is_refused(string command, string said)
    {
        using var desk = Launched();
        desk.Run("access grant auditor auditor --oidc-subject 248");

        Assert.Contains(said, desk.Refused(command), StringComparison.Ordinal);
    }
}
