using EventLedger.Log;
using EventLedger.Log.Sqlite;
using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

/// <summary>
/// A review from forecast to effect. The BEL 20 holds A to I. At the annual review I is too small and moves to the BEL Mid, and
/// NEW enters. BIG is twice as large as the others.
/// </summary>
public sealed class DecisionTests
{
    private const string CutOff = "2024-02-16";
    private const string Selected = "A B BIG C D E F G H NEW";

    [Fact]
    public void The_calendar_gives_the_dates_and_where_each_review_stands()
    {
        using var desk = Through(CutOff);
        Assert.Equal(
            [
                "2024-03 annual 2024-02-16 2024-03-07 2024-03-13 2024-03-15 to approve",
                "2024-06 quarterly 2024-05-24 2024-06-13 2024-06-19 2024-06-21 coming",
            ],
            desk.Table("review calendar BELM --to 2024-06-30")
                .Select(row => row.Cells("review", "kind", "cut_off", "announcement", "weighting", "effective", "status"))
        );
    }

    [Fact]
    public void A_proposal_gives_every_company_its_figures_and_its_clause()
    {
        using var desk = Through(CutOff);
        var proposal = desk.Json("review propose BEL20");
        var ranking = Desk.Rows(proposal, "ranking");
        Assert.False(proposal.GetProperty("forecast").GetBoolean());
        Assert.Equal("bel 18-02", proposal.GetProperty("rule_books").GetString());
        Assert.Equal("A B BIG C D E F G H I MID NEW QUIET", ranking.Instruments());

        // 0.4% a day for 255 days.
        Assert.Equal(
            "1 20000000 1.02 BEL20 BEL Family 18-02, 5.2.4",
            ranking.Of("BIG").Cells("rank", "size", "velocity", "goes_to", "clause")
        );
        Assert.Equal("BEL20 BELM BEL Family 18-02, 5.2.6", ranking.Of("I").Cells("now_in", "goes_to", "clause"));
        Assert.Equal(
            "For BEL20 it is too small for BEL20, which asks at least 2000000 (BEL Family 18-02, 5.2.4)",
            ranking.Of("I")["passed_over"]
        );
        Assert.Equal(
            "BEL Family 18-02, 5.2.3 has a velocity of 2.55%; BELM asks 15%",
            ranking.Of("QUIET").Cells("clause", "why")
        );
        Assert.Equal(
            ["BEL20 enters BIG", "BEL20 enters NEW", "BEL20 leaves I", "BELM enters I"],
            Desk.Rows(proposal, "changes").Select(row => row.Cells("index", "change", "instrument"))
        );

        // BIG takes 12% and NEW a ninth of the rest. Every other weight falls.
        Assert.Equal(0.12m + 0.88m / 9, Desk.Rows(proposal, "turnover")[0].Number("turnover"), 10);
    }

    [Fact]
    public void Before_the_cut_off_a_proposal_is_a_forecast_and_cannot_be_approved()
    {
        using var desk = Through("2024-02-15");
        var forecast = desk.Json("review propose BEL20");
        Assert.True(forecast.GetProperty("forecast").GetBoolean());
        Assert.Equal(Selected, Desk.Rows(forecast, "lines").Where(row => row["index"] == "BEL20").Instruments());
        Assert.Contains("FORECAST", desk.Run("review propose BEL20").Output, StringComparison.Ordinal);
        Assert.Contains("2024-02-16, which is not closed yet", desk.Refused("review approve BEL20"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_close_stops_at_a_review_until_it_is_approved()
    {
        using var desk = Through(CutOff);
        Assert.Contains("cannot pass 2024-03-15", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
        Assert.Equal("2024-03-15", desk.Table("levels BEL20")[^1]["date"]);
        desk.Run("review approve BEL20");
        var approved = desk.Position;
        desk.Run("review approve BEL20");
        Assert.Equal(approved, desk.Position);

        desk.Run("close");
        Assert.Equal((Selected, "I MID"), (desk.Members("BEL20", AfterMarch), desk.Members("BELM", AfterMarch)));
        Assert.Equal(desk.Level("BEL20", "2024-03-15"), desk.Level("BEL20", AfterMarch));
        Assert.Contains("stands", desk.Refused("review approve BEL20 --month 2024-03"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_weights_are_set_at_the_close_of_the_weighting_date()
    {
        // On 13 March BIG is worth 30 million beside 90: 12/88 x 90/30. It splits two days later.
        using var desk = Closed(
            Brussels()
                .Closes("BIG", "2024-03-13", 15)
                .Closes("BIG", "2024-03-14", 16)
                .Action("split", "BIG", "2024-03-15", "new=2 held=1")
                .Closes("BIG", "2024-03-15", 8),
            $"--through {CutOff}"
        );
        Assert.Contains("is not approved", desk.Refused("review composition BEL20"), StringComparison.Ordinal);
        desk.Run("review approve BEL20");
        Assert.Contains("provisional", desk.Run("review composition BEL20").Error, StringComparison.Ordinal);

        desk.Run("close --through 2024-03-15");
        Assert.Empty(desk.Run("review composition BEL20").Error);
        Assert.Equal("4000000 0.409090909091", desk.Table("review composition BEL20").Of("BIG").Cells("shares", "capping"));
        desk.Run("close");
        Assert.Equal(new("BIG", 4_000_000, 1, 0.409090909091m), desk.Line("BEL20", AfterMarch, "BIG"));
    }

    [Fact]
    public void A_company_spun_off_on_the_weighting_date_is_weighed_itself_and_does_not_take_its_parents_factor()
    {
        // BIG is worth 30 million and KID 2, beside 90: 12/88 x 92/30.
        using var desk = Closed(
            Brussels()
                .Company("KID", "listed=2024-03-13")
                .Action("spin-off", "BIG", "2024-03-13", "other=KID new=1 held=10 price=10")
                .Closes("BIG", "2024-03-13", 15)
        );

        Assert.Equal(
            (0.418181818182m, 1),
            (desk.Line("BEL20", AfterMarch, "BIG").Capping, desk.Line("BEL20", AfterMarch, "KID").Capping)
        );
    }

    [Fact]
    public void Too_few_lines_get_equal_weights_and_a_warning()
    {
        using var desk = Through(CutOff);
        Assert.Contains("BELM has too few lines", desk.Run("review approve BEL20").Error, StringComparison.Ordinal);
        Assert.All(desk.Table("review composition BELM"), row => Assert.Equal(0.5m, row.Number("weight"), 10));
    }

    [Fact]
    public void An_override_needs_a_reason_and_a_new_approval_and_shows_as_a_departure()
    {
        using var desk = Through(CutOff);
        desk.Run("review approve BEL20");
        Assert.Contains("reason", desk.Refused("review override BEL20 NEW --exclude"), StringComparison.Ordinal);
        Assert.Contains(
            "Use BEL20, BELM",
            desk.Refused("review override BEL20 NEW --into AEX --reason Bid"),
            StringComparison.Ordinal
        );
        desk.Run("review override BEL20 NEW --exclude --reason 'A bid is pending'");
        desk.Run("review override BEL20 QUIET --into BEL20 --reason 'It takes the place of NEW'");
        Assert.Equal("BEL Family 18-02, 5.4", desk.Table("review propose BEL20", "ranking").Of("NEW")["clause"]);
        Assert.Contains("before its overrides last changed", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);

        desk.Run("review approve BEL20");
        desk.Run("close");
        Assert.Equal("A B BIG C D E F G H QUIET", desk.Members("BEL20", AfterMarch));
        Assert.Equal(
            ["BEL20 NEW true", "BEL20 QUIET true"],
            desk.Table("verify --reviews", "departures").Select(row => row.Cells("index", "instrument", "overridden"))
        );
    }

    [Fact]
    public void An_override_after_the_weighting_date_is_warned_of_and_can_be_withdrawn()
    {
        using var desk = Through("2024-03-14");
        Assert.Contains("5.4", desk.Run("review override BEL20 NEW --exclude --reason Bid").Error, StringComparison.Ordinal);
        desk.Run("review approve BEL20");
        desk.Run("withdraw override BEL20/NEW --date 2024-03-15 --reason 'The bid has lapsed'");
        desk.Run("close", expect: 2);
        desk.Run("close --approve-reviews");
        Assert.Equal(Selected, desk.Members("BEL20", AfterMarch));
    }

    [Theory]
    [InlineData(true, "no line. By the rules: 1000000 shares")]
    [InlineData(false, "Its capping factors are not those that the rules give")]
    public void Replay_follows_a_recorded_outcome_but_verify_finds_that_it_departs_from_the_rules(
        bool dropsLine,
        string departure
    )
    {
        using var desk = Through("2024-03-15");
        desk.Run("review approve BEL20");
        using (var store = new SqliteEventStore(desk.Ledger))
        {
            var log = EventLog.Open(store);
            var (selection, weights) = ((ReviewSelected)log.Read(log.Position - 1), (ReviewWeighted)log.Read(log.Position));
            var (bel20, belMid) = (selection.Indices[0], selection.Indices[1]);
            log.Stage(
                dropsLine
                    ? selection with
                    {
                        Indices = [bel20 with { Lines = [.. bel20.Lines.Skip(1)] }, belMid],
                    }
                    : weights with
                    {
                        Indices = [],
                    }
            );
            Assert.True(log.TryCommit(new("operator", "review approve"), desk.Clock.GetCurrentInstant()));
        }
        desk.Run("close");
        desk.Run("verify");
        var found = Assert.Single(desk.Table("verify --reviews", "departures", expect: 1));
        Assert.Contains(departure, found["departure"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_recorded_review_stands_when_a_late_fact_would_have_changed_it()
    {
        using var desk = Closed(Brussels());
        desk.Import(("free-float.csv", "date,instrument,free_float\n2024-02-01,NEW,5%"));
        Assert.Equal(Selected, desk.Table($"composition BEL20 --date {AfterMarch} --view corrected").Instruments());
        Assert.Contains(
            "approved another selection",
            desk.Run("review propose BEL20 --month 2024-03").Prose,
            StringComparison.Ordinal
        );
        Assert.Empty(desk.Table("verify --reviews", "departures"));
    }

    [Fact]
    public void A_composition_given_for_the_effective_date_replaces_the_review()
    {
        using var desk = Closed(
            Of("AEX", AfterMarch).Company("A B").Row("composition", "index=AEX date=2024-03-15 instrument=B shares=5"),
            options: ""
        );
        Assert.Equal("B", desk.Members("AEX", AfterMarch));
    }

    [Fact]
    public void A_family_without_a_composition_selects_its_own_and_skips_a_review_whose_cut_off_is_past()
    {
        var market = new Market("XAMS", AfterMarch).Companies(54);
        foreach (var index in new[] { "AEX", "AMX", "ASCX", "AEXAT", "AETAW" })
            market.Launch(index, day: "2024-02-19");
        using var desk = Closed(market, options: "");
        Assert.Equal(Numbered(1, 25), desk.Members("AEX", AfterMarch));
        Assert.Equal(Numbered(26, 50), desk.Members("AMX", AfterMarch));
        Assert.Equal(Numbered(51, 54), desk.Members("ASCX", AfterMarch));
        Assert.Equal(Numbered(1, 54), desk.Members("AEXAT", AfterMarch));
        Assert.Equal(Numbered(1, 54), desk.Members("AETAW", AfterMarch));
    }

    [Fact]
    public void An_index_that_selects_its_first_lines_leaves_its_siblings_theirs()
    {
        using var desk = Closed(new Market("XAMS", Start).Company("A B C").Launch("AEX", "B").Launch("AMX").Launch("AEXAT"));
        Assert.Equal(
            ("B", "A C", "A B C"),
            (desk.Members("AEX", Start), desk.Members("AMX", Start), desk.Members("AEXAT", Start))
        );
    }

    [Fact]
    public void A_review_takes_the_free_float_from_the_holders_unless_a_later_one_is_given()
    {
        var market = Of("EU500", AfterMarch).Company("A B").Row("free-float", "date=2024-02-02 instrument=B free_float=90%");
        foreach (var company in new[] { "A", "B" })
        {
            foreach (var holding in new[] { "State stake=22.5%", "Tracker stake=9% kind=fund", "Own stake=5% kind=treasury" })
                market.Row("holdings", $"date=2024-02-01 instrument={company} holder={holding}");
        }
        using var desk = Closed(market);
        Assert.Equal(
            (0.75m, 0.9m),
            (desk.Line("EU500", AfterMarch, "A").FreeFloat, desk.Line("EU500", AfterMarch, "B").FreeFloat)
        );
        Assert.Equal(
            ["State true", "Tracker false", "Own true"],
            desk.Table("free-float A", "holdings").Select(row => row.Cells("holder", "excluded"))
        );
    }

    [Theory]
    [InlineData("BEL20")]
    [InlineData("EU500")]
    public void A_suspension_needs_a_decision_in_five_days_and_again_on_its_reassessment_date(string index)
    {
        using var desk = Closed(
            Of(index, "2024-01-31").Company("A B").Action("suspension", "B", "2024-01-08").Closes("B", "2024-01-08", price: null),
            "--through 2024-01-11"
        );
        string Matter() => desk.Table("status", "attention").Single(row => row["kind"] == "suspension").Cells("date", "overdue");
        Assert.Equal("2024-01-12 false", Matter());
        Assert.Contains("overdue", desk.Run("close --through 2024-01-12").Error, StringComparison.Ordinal);
        desk.Run("action reassess B --until 2024-01-22 --reason 'Its accounts are expected'");
        desk.Run("close --through 2024-01-19");
        Assert.Equal("2024-01-22 false", Matter());
        desk.Run("close --through 2024-01-22");
        Assert.Equal("2024-01-22 true", Matter());
    }

    private static Market Brussels() =>
        new Market("XBRU", AfterMarch)
            .Company("A B C D E F G H NEW")
            .Company("BIG", shares: 2_000_000)
            .Company("I MID", shares: 100_000)
            .Company("QUIET", daily: 0.0001m)
            .Launch("BEL20", "A B C D E F G H I")
            .Launch("BELM", "MID");

    private static Desk Through(string day) => Closed(Brussels(), $"--through {day}");
}
