using EventLedger.Testing;
using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>Ledgers that the first release closed through Wednesday, with a level that version 1 of the calculation got wrong.</summary>
public sealed class VersionTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    // A trades at 90 after a special dividend of 10. Version 1 took the 10 off again, so its divisor is 18,000 / 950.
    [Fact]
    public void A_ledger_crosses_from_version_1_to_2_and_is_restated_across_that_line()
    {
        Restore("late-dividend");
        desk.Proved();
        Assert.Equal(["1000.00 950.00 1002.78", "1000.00 950.00 1000.00"], [desk.Series(), desk.Series("TWO --view corrected")]);
        Assert.Single(desk.Attention("calculation")).Mentions($"TWO on {Wednesday} is 1002.78 and would be 1000.00");

        desk.Close(Thursday, "A=109");

        Assert.Equal("1000.00 950.00 1002.78 1103.06", desk.Series());
        Assert.Equal([1, 1, 2], Versions(Tuesday, Wednesday, Thursday));
        Assert.Single(desk.Attention("calculation"));
        desk.Proved().Section("methodology").Mentions("version 1 and version 2");
        var crossed = desk.Position.Plain();

        desk.Run($"restate --from {Wednesday} --reason 'The catch-up was miscalculated'");
        desk.Close(Friday, "A=90");

        Assert.Equal("1000.00 950.00 1000.00 1100.00 1000.00", desk.Series());
        Assert.Equal("1000.00 950.00 1002.78 1103.06", desk.Series($"TWO --known-at {crossed}"));
        Assert.Equal([1, 2, 2], Versions(Tuesday, Wednesday, Thursday));
        Assert.Empty(desk.Attention("calculation"));
        desk.Proved();
    }

    [Fact]
    public void Status_blames_late_facts_only_if_they_change_a_level()
    {
        Restore("late-dividend");
        Assert.Empty(desk.Attention("correction"));

        desk.Run($"enter close --instrument B --date {Wednesday} --close 101 --correct --reason Mistyped");

        Assert.Single(desk.Attention("correction"));
    }

    [Fact]
    public void A_retracted_day_of_version_1_is_closed_again_by_version_2()
    {
        Restore("late-dividend");

        desk.Run($"retract TWO --from {Wednesday} --reason Miscalculated");
        desk.Run("close");

        Assert.Equal("1000.00 950.00 1000.00", desk.Series());
        Assert.Empty(desk.Attention("calculation"));
        desk.Proved();
    }

    // A became 400 C on Tuesday. On Wednesday B was taken over for shares in A, and version 1 brought A back at 100.
    [Fact]
    public void A_day_that_version_2_refuses_is_named_and_can_be_mended()
    {
        Restore("returning-bidder");
        Assert.Single(desk.Attention("calculation")).Mentions("stops at a closed day", "action amend T2");
        desk.Close(Thursday, "C=30");

        desk.Run("action amend T2 --other C --new 4 --reason 'The holders got C'");
        desk.Run($"restate --from {Wednesday} --reason 'A had left'");

        Assert.Equal("1000.00 1000.00 1200.00 1200.00", desk.Series());
        desk.Proved();
    }

    [Fact]
    public void The_codes_that_version_2_reads_are_recorded_before_its_first_level()
    {
        const string Funds = "excludes.industry.30204000";
        Restore("late-dividend");
        Assert.DoesNotContain(desk.Table("rules europe"), row => row["parameter"] == Funds);
        desk.Run("rules europe").Error.Mentions("The next close adds");

        desk.Close(Thursday, "A=90");
        desk.Close(Friday, "A=90");

        Assert.Contains(desk.Table("rules europe"), row => row["parameter"] == Funds);

        var events = desk.Table("log --limit 100").OrderBy(row => row.Number("position")).Select(row => row["type"]).ToList();
        Assert.Equal(
            ["rule-book-supplemented", "calculation-adopted", "levels-published"],
            events.SkipWhile(type => type != "rule-book-supplemented").Take(3)
        );
        Assert.Single(events, "calculation-adopted");
    }

    [Fact]
    public void A_publication_that_names_another_version_than_it_was_calculated_by_fails()
    {
        Restore("late-dividend");

        var forged = Forger.Rewrite(desk, data => data is LevelsPublished levels ? levels with { Calculation = 2 } : data);

        var ran = desk.Run($"verify --ledger '{forged}'", expect: 1);
        (ran.Error + ran.Output).Mentions("1002.77");
    }

    private void Restore(string name) =>
        desk.Run($"restore '{Path.Combine(Checkout.Root, "tests", "released", "calculation-1", name + ".jsonl")}'");

    private List<int> Versions(params string[] days) =>
        [.. days.Select(day => desk.Json($"explain TWO --date {day}").GetProperty("calculation").GetInt32())];
}
