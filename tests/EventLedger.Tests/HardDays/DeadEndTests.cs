using EventLedger.Tests.Intake;
using EventLedger.Tests.Reviews;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>Small things that an operator must be able to say.</summary>
public sealed class DeadEndTests
{
    [Fact]
    public void A_typed_change_to_an_instrument_keeps_what_it_does_not_give()
    {
        using var desk = Market.Closed(
            Market.Of("AAX", "2024-01-04").Company("A B", "industry=20103015"),
            "--through 2024-01-03"
        );

        desk.Run("enter instrument --instrument A --isin NL0000000016 --date 2024-01-04");
        desk.Run("enter instrument --instrument B --industry '' --date 2024-01-04").Error.Mentions("no longer has its industry");
        desk.Run("close");

        Assert.Equal("A", desk.Members("AAX-20", "2024-01-04"));
    }

    [Theory]
    [InlineData("industry", "20103015")]
    [InlineData("kind", "spac")]
    [InlineData("continuous", "no")]
    [InlineData("main_listing", "no")]
    public void A_files_dated_row_that_drops_a_field_is_warned_of(string field, string value)
    {
        const string Header = "instrument,name,currency,market,country";
        using var desk = new Desk();
        desk.Import(("instruments.csv", $"{Header},{field}\nA,A,EUR,XAMS,NL,{value}"));

        desk.Import(("instruments.csv", $"{Header},date\nA,Renamed,EUR,XAMS,NL,{Tuesday}"))
            .Error.Mentions("instruments.csv:2", $"no longer has its {field} {value}");
    }

    [Fact]
    public void A_change_that_a_later_row_would_undo_is_warned_of()
    {
        using var desk = Launched();
        desk.Run($"enter instrument --instrument A --date {Wednesday} --ticker NEW");

        desk.Run($"enter instrument --instrument A --date {Tuesday} --country FR")
            .Error.Mentions($"From {Wednesday}, A has its country NL again");
    }

    [Fact]
    public void An_action_that_a_closed_day_has_used_cannot_become_pending()
    {
        using var desk = Launched();
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1 --id S");
        desk.Close(Tuesday, "A=50");

        desk.Refused("action amend S --pending yes --reason Unsure").Mentions("cannot wait for its terms again");
    }

    [Fact]
    public void An_override_adds_a_member_to_a_capped_index_with_given_members()
    {
        var market = new Market("XAMS", Market.AfterMarch)
            .File("own.toml", "code = \"OWN\"\nname = \"Own\"\ncorporate_actions = \"europe\"\ncapping = \"AEX\"")
            .File("rules.toml", Market.RuleChange("OWN", Market.Start, "AEX.cap = \"40%\"", "AEX.trigger = \"40%\""))
            .Company("A B C")
            .Company("X", shares: 9_000_000)
            .Launch("OWN", "A B C");
        using var desk = Market.Closed(market, "--through 2024-02-16");

        desk.Run("review override OWN X --into OWN --reason 'The committee adds it'");
        desk.Run("close --approve-reviews");

        Assert.Equal(0.4m, desk.Table("composition OWN").Single(line => line["instrument"] == "X").Number("weight"), 9);
        desk.Proved("OWN");
    }

    [Fact]
    public void A_review_of_given_members_does_not_bring_back_a_warrant_that_was_held_at_the_cut_off()
    {
        const string CutOff = "2024-02-16";
        var market = new Market("XAMS", Market.AfterMarch)
            .File("own.toml", "code = \"OWN\"\nname = \"Own\"\ncorporate_actions = \"europe\"\ncapping = \"AEX\"")
            .File("rules.toml", Market.RuleChange("OWN", Market.Start, "AEX.cap = \"40%\"", "AEX.trigger = \"40%\""))
            .Company("A B C")
            .Company("W", $"kind=warrant listed={CutOff}")
            .Action("spin-off", "A", CutOff, "other=W new=1 held=100")
            .Launch("OWN", "A B C");

        using var desk = Market.Closed(market);

        Assert.Equal(("A B C W", "A B C"), (desk.Members("OWN", CutOff), desk.Members("OWN", Market.AfterMarch)));
    }

    [Theory]
    [InlineData("action amend R --new 1 --held 4 --price 50 --pending no --reason Final")]
    [InlineData($"action rights A --ex-date {Wednesday} --new 1 --held 4 --price 50 --id R")]
    public void An_action_with_pending_terms_shows_in_status_and_stops_its_ex_date(string completion)
    {
        using var desk = Launched();
        desk.Run($"action rights A --ex-date {Wednesday} --id R --pending");
        desk.Run($"action rights C --ex-date {Tuesday} --id unheld --pending");
        desk.Import(Prices(Tuesday, "A=100"), Prices(Wednesday, "A=90"));

        Assert.Contains(desk.Attention("action"), matter => matter.Contains("rights R are pending", StringComparison.Ordinal));
        desk.Run("close", expect: 2).Error.Mentions($"TWO on {Wednesday} cannot be closed", "action amend R");
        desk.Refused("action amend R --pending no --reason Final").Mentions("It is missing");
        desk.Run(completion);
        desk.Run("close");

        Assert.Equal(("1000.00 1000.00 1000.00", "A=125 B=100"), (desk.Series(), desk.Shares(Wednesday)));
        desk.Proved();
    }
}
