using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Intake;

public sealed class CheckTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    private string Doubts(string options = "") =>
        string.Join(", ", desk.Table($"checks list {options}").Select(row => row.Cells("date", "check", "subject")));

    private void Hold(string lines) =>
        desk.Import(
            (
                "composition.csv",
                "index,date,instrument,shares\n" + string.Join('\n', lines.Split(' ').Select(id => $"TWO,{Tuesday},{id},100"))
            )
        );

    [Theory]
    [InlineData("", "49", "large-move", "-51% that no action explains. A split of 2 for 1 would")]
    [InlineData("", "980", "large-move", "A split of 1 for 10 would")]
    [InlineData("", "125.01", "large-move", "25% that no action explains")]
    [InlineData($"split A --ex-date {Wednesday} --new 4 --held 1", "25", "large-move", $"would, but its ex-date is {Wednesday}")]
    [InlineData(
        $"split A --ex-date {Tuesday} --new 2 --held 1",
        "101",
        "adjusted-series",
        "about 50: the series looks adjusted already"
    )]
    [InlineData($"bonus A --ex-date {Tuesday} --new 1 --held 10", "100", "adjusted-series", "about 90.9091")]
    [InlineData($"split A --ex-date {Tuesday} --new 1 --held 2", "50", "action-not-followed", "the wrong way round")]
    [InlineData($"special-dividend A --ex-date {Tuesday} --amount 12.5 --currency USD", "99", "action-not-followed", "about 90:")]
    [InlineData($"rights A --ex-date {Tuesday} --new 1 --held 1 --price 50", "100", "action-not-followed", "about 75:")]
    [InlineData($"spin-off A --ex-date {Tuesday} --other C --new 1 --held 2", "100 C=40", "action-not-followed", "about 80:")]
    public void A_doubted_close_is_published_with_a_warning_on_record(string action, string close, string check, string words)
    {
        if (action.Length > 0)
            desk.Run($"action {action}");

        desk.Close(Tuesday, $"A={close}").Error.Mentions(words);

        Assert.Equal($"{Tuesday} {check} A", Doubts());
        Assert.Equal(2, desk.Table("levels").Count);
    }

    [Theory]
    [InlineData("", "A=125")]
    [InlineData("", "A=80")]
    [InlineData($"split A --ex-date {Tuesday} --new 2 --held 1", "A=49")]
    [InlineData($"dividend A --ex-date {Tuesday} --amount 2", "A=101")]
    [InlineData($"special-dividend A --ex-date {Tuesday} --amount 40", "A=62")]
    [InlineData($"rights A --ex-date {Tuesday} --new 3 --held 1 --price 20", "A=41")]
    [InlineData($"suspension A --ex-date {Tuesday}", "C=5")]
    public void A_close_that_is_explained_raises_nothing(string action, string closes)
    {
        if (action.Length > 0)
            desk.Run($"action {action}");

        desk.Close(Tuesday, closes);

        Assert.Equal("", Doubts());
    }

    [Fact]
    public void Pence_and_pounds_are_named_and_the_move_is_on_record()
    {
        desk.Import(
            ("instruments.csv", "instrument,name,currency,market,country\nL,Share L,GBX,XLON,GB"),
            ("rates.csv", $"date,currency,per_eur\n{Tuesday},GBP,0.8\n{Wednesday},GBP,0.8")
        );
        Hold("B L");
        desk.Close(Tuesday, "A=100 L=609.60");

        desk.Import(Prices(Wednesday, "L=5.854")).Error.Mentions("pence", "pounds");
        desk.Run("close");

        Assert.Single(desk.Table("checks list --check pence --instrument L"))["doubt"].Mentions("5.854", "609.60");
    }

    [Fact]
    public void A_missing_close_is_raised_on_its_first_day_and_then_weekly()
    {
        desk.Import(new[] { Tuesday, Wednesday, Thursday, Friday, "2024-05-13", "2024-05-14" }.Select(day => Prices(day, "")));
        desk.Run("close").Error.Mentions($"its price of {Monday} is carried");

        Assert.Equal($"{Tuesday} missing-close A, 2024-05-13 missing-close A", Doubts());
    }

    [Fact]
    public void A_run_of_equal_closes_is_raised_once()
    {
        desk.Run("checks set --unchanged-days 4 --reason Policy");
        desk.Import(Prices(Tuesday, "A=101"), Prices(Wednesday, "A=100"), Prices(Thursday, "A=100"));
        desk.Run("close");

        // B has closed at 100 since Friday 3 May.
        Assert.Equal($"{Wednesday} unchanged-close B", Doubts());
    }

    [Theory]
    [InlineData("A=100 V=1 W=2 X=3 Y=4 Z=5", "unchanged-close TWO")]
    [InlineData("A=101", "missing-close XBRU")]
    public void What_befalls_many_lines_at_once_is_one_doubt(string closes, string doubt)
    {
        desk.Import(
            (
                "instruments.csv",
                "instrument,name,currency,market,country\n" + string.Join('\n', "VWXYZ".Select(id => $"{id},{id},EUR,XBRU,BE"))
            )
        );
        Hold("A V W X Y Z");
        desk.Close(Tuesday, "A=100 V=1 W=2 X=3 Y=4 Z=5");
        desk.Close(Wednesday, closes);

        Assert.Equal($"{Wednesday} {doubt}", Doubts());
    }

    [Theory]
    [InlineData("", "stale-rate", $"that of {Tuesday} is used")]
    [InlineData($"{Wednesday},USD,0.8", "rate-move", "euros per unit")]
    public void A_rate_is_doubted_if_an_index_uses_it(string row, string check, string words)
    {
        Hold("B U");
        desk.Import(("rates.csv", $"date,currency,per_eur\n{Tuesday},USD,1.25\n{Tuesday},GBP,0.8\n{row}"));
        desk.Close(Tuesday, "A=100 U=125");

        desk.Close(Wednesday, "U=126").Error.Mentions(words);
        Assert.Equal($"{Wednesday} {check} USD", Doubts());
    }

    [Fact]
    public void The_policy_stops_the_close_until_someone_gives_a_reason()
    {
        desk.Run("checks set --stop large-move,pence --large-move 0.1 --reason Policy");
        desk.Import(Prices(Tuesday, "A=101"), Prices(Wednesday, "A=88"));

        desk.Run("close", expect: 2).Error.Mentions($"TWO on {Wednesday} is stopped by the check large-move", "--accept-doubts");
        Assert.Equal(Tuesday, desk.Table("levels")[^1]["date"]);
        desk.Refused("close --accept-doubts").Mentions("--reason");
        desk.Refused("close --reason Routine");
        desk.Run("close --accept-doubts --reason 'Profit warning'");

        Assert.Equal("940.00 940.00 940.00", desk.Levels(Wednesday));
        Assert.Equal(
            "large-move operator Profit warning",
            Assert.Single(desk.Table("checks list")).Cells("check", "actor", "accepted_because")
        );
        desk.Run("verify");
    }

    [Fact]
    public void Mending_the_input_lets_the_close_go_on_and_other_checks_only_warn()
    {
        desk.Run("checks set --stop large-move --reason Policy");
        desk.Import(Prices(Tuesday, "A=50"), Prices(Wednesday, ""));
        desk.Refused("close");

        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");
        desk.Run("close");

        Assert.Equal($"{Wednesday} missing-close A", Doubts());
    }

    [Fact]
    public void Under_four_eyes_one_person_cannot_switch_the_checks_off()
    {
        desk.Run("checks set --stop all --reason Policy");
        desk.Run("four-eyes on");
        var change = desk.Json("checks set --stop none --reason Hurry").GetProperty("pending").GetInt64();
        Assert.Equal("stops", desk.Table("checks policy")[0]["effect"]);

        desk.Run($"approve {change.Plain()} --actor approver");
        Assert.Equal("warns", desk.Table("checks policy")[0]["effect"]);
    }

    [Fact]
    public void The_policy_is_an_event_and_setting_it_again_adds_none()
    {
        var before = desk.Position;
        desk.Run("checks set --stop all --reason Policy");
        desk.Run("checks set --stop all --reason Policy");

        Assert.Equal(before + 1, desk.Position);
        Assert.All(desk.Table("checks policy"), row => Assert.Equal("stops", row["effect"]));
        Assert.All(desk.Table($"checks policy --known-at {before.Plain()}"), row => Assert.Equal("warns", row["effect"]));
        desk.Refused("checks set --stop pennies --reason Policy").Mentions("large-move, pence");
        desk.Refused("checks set --stop none").Mentions("--reason");
    }
}
