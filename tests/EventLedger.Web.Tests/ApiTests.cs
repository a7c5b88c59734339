using System.Text.Json;

namespace EventLedger.Web.Tests;

public sealed class ApiTests
{
    [Fact]
    public async Task An_operator_runs_a_ledger_from_its_first_file_to_a_restatement()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk);
        var clerk = site.As("clerk", "operator");
        async Task<string> Levels(string options = "") =>
            Assert
                .Single((await clerk.Get($"indices/TWO/levels?from={Tuesday}{options}")).Is(200).Table("levels"))
                .Cells("level", "net", "gross");

        (await clerk.Upload("imports", "files", Files().Append(Prices(Tuesday, "A=98")))).Is(200);
        var dividend =
            $$"""{"type":"dividend","instrument":"A","terms":{"id":"2024/1","ex_date":"{{Tuesday}}","amount":2.00} }""";
        var before = desk.Position;
        (await clerk.Post("actions?dry_run=true", dividend)).Is(200);
        Assert.Equal(before, desk.Position);
        (await clerk.Post("actions", dividend)).Is(200);
        var closed = (await clerk.Post("close")).Is(200).Field("position");
        // 19,800 over 20, and 200 of dividends of which 15% is tax.
        Assert.Equal("990.00 998.50 1000.00", await Levels());

        (
            await clerk.Post(
                "actions/2024%2F1/amendment",
                """{"changes":{"amount":"4"},"correct":true,"reason":"Final amount"}"""
            )
        ).Is(200);
        Assert.Equal("990.00 1007.00 1010.00", await Levels("&view=corrected"));
        (await clerk.Post("restatements", $$"""{"indices":["TWO"],"from":"{{Tuesday}}","reason":"Final amount"}""")).Is(200);
        Assert.Equal("990.00 1007.00 1010.00", await Levels());
        Assert.Equal("990.00 998.50 1000.00", await Levels($"&known_at={closed}"));
        Assert.Equal("True", (await clerk.Post("verification")).Is(200).Field("verified"));
        Assert.Equal(["clerk"], desk.Table("log --after 2").Select(row => row["actor"]).Distinct());
    }

    [Fact]
    public async Task An_operator_retracts_a_day_accepts_an_outage_and_ends_an_index()
    {
        using var desk = Launched();
        desk.Close(Tuesday, "A=110");
        await using var site = await Site.On(desk);
        var clerk = site.As("clerk", "operator");

        (await clerk.Post("indices/TWO/retraction", $$"""{"from":"{{Tuesday}}","reason":"Too early"}""")).Is(200);
        Assert.Single(desk.Table("levels"));
        (await clerk.Post("indices/TWO/cessation", $$"""{"after":"{{Wednesday}}","reason":"Unused"}""")).Is(200);
        (await clerk.Post("close", $$"""{"indices":["TWO"],"through":"{{Friday}}","accept_doubts":true,"reason":"Down"}""")).Is(
            200
        );

        Assert.Equal(["1000.00", "1050.00", "1050.00"], desk.Table("levels").Select(row => row["level"]));
    }

    [Fact]
    public async Task A_query_gives_the_table_of_the_command_line()
    {
        using var desk = Launched();
        desk.Run($"action special-dividend A --ex-date {Tuesday} --amount 4");
        desk.Close(Tuesday, "A=95");
        await using var site = await Site.On(desk);
        var auditor = site.As("auditor");
        (string Path, string Command)[] same =
        [
            ("levels?precise=true&versions=true", "levels --precise --versions"),
            ($"indices/TWO/composition?date={Monday}", $"composition TWO --date {Monday}"),
            ("indices/TWO/explanation?all_lines=true", "explain TWO --all-lines"),
            ("indices/TWO/divisors", "divisors TWO"),
            ("indices/TWO/daily", "daily TWO"),
            ("instruments/A/history", "history A"),
            ($"instruments/A/prices?to={Monday}", $"prices A --to {Monday}"),
            ("actions?type=special-dividend&instrument=A", "action list --type special-dividend --instrument A"),
            ("events?after=2&limit=3", "log --after 2 --limit 3"),
            ("rules?book=aex", "rules aex"),
        ];

        foreach (var (path, command) in same)
        {
            var csv = (await auditor.With("Accept", "text/csv").Get(path)).Is(200).Text;
            Assert.Equal(desk.Run($"{command} --format csv").Output, csv);
            Assert.True(csv.Count(c => c == '\n') > 1, path);
        }
    }

    [Fact]
    public async Task A_decimal_goes_in_and_comes_out_with_every_digit()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");

        (
            await clerk.Post(
                "facts/close",
                $$"""{"fields":{"instrument":"C","date":"{{Tuesday}}","close":0.1234567890123456789} }"""
            )
        ).Is(200);
        (await clerk.Post("facts/close", $$"""{"fields":{"instrument":"C","date":"{{Wednesday}}","close":1.400} }""")).Is(200);

        var closes = (await clerk.Get("instruments/C/prices")).Json.GetProperty("tables").GetProperty("prices").EnumerateArray();
        Assert.Equal(["\"0.1234567890123456789\"", "\"1.400\""], closes.Select(row => row.GetProperty("close").GetRawText()));
    }

    [Fact]
    public async Task Pages_come_from_one_position_though_the_ledger_moves_between_them()
    {
        using var desk = Launched();
        desk.Close(Tuesday, "A=102");
        desk.Close(Wednesday, "A=104");
        await using var site = await Site.On(desk);
        var auditor = site.As("auditor");

        var first = await auditor.Get("indices/TWO/levels?limit=2");
        desk.Close(Thursday, "A=106");
        var next = first.Json.GetProperty("page").GetProperty("next").GetString()!;
        var second = await auditor.Get(next);

        Assert.Equal(
            ["1000.00", "1010.00", "1020.00"],
            first.Table("levels").Concat(second.Table("levels")).Select(row => row["level"])
        );
        Assert.Equal($"<{next}>; rel=\"next\"", first.Headers["Link"]);
        Assert.Equal(JsonValueKind.Null, second.Json.GetProperty("page").GetProperty("next").ValueKind);
    }

    [Fact]
    public async Task A_wrong_request_is_refused_with_the_field_at_fault_and_writes_nothing()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");
        var before = desk.Position;
        (string Path, string? Body, int Status, string Fields)[] cases =
        [
            ("levels?from=2024-02-30&view=best&form=csv", null, 400, "from view form"),
            ($"levels?from={Monday}&from={Tuesday}", null, 400, "from"),
            ("levels?from=9999-01-01", null, 400, "from"),
            ("levels?limit=0", null, 400, "limit"),
            ("levels?offset=-1", null, 400, "offset"),
            ("levels?table=lines", null, 400, "table"),
            ($"levels?from={Tuesday}&to={Monday}", null, 422, "to"),
            ("levels?known_at=yesterday", null, 422, "known_at"),
            ("indices/TWP/levels", null, 404, "index"),
            ("events/999", null, 404, "position"),
            ("events/99999999999999999999", null, 400, "position"),
            ("differences", null, 400, "since"),
            ("close", """{"dryrun":true}""", 400, "dryrun"),
            ("close?dry_run=true", """{"dry_run":false}""", 400, "dry_run"),
            ("close", """{"through":{"a":1}}""", 400, "through"),
            ("close", """{"dry_run":true,"dry_run":false}""", 400, ""),
            ("close", """{"reason":"\ud800"}""", 400, ""),
            ("close", "[]", 400, ""),
            ("close", """{"a":[[[[[[1]]]]]]}""", 400, ""),
            ("actions", """{"type":"gift","terms":"none"}""", 400, "type instrument terms"),
            (
                "actions",
                $$"""{"type":"dividend","instrument":"A","terms":{"ex_date":"{{Tuesday}}","amount":-1} }""",
                422,
                "amount"
            ),
            ("restatements", $$"""{"from":"{{Monday}}"}""", 422, "reason"),
            ("imports", "{}", 415, ""),
            ("nowhere", null, 404, ""),
        ];

        foreach (var (path, body, status, fields) in cases)
        {
            var answer = await (body is null ? clerk.Get(path) : clerk.Post(path, body));
            Assert.Equal((path, body, status, fields), (path, body, answer.Status, answer.Faulted));
            Assert.Equal("application/problem+json", answer.Headers["Content-Type"]);
        }
        var row = Desk.Rows((await clerk.Upload("imports", "files", Prices(Tuesday, "A=abc"))).Is(422).Json, "problems")[0];
        Assert.Equal($"prices-{Tuesday}.csv 2 close abc", row.Cells("file", "line", "field", "value"));
        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public async Task A_close_that_stops_short_and_a_difference_are_no_success()
    {
        using var desk = Launched();
        desk.Import(Prices(Tuesday, "A=102"));
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");

        var stopped = (await clerk.Post("close", $$"""{"through":"{{Wednesday}}"}""")).Is(409);
        var differs = (await clerk.Upload("indices/TWO/comparison", "file", ("theirs.csv", $"date,level\n{Tuesday},1011"))).Is(
            409
        );

        Assert.Equal("stopped-short", stopped.Json.GetProperty("verdict").GetString());
        Assert.Equal("1010.00", Assert.Single(stopped.Table("levels"))["level"]);
        Assert.Equal("differs", differs.Json.GetProperty("verdict").GetString());
        (await clerk.Upload("indices/TWO/comparison?tolerance=1", "file", ("theirs.csv", $"date,level\n{Tuesday},1011"))).Is(200);
    }

    [Fact]
    public async Task A_document_comes_back_as_a_download_that_no_browser_runs()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");

        var number = (await clerk.Upload($"documents?date={Monday}", "file", ("letter.html", "<script>1</script>")))
            .Is(200)
            .Field("position");
        var letter = (await clerk.Get($"documents/{number}")).Is(200);

        Assert.Equal("<script>1</script>\n", letter.Text);
        Assert.Equal(
            ("application/octet-stream", "nosniff"),
            (letter.Headers["Content-Type"], letter.Headers["X-Content-Type-Options"])
        );
        Assert.StartsWith("attachment; filename=letter.html", letter.Headers["Content-Disposition"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_feed_resumes_from_any_position_and_adds_up_to_the_export()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var (auditor, lines, after) = (site.As("auditor"), "", "0");
        for (Answer part; (part = (await auditor.Get($"feed?after={after}&limit=4")).Is(200)).Bytes.Length > 0; )
            (lines, after) = (lines + part.Text, part.Headers["Ledger-Position"]);

        var waiting = auditor.Get($"feed?after={after}&wait=30");
        desk.Run("enter tax --country BE --date 2030-01-01 --withholding 30%");
        lines += (await waiting).Text;

        var export = await auditor.Get("export");
        Assert.Equal(export.Text, lines);
        desk.Run(
            $"restore '{desk.Write("log.jsonl", lines.TrimEnd())}' --root {export.Headers["Ledger-Root"]} --ledger '{desk.PathOf("copy.db")}'"
        );
        Assert.Equal("after", (await auditor.Get("feed?after=999")).Is(422).Faulted);
        Assert.Equal("wait", (await auditor.Get("feed?after=0&wait=31")).Is(400).Faulted);
    }

    [Fact]
    public async Task The_reference_describes_every_route_and_keeps_the_browser_to_this_server()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk);

        var paths = (await site.Stranger.Get("/api/openapi.json")).Is(200).Json.GetProperty("paths");
        var page = (await site.Stranger.Get("/api/reference/")).Is(200);

        Assert.All(Routes.All, route =>
            Assert.Equal(
                route.Summary,
                paths
                    .GetProperty("/api/v1" + route.Path)
                    .GetProperty(route.Method.ToLowerInvariant())
                    .GetProperty("summary")
                    .GetString()
            )
        );
        var levels = Desk.Rows(paths.GetProperty("/api/v1/indices/{code}/levels").GetProperty("get"), "parameters");
        Assert.Equal(
            "code format from known_at limit offset precise table to versions view",
            string.Join(' ', levels.Select(one => one["name"]).Order(StringComparer.Ordinal))
        );
        Assert.StartsWith("default-src 'self';", page.Headers["Content-Security-Policy"], StringComparison.Ordinal);
        Assert.DoesNotContain("://", page.Text, StringComparison.Ordinal);
    }
}
