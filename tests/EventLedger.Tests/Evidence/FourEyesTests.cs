using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

public sealed class FourEyesTests : IDisposable
{
    private const string Split = $"action split A --ex-date {Wednesday} --new 2 --held 1";

    private readonly Desk desk = Launched();

    public FourEyesTests()
    {
        desk.Run($"action dividend B --id old --ex-date {Friday} --amount 1");
        desk.Close(Tuesday, "A=110");
        desk.Run("four-eyes on");
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void It_is_off_by_default()
    {
        using var fresh = Launched();

        Assert.False(fresh.Json(Split).TryGetProperty("pending", out _));
        Assert.False(fresh.Json("pending").GetProperty("four_eyes").GetBoolean());
    }

    [Fact]
    public void An_action_stops_the_close_until_a_second_person_approves_it()
    {
        var change = Propose(Split);
        desk.Import(Prices(Wednesday, "A=55"));

        Assert.Contains($"change {change} by operator is not approved", desk.Refused("close"), StringComparison.Ordinal);
        Assert.Contains("cannot approve it", desk.Refused($"approve {change} --actor Operator"), StringComparison.Ordinal);
        Assert.Equal(
            $"{change} operator {Wednesday}",
            Assert.Single(desk.Table("pending", "changes")).Cells("change", "proposed_by", "from")
        );
        Assert.Contains("waits for a second person: split", desk.Run("status").Prose, StringComparison.Ordinal);
        Approve(change);
        Assert.Contains("\"actor\":\"operator\",\"approver\":\"approver\"", Export()[^1], StringComparison.Ordinal);
        desk.Run("close");

        Assert.Equal("A=200 B=100", desk.Shares(Wednesday));
        Assert.Equal("1050.00 1050.00 1050.00", desk.Levels(Wednesday));
        Assert.Empty(desk.Table("pending", "changes"));
        desk.Run("verify");
    }

    [Fact]
    public void A_rejection_keeps_its_reason_lets_the_day_close_and_reaches_the_pack()
    {
        var change = Propose(Split);

        Assert.Contains("--reason", desk.Refused($"reject {change} --actor approver"), StringComparison.Ordinal);
        desk.Run($"reject {change} --actor approver --reason 'It was called off'");
        desk.Close(Wednesday, "A=110");

        Assert.Equal("A=100 B=100", desk.Shares(Wednesday));
        Assert.Equal(
            "rejected approver It was called off",
            Assert.Single(desk.Table("pending --all", "changes")).Cells("status", "decided_by", "decision_reason")
        );
        Assert.Contains("It was called off", desk.Refused($"approve {change} --actor approver"), StringComparison.Ordinal);
        Assert.Contains(
            "approver It was called off",
            PackFile.Make(desk, "TWO").Verified().Section("disregarded"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_deliverys_prices_do_not_wait_for_its_actions_and_repeating_adds_nothing()
    {
        var delivery = $"import {desk.Delivery(Prices(Wednesday, "A=130"), Actions($"d1,dividend,A,{Thursday},2"))}";
        var change = Propose(delivery);
        desk.Run("close");
        var position = desk.Position;

        Assert.Equal(change, Propose(delivery));
        Assert.Equal(position, desk.Position);
        Assert.Equal("1150.00 1150.00 1150.00", desk.Levels(Wednesday));
        Approve(change);
        Assert.Contains("\"name\":\"actions.csv\",\"sha256\"", Export()[^2], StringComparison.Ordinal);
        Assert.Equal(0, desk.Json($"approve {change} --actor approver").GetProperty("events").GetInt32());
    }

    [Fact]
    public void A_correction_and_a_restatement_each_wait()
    {
        var correction = Propose($"import {desk.Delivery(Prices(Tuesday, "A=120"))} --correct --reason Mistyped");
        Assert.Equal("1050.00 1050.00 1050.00", desk.Levels(Tuesday, "--view corrected"));
        Approve(correction);
        var restatement = Propose($"restate --from {Tuesday} --reason Material");
        desk.Close(Wednesday, "A=120");
        Assert.Equal("1050.00 1050.00 1050.00", desk.Levels(Tuesday));

        Approve(restatement);

        Assert.Equal("1100.00 1100.00 1100.00", desk.Levels(Tuesday));
        desk.Run("verify");
        Assert.Contains(
            "operator approved by approver Material",
            PackFile.Make(desk, "TWO").Verified().Section("restatements"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_restatement_is_not_approved_if_its_figures_have_changed()
    {
        Approve(Propose($"import {desk.Delivery(Prices(Tuesday, "A=120"))} --correct --reason Mistyped"));
        var restatement = Propose($"restate --from {Tuesday} --reason Material");
        Approve(Propose($"import {desk.Delivery(Prices(Tuesday, "A=130"))} --correct --reason Again"));

        Assert.Contains(
            "other levels than were proposed",
            desk.Refused($"approve {restatement} --actor approver"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("restate", "1105.26")]
    [InlineData("next-day", "1050.00")]
    public void A_late_action_waits_with_its_ruling(string choice, string tuesday)
    {
        // On time, it makes the divisor 19, and 21000 / 19 = 1105.26. A day late, A is first valued at 110 / 0.9.
        var change = Propose($"action special-dividend A --ex-date {Tuesday} --amount 10 --late {choice} --reason Missed");
        desk.Import(Prices(Wednesday, "A=110"));
        if (choice == "next-day")
            desk.Refused("close");
        Approve(change);
        desk.Run("close");

        Assert.StartsWith(tuesday, desk.Levels(Tuesday), StringComparison.Ordinal);
        Assert.StartsWith(choice == "restate" ? "1105.26" : "1111.11", desk.Levels(Wednesday), StringComparison.Ordinal);
        PackFile.Make(desk, $"TWO --from {Wednesday}").Verified();
    }

    [Theory]
    [InlineData("action amend old --amount 2 --reason Raised")]
    [InlineData("action amend old --ex-date 2024-06-03 --reason Postponed")]
    [InlineData("withdraw action old --reason Cancelled")]
    public void A_change_to_a_recorded_action_stops_the_close_on_its_day_and_no_sooner(string command)
    {
        Propose(command);
        desk.Import(Prices(Wednesday, "A=110"), Prices(Thursday, "A=110"), Prices(Friday, "A=110"));

        Assert.Contains($"TWO on {Friday} cannot be closed", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
        Assert.Equal("1050.00 1050.00 1050.00", desk.Levels(Thursday));
    }

    [Fact]
    public void A_rule_change_and_a_given_composition_wait_and_stop_the_close()
    {
        var rule = Propose(
            $"import {desk.Delivery(("rule.toml", $"rule_book = \"europe\"\nversion = \"24-01\"\neffective = {Wednesday}\nreason = \"Consulted\"\n[parameters]\n\"tender.premium\" = 0.1"))}"
        );
        var lines = Propose($"import {desk.Delivery(("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},A,50"))}");
        desk.Import(Prices(Wednesday, "A=121"));

        Assert.Equal(2, desk.Refused("close").Split("is not approved").Length - 1);
        Approve(rule);
        Approve(lines);
        desk.Run("close");

        Assert.Equal("1155.00 1155.00 1155.00", desk.Levels(Wednesday));
    }

    [Fact]
    public void Two_changes_that_wait_cannot_undo_or_double_each_other()
    {
        var (first, second) = (
            Propose("action amend old --amount 2 --reason One"),
            Propose("action amend old --amount 3 --reason Other")
        );
        var (split, twin) = (Propose(Split), Propose(Split + " --id again"));
        Approve(first);
        Approve(split);

        Assert.Contains(
            "has changed the action old since",
            desk.Refused($"approve {second} --actor approver"),
            StringComparison.Ordinal
        );
        Assert.Contains("again repeats the split", desk.Refused($"approve {twin} --actor approver"), StringComparison.Ordinal);
    }

    [Fact]
    public void Deliveries_that_overlap_record_each_action_once()
    {
        var first = Propose($"import {desk.Delivery(Actions($"d1,dividend,A,{Wednesday},2"))}");
        var second = Propose($"import {desk.Delivery(Actions($"d1,dividend,A,{Wednesday},2\nd2,dividend,B,{Wednesday},4"))}");
        Approve(first);
        Approve(second);
        desk.Close(Wednesday, "A=108 B=96");

        // 30 points, of which 15% is tax.
        Assert.Equal("1020.00 1045.50 1050.00", desk.Levels(Wednesday));
        Assert.Single(Export(), line => line.Contains("{\"id\":\"d1\"", StringComparison.Ordinal));
    }

    [Fact]
    public void Turning_it_off_takes_a_second_person_too()
    {
        var change = Propose("four-eyes off --reason 'One of us is left'");
        Assert.True(desk.Json("pending").GetProperty("four_eyes").GetBoolean());
        Assert.Contains("needs a second person", desk.Refused("close --approve-reviews"), StringComparison.Ordinal);

        Approve(change);

        Assert.False(desk.Json(Split).TryGetProperty("pending", out _));
    }

    private static (string, string) Actions(string rows) => ("actions.csv", "id,type,instrument,ex_date,amount\n" + rows);

    private string Propose(string command) => desk.Json(command).GetProperty("pending").ToString();

    private void Approve(string change) => desk.Run($"approve {change} --actor approver");

    private string[] Export()
    {
        desk.Run($"export --out '{desk.PathOf("log.jsonl")}'");
        return File.ReadAllLines(desk.PathOf("log.jsonl"));
    }
}
