using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Operating;

public sealed class RefusalTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Fact]
    public void Every_bad_row_of_every_file_is_reported_at_once()
    {
        var delivery = desk.Delivery(
            ("actions.csv", $"id,type,instrument,ex_date,new,held\nS,split,A,{Tuesday},0,1\nT,split,Z9,{Tuesday},2,1"),
            ("prices.csv", $"date,instrument,close\n{Tuesday},A,101\n{Tuesday},B,-3\n{Tuesday},A,102\n{Tuesday},share c,7"),
            ("launch.csv", "index,date,level\nAXE,2024-05-07,100\nPX1,2024-05-11,100")
        );

        Assert.Collection(
            desk.Refused($"import {delivery}").Trim().Split('\n'),
            line => Assert.Matches("actions.csv:2: new '0'.*above 0", line),
            line => Assert.Matches("actions.csv:3: instrument 'Z9'.*no such instrument", line),
            line => Assert.Matches("launch.csv:2: index 'AXE'.*Did you mean .*AEX", line),
            line => Assert.Matches("launch.csv:3: date '2024-05-11'.*not a trading day.*2024-05-10 or 2024-05-13", line),
            line => Assert.Matches("prices.csv:3: close '-3'", line),
            line => Assert.Matches("prices.csv:4: close '102'.*prices.csv:2 gives 101", line),
            line => Assert.Matches(@"prices.csv:5: instrument 'share c'.*Did you mean C \(Share C\)\?", line),
            line => Assert.StartsWith("Refused, with 7 problems", line, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_refused_first_import_leaves_no_ledger_behind()
    {
        using var empty = new Desk();
        empty.Run($"import {empty.Delivery(Prices(Monday, "A=1"))}", expect: 2);

        Assert.False(File.Exists(empty.Ledger));
        Assert.All(["levels", "verify", "close"], command =>
            Assert.Contains("There is no ledger", empty.Run(command, expect: 2).Error, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("mine.toml", "code = \"AEX\"\nname = \"Mine\"\ncorporate_actions = \"bel\"", "built-in index")]
    [InlineData(
        "mine.toml",
        "code = \"M\"\nname = \"Mine\"\ncorporate_actions = \"bel\"\nreview = \"DAX\"",
        "review 'DAX'.*BEL20"
    )]
    [InlineData(
        "change.toml",
        "rule_book = \"aex\"\nversion = \"2\"\neffective = 2025-01-01\nreason = \"r\"\n[parameters]\nAEX.membres = 30",
        "Did you mean AEX.members"
    )]
    [InlineData(
        "change.toml",
        "rule_book = \"aex\"\nversion = \"2\"\neffective = 2025-01-01\nreason = \"r\"\n[parameters]\nAEX.members = 30",
        "exceeds AEX.buffer_rank"
    )]
    [InlineData("composition.csv", "index,date,instrument,shares\nTWO,2024-05-03,A,1", "before the launch")]
    [InlineData(
        "shares.csv",
        "date,instrument,shares\n2024-05-07,A,1\n2024-05-07,A,2",
        "shares.csv:3.*shares.csv:2.*1 becomes 2"
    )]
    [InlineData(
        "actions.csv",
        "id,type,instrument,ex_date,amount,corrects\nX,dividend-correction,A,2024-05-08,1,D",
        "corrects 'D'"
    )]
    [InlineData("prices.csv", "date,instrument,close\n2024-05-06,A,101", "prices.csv:2.*100 becomes 101.*--correct")]
    [InlineData("tax.csv", "date,country,withholding\n2020-01-01,NL,25%", "tax.csv:2.*0.15 becomes 0.25.*--correct")]
    public void What_contradicts_the_ledger_is_refused(string file, string text, string error) =>
        Assert.Matches(error, desk.Refused($"import {desk.Delivery((file, text))}"));

    [Theory]
    [InlineData("levles", "Did you mean levels")]
    [InlineData("levels --form 2024-01-01", "Did you mean --from")]
    [InlineData("levels --from 06/05/2024", "2024-03-15")]
    [InlineData("levels --from 2024-05-07 --to 2024-05-06", "Swap")]
    [InlineData("levels TOW", "Did you mean TWO")]
    [InlineData("levels AEX", "not been launched")]
    [InlineData("levels --known-at 9999", "no such position")]
    [InlineData("levels --known-at yesterday", "neither a position nor a time")]
    [InlineData("composition TWO --date 2024-05-07", "not closed yet")]
    [InlineData("explain TWO --date 2024-05-03", "before the launch")]
    [InlineData("action", "needs one of")]
    [InlineData("action split A --ex-date 2024-05-07 --new 2", "held: It is missing")]
    [InlineData("action split --ex-date 2024-05-07 --new 2 --held 1", "needs one instrument")]
    [InlineData("action removal A --ex-date 2024-05-07 --price 5", "judgement")]
    [InlineData("action withdraw nothing --reason r", "no such action")]
    [InlineData("withdraw instrument A --reason r", "only description")]
    [InlineData("withdraw launch TWO --reason r", "closed")]
    [InlineData("restate --from 2024-05-06", "reason")]
    [InlineData("review propose TWO", "no review rules")]
    public void A_wrong_command_says_what_to_do(string command, string error) =>
        Assert.Contains(error, desk.Refused(command), StringComparison.Ordinal);

    [Fact]
    public void A_close_stops_at_a_day_without_closes_and_keeps_the_days_before()
    {
        desk.Import(
            Prices(Tuesday, "A=110"),
            ("prices.csv", $"date,instrument,close\n{Wednesday},U,50"),
            Prices(Thursday, "A=120")
        );

        Assert.Matches($"TWO on {Wednesday}.*nothing in the markets", desk.Run("close", expect: 2).Error);
        Assert.Equal([Monday, Tuesday], desk.Table("levels").Select(row => row["date"]));
        desk.Run($"enter holiday --calendar euronext --date {Wednesday}");
        desk.Run("close");
        Assert.Equal("1100.00 1100.00 1100.00", desk.Levels(Thursday));
    }

    [Fact]
    public void A_dividend_without_a_tax_rate_stops_the_close()
    {
        desk.Run($"enter instrument --instrument A --name 'Share A' --currency EUR --market XAMS --country LU --date {Tuesday}");
        Assert.Contains(
            "withholding rate of LU",
            desk.Run($"action dividend A --ex-date {Tuesday} --amount 2").Error,
            StringComparison.Ordinal
        );
        desk.Import(Prices(Tuesday, "A=98"));

        Assert.Contains("withholding rate of LU", desk.Refused("close"), StringComparison.Ordinal);
        desk.Run("enter tax --country LU --date 2020-01-01 --withholding 50%");
        desk.Run("close");
        Assert.Equal("990.00 995.00 1000.00", desk.Levels(Tuesday));
    }

    [Fact]
    public void A_day_whose_closes_were_all_withdrawn_is_not_due()
    {
        desk.Import(Prices(Tuesday, "A=110"));
        desk.Run($"enter close --instrument A --date {Wednesday} --close 111");
        desk.Run($"withdraw close A --date {Wednesday} --reason 'Entered too early'");

        Assert.Equal(Tuesday, desk.Json("status").GetProperty("closes_through").GetString());
        Assert.Equal($"{Tuesday} 1050.00", Assert.Single(desk.Table("close", "levels")).Cells("date", "level"));
    }

    [Fact]
    public void A_file_that_is_no_ledger_is_left_as_it_was()
    {
        var path = desk.Write("notes.txt", "These are not events.");

        Assert.DoesNotContain(
            "   at ",
            desk.Run($"enter holiday --calendar x --date {Tuesday} --ledger '{path}'", expect: 2).Error.Split('\n')[0],
            StringComparison.Ordinal
        );
        Assert.Equal("These are not events.\n", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("host=db dbname=books password=hunter2")]
    [InlineData("Server=db;Password=hunter2")]
    public void A_connection_string_is_not_taken_for_a_file_nor_quoted(string where)
    {
        using var lost = new Desk(where);

        var said = lost.Run("status", expect: 2).Error;

        Assert.Contains("postgresql://", said, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", said, StringComparison.Ordinal);
    }
}
