using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Corrections;

/// <summary>A pays 0.26 on Tuesday and closes at 99.69, there and on Wednesday. The dividend was really 0.31.</summary>
public sealed class RestatementTests : IDisposable
{
    private const string Amend = "action amend D --amount 0.31 --reason 'The final amount'";

    private readonly Desk desk = Launched();
    private readonly long before;
    private readonly Instant then;

    public RestatementTests()
    {
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 0.26 --id D");
        desk.Close(Tuesday, "A=99.69");
        desk.Close(Wednesday, "A=99.69");
        (before, then) = (desk.Position, desk.Clock.GetCurrentInstant());
        desk.Clock.AdvanceMinutes(1);
    }

    public void Dispose() => desk.Dispose();

    private string Gross(string day, string options = "") => desk.Levels(day, options).Split(' ')[2];

    [Fact]
    public void A_correction_moves_nothing_published_and_shows_what_would_differ()
    {
        var impact = Assert.Single(desk.Table(Amend, "impact"));

        // 0.05 on 100 shares over 20 is 0.25 points, which is 2.5 basis points of 999.75.
        Assert.Equal(
            $"TWO {Tuesday} {Wednesday} 2 gross 0.25 2.500625",
            impact.Cells("index", "first_day", "last_day", "days", "figure", "points", "basis_points")
        );
        Assert.Equal(("999.75", "1000.00"), (Gross(Tuesday), Gross(Tuesday, "--view corrected")));
        desk.Close(Thursday, "A=99.69");
        Assert.Equal(("999.75", "1000.00"), (Gross(Thursday), Gross(Thursday, "--view corrected")));
        Assert.Contains(desk.Table("status", "attention"), row => row["kind"] == "correction");
        desk.Run("verify");
    }

    [Theory]
    [InlineData("enter close --instrument B --date 2024-05-07 --close 102 --correct", "1008.45 1009.56 1009.75")]
    [InlineData("withdraw close A --date 2024-05-07", "1000.00 1001.11 1001.30")]
    [InlineData("enter tax --country NL --date 2024-01-01 --withholding 50% --correct", "998.45 999.10 999.75")]
    [InlineData("action amend D --ex-date 2024-05-08", "998.45 998.45 998.45")]
    [InlineData("action withdraw D", "998.45 998.45 998.45")]
    public void Any_fact_can_be_corrected_or_withdrawn_after_its_day(string command, string corrected)
    {
        desk.Refused(command);
        desk.Run($"{command} --reason Corrected");

        Assert.Equal(("998.45 999.56 999.75", corrected), (desk.Levels(Tuesday), desk.Levels(Tuesday, "--view corrected")));
        desk.Run($"restate --from {Monday} --reason Corrected");
        Assert.Equal(corrected, desk.Levels(Tuesday));
        desk.Run("verify");
    }

    [Fact]
    public void A_late_fact_needs_correct_only_if_a_level_would_use_it()
    {
        desk.Run($"enter close --instrument C --date {Tuesday} --close 7");
        desk.Run($"enter shares --instrument A --date {Tuesday} --shares 999");

        Assert.Contains(
            $"would change TWO from {Tuesday}",
            desk.Refused($"enter tax --country NL --date {Tuesday} --withholding 20%"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_corrected_rate_and_share_count_reach_the_indices_that_used_them()
    {
        desk.Import(
            ("usd.toml", "code = \"USD\"\nname = \"In dollars\"\ncorporate_actions = \"europe\"\ncurrency = \"USD\""),
            ("composition.csv", $"index,date,instrument,shares\nUSD,{Tuesday},B,100"),
            ("shares.csv", $"date,instrument,shares\n{Monday},A,100\n{Monday},B,100"),
            ("launch.csv", $"index,date,level\nUSD,{Tuesday},100\nAAX,{Monday},1000")
        );
        desk.Run("close");

        var rate = desk.Table($"enter rate --currency USD --date {Wednesday} --per-eur 1.5 --correct --reason Late", "impact");
        var shares = desk.Table($"enter shares --instrument A --date {Monday} --shares 300 --correct --reason Wrong", "impact");

        Assert.Equal("USD 20 2000", Assert.Single(rate).Cells("index", "points", "basis_points"));
        Assert.Equal("AAX", Assert.Single(shares)["index"]);
        // 300 x 99.69 + 10,000 over 40.
        Assert.StartsWith("997.68", desk.Levels(Tuesday, "--view corrected", "AAX"), StringComparison.Ordinal);
    }

    [Fact]
    public void Restatements_follow_one_another_and_every_version_stays()
    {
        desk.Run(Amend);
        Assert.Equal("0.25", Assert.Single(desk.Table($"restate --from {Tuesday} --reason First --dry-run", "impact"))["points"]);
        Assert.Equal("999.75", Gross(Tuesday));
        desk.Run($"restate TWO --from {Monday} --reason First");
        desk.Run("action amend D --amount 0.41 --reason Again");
        desk.Run($"restate --from {Tuesday} --reason Second");
        desk.Close(Thursday, "A=99.69");

        var versions = desk.Table($"levels --to {Tuesday} --versions");
        Assert.Equal(
            [$"{Monday} 1 1000.00 ", $"{Tuesday} 1 999.75 First", $"{Tuesday} 2 1000.00 Second", $"{Tuesday} 3 1000.50 "],
            versions.Select(row => row.Cells("date", "version", "gross", "reason"))
        );
        Assert.Equal(versions[2]["published_at"], versions[1]["superseded_at"]);
        Assert.Equal("1000.50", Gross(Thursday));
        Assert.Equal(0, desk.Json($"restate --from {Monday} --reason Third").GetProperty("events").GetInt32());
        desk.Run("verify");
    }

    [Fact]
    public void A_restatement_from_a_later_day_leaves_the_earlier_ones_and_says_so()
    {
        desk.Run(Amend);

        Assert.Contains(
            $"differ from {Tuesday}",
            desk.Run($"restate --from {Wednesday} --reason Partly").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(("999.75", "1000.00"), (Gross(Tuesday), Gross(Wednesday)));
        desk.Run("verify");
    }

    [Fact]
    public void A_day_that_turns_out_to_be_a_holiday_is_taken_back()
    {
        desk.Run($"enter holiday --calendar euronext --date {Tuesday} --correct --reason Shut");
        desk.Run($"restate --from {Tuesday} --reason Shut");

        Assert.Equal([Monday, Wednesday], desk.Table("levels").Select(row => row["date"]));
        Assert.Equal("999.75", Gross(Wednesday));
        desk.Run("verify");
    }

    [Fact]
    public void Every_query_answers_as_known_at_a_position_or_a_time()
    {
        string[] queries =
        [
            "levels",
            $"composition TWO --date {Tuesday}",
            "divisors TWO",
            "history A",
            $"explain TWO --date {Tuesday}",
            "prices A",
            "action list --instrument A",
        ];
        var answers = queries.Select(query => desk.Run(query).Output).ToList();
        desk.Run($"enter close --instrument A --date {Tuesday} --close 50 --correct --reason Split");
        desk.Run($"action rights A --ex-date {Tuesday} --new 1 --held 4 --price 50 --late restate --reason Missed");

        Assert.All(queries.Index(), query => Assert.NotEqual(answers[query.Index], desk.Run(query.Item).Output));
        Assert.Equal(answers, queries.Select(query => desk.Run($"{query} --known-at {before.Plain()}").Output));
        Assert.Equal(answers, queries.Select(query => desk.Run($"{query} --known-at {then.Iso()}").Output));
    }

    [Fact]
    public void Every_query_has_an_official_and_a_corrected_view()
    {
        string[] queries =
        [
            "levels",
            $"composition TWO --date {Tuesday}",
            "divisors TWO",
            "history A",
            "dividends TWO",
            "prices A",
            "action list --instrument A",
        ];
        var published = queries.Select(query => desk.Run(query).Output).ToList();
        desk.Run(Amend);
        desk.Run($"enter close --instrument A --date {Tuesday} --close 90 --correct --reason Wrong");
        desk.Run($"action rights A --ex-date {Tuesday} --new 1 --held 4 --price 50 --correct --reason Missed");

        Assert.Equal(published, queries.Select(query => desk.Run($"{query} --view official").Output));
        Assert.All(queries.Index(), query =>
            Assert.NotEqual(published[query.Index], desk.Run($"{query.Item} --view corrected").Output)
        );
        Assert.Contains(
            "from 20 to 21.25",
            desk.Run($"explain TWO --date {Tuesday} --view corrected").Prose,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_position_inside_a_command_counts_the_whole_command()
    {
        desk.Run(Amend);
        desk.Run($"restate --from {Tuesday} --reason Corrected");

        Assert.Contains(
            "recorded together",
            desk.Run($"levels --known-at {(before + 2).Plain()}").Error,
            StringComparison.Ordinal
        );
        Assert.Equal("1000.00", Gross(Wednesday, $"--known-at {(before + 2).Plain()}"));
    }

    [Fact]
    public void A_diff_names_the_levels_that_changed_and_the_events_behind_them()
    {
        desk.Run(Amend);
        var amended = desk.Position;
        desk.Run($"restate --from {Tuesday} --reason Corrected");
        string[] Diff(string options, string table, params string[] columns) =>
            [.. desk.Table($"diff {options}", table).Select(row => row.Cells(columns))];

        Assert.Equal(
            [$"corrected {Tuesday} 0.25", $"corrected {Wednesday} 0.25"],
            Diff($"--since {before.Plain()} --known-at {amended.Plain()}", "levels", "view", "date", "points")
        );
        Assert.Equal(
            [$"official {Tuesday} 0.25"],
            Diff($"TWO --since {amended.Plain()} --to {Tuesday}", "levels", "view", "date", "points")
        );
        Assert.Equal(
            ["actions-recorded The final amount", "levels-restated Corrected"],
            Diff($"--since {amended.Plain()}", "events", "type", "reason")
        );
    }
}
