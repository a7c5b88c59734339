using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Calculation;

/// <summary>Faults that other tools in this field have shipped.</summary>
public sealed class PitfallTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("--amount 2")]
    [InlineData("--amount 1 --basis after")]
    public void A_dividend_on_the_day_of_a_split_is_paid_on_the_old_shares(string terms)
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");
        desk.Run($"action dividend A --ex-date {Tuesday} {terms}");
        desk.Close(Tuesday, "A=49");

        Assert.Equal("990.00 998.50 1000.00", desk.Levels(Tuesday));
    }

    [Fact]
    public void A_split_and_a_bonus_on_one_day_both_count()
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");
        desk.Run($"action bonus A --ex-date {Tuesday} --new 1 --held 1");
        desk.Close(Tuesday, "A=25");

        Assert.Equal(("A=400 B=100", "1000.00 1000.00 1000.00"), (desk.Shares(Tuesday), desk.Levels(Tuesday)));
    }

    [Fact]
    public void A_close_in_pounds_after_one_in_pence_is_warned_of_and_kept_on_record()
    {
        desk.Import(
            ("instruments.csv", "instrument,name,currency,market,country\nL,Share L,GBX,XLON,GB"),
            ("rates.csv", $"date,currency,per_eur\n{Tuesday},GBP,0.8"),
            ("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},B,100\nTWO,{Tuesday},L,100"),
            Prices(Tuesday, "A=100 L=609.60")
        );

        var warnings = new[] { desk.Import(Prices(Wednesday, "L=5.854")).Error, desk.Run("close").Error };

        Assert.All(warnings, warning => Assert.Matches("L closes at 5.854 GBX.*609.6.*pence.*pounds", warning));
        Assert.Contains("pence", Assert.Single(desk.Table("log --type doubts-raised"))["what"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_dividend_that_goes_ex_on_a_closed_day_counts_once_on_the_next()
    {
        desk.Run($"enter holiday --calendar euronext --date {Tuesday}");
        Assert.Contains(
            $"takes effect on {Wednesday}",
            desk.Run($"action dividend A --ex-date {Tuesday} --amount 2").Error,
            StringComparison.Ordinal
        );
        desk.Close(Wednesday, "A=98");
        desk.Close(Thursday, "A=98");

        Assert.Equal(["990.00 998.50 1000.00", "990.00 998.50 1000.00"], [desk.Levels(Wednesday), desk.Levels(Thursday)]);
    }

    [Fact]
    public void One_dividend_under_two_ids_is_refused_unless_it_is_confirmed()
    {
        var delivery = desk.Delivery(
            ("actions.csv", $"id,type,instrument,ex_date,amount\nD1,dividend,A,{Tuesday},2\nD2,dividend,A,{Tuesday},2.00")
        );

        Assert.Matches("actions.csv:3: id 'D2'.*duplicate.*D1", desk.Refused($"import {delivery}"));
        Assert.Contains("reason", desk.Refused($"import {delivery} --confirm-duplicates"), StringComparison.Ordinal);
        desk.Run($"import {delivery} --confirm-duplicates --reason 'An interim and a final dividend'");
        var position = desk.Position;
        desk.Run($"import {delivery}");
        Assert.Equal(position, desk.Position);
        desk.Close(Tuesday, "A=96");
        Assert.Equal("980.00 997.00 1000.00", desk.Levels(Tuesday));
    }

    [Fact]
    public void An_ordinary_and_a_special_dividend_on_one_day_both_count()
    {
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 1");
        desk.Run($"action special-dividend A --ex-date {Tuesday} --amount 4");
        desk.Close(Tuesday, "A=95");

        Assert.Equal((19.6m, "994.90 999.23 1000.00"), (desk.Divisor(Tuesday), desk.Levels(Tuesday)));
    }

    [Theory]
    [InlineData("S1", "10,1")]
    [InlineData("S2", "10,1")]
    [InlineData("S2", "20,2")]
    public void One_split_in_two_files_is_applied_once(string secondId, string ratio)
    {
        const string Header = "id,type,instrument,ex_date,new,held\n";
        desk.Import(
            ("actions-1.csv", $"{Header}S1,split,A,{Tuesday},10,1"),
            ("actions-2.csv", $"{Header}{secondId},split,A,{Tuesday},{ratio}")
        );
        desk.Close(Tuesday, "A=10");

        Assert.Equal("A=1000 B=100", desk.Shares(Tuesday));
    }

    [Fact]
    public void Two_splits_that_disagree_are_refused()
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");

        Assert.Contains(
            "duplicate",
            desk.Refused($"action split A --ex-date {Tuesday} --new 3 --held 1 --id other"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_split_by_seven_gives_exactly_seven_hundred_shares()
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 7 --held 1");
        desk.Close(Tuesday, "A=14.3");

        Assert.Equal(("A=700 B=100", 20m), (desk.Shares(Tuesday), desk.Divisor(Tuesday)));
    }

    [Fact]
    public void A_withdrawn_split_is_not_inverted()
    {
        desk.Import(("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},A,119\nTWO,{Tuesday},B,100"));
        desk.Run($"action split A --ex-date {Wednesday} --new 1 --held 3 --id S");
        desk.Run("action withdraw S --reason 'Voted down'");
        desk.Close(Tuesday, "A=100");
        desk.Close(Wednesday, "A=100");

        Assert.Equal("A=119 B=100", desk.Shares(Wednesday));
    }

    [Fact]
    public void An_instrument_keeps_its_history_when_its_isin_changes()
    {
        desk.Import(
            (
                "instruments.csv",
                $"instrument,name,currency,market,country,isin,date\nA,Share A,EUR,XAMS,NL,NL0010273215,{Tuesday}"
            )
        );
        desk.Close(Tuesday, "NL0010273215=110");

        Assert.Equal(["100", "100", "110"], desk.Table("prices NL0010273215").Select(row => row["close"]));
        Assert.Equal((20m, "1050.00 1050.00 1050.00"), (desk.Divisor(Tuesday), desk.Levels(Tuesday)));
        Assert.Matches(
            "prices.csv:2: instrument",
            desk.Refused($"import {desk.Delivery(("prices.csv", $"date,instrument,close\n{Wednesday},,5"))}")
        );
    }

    [Fact]
    public void A_bonus_in_another_class_is_a_spin_off()
    {
        Assert.Contains(
            "--other",
            desk.Refused($"action bonus A --ex-date {Tuesday} --new 1 --held 2 --other C"),
            StringComparison.Ordinal
        );
        desk.Run($"action spin-off A --ex-date {Tuesday} --new 1 --held 2 --other C");
        desk.Close(Tuesday, "A=80 C=40");

        Assert.Equal(("A=100 B=100 C=50", "1000.00 1000.00 1000.00"), (desk.Shares(Tuesday), desk.Levels(Tuesday)));
    }

    [Fact]
    public void A_missing_close_is_carried_and_marked()
    {
        desk.Close(Tuesday, "");

        Assert.Equal("1000.00 1000.00 1000.00", desk.Levels(Tuesday));
        Assert.Equal(
            $"A 100 {Monday}",
            Assert
                .Single(desk.Table($"explain TWO --date {Tuesday}", "carried_prices"))
                .Cells("instrument", "price", "last_close")
        );
    }

    [Fact]
    public void A_dividend_withdrawn_before_its_ex_date_is_not_reinvested_nor_brought_back_by_the_old_file()
    {
        var delivery = desk.Delivery(("actions.csv", $"id,type,instrument,ex_date,amount\nD,dividend,A,{Tuesday},2"));
        desk.Run($"import {delivery}");
        desk.Run("action withdraw D --reason Cancelled");

        Assert.Contains("brings back", desk.Refused($"import {delivery}"), StringComparison.Ordinal);
        desk.Close(Tuesday, "A=100");
        Assert.Equal("1000.00 1000.00 1000.00", desk.Levels(Tuesday));
    }

    [Theory]
    [InlineData("2024-05-07,100", "actions.csv:2: amount '100'.*at or above")]
    [InlineData("0000-00-00,2", "actions.csv:2: ex_date '0000-00-00'")]
    public void An_impossible_dividend_is_refused_by_its_row(string terms, string error) =>
        Assert.Matches(
            error,
            desk.Refused($"import {desk.Delivery(("actions.csv", $"id,type,instrument,ex_date,amount\nD,dividend,A,{terms}"))}")
        );

    [Fact]
    public void Closes_that_do_not_fall_on_a_split_look_adjusted()
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");

        Assert.Contains("adjusted already", desk.Import(Prices(Tuesday, "A=101")).Error, StringComparison.Ordinal);
    }

    /// <summary>
    /// One line is bought for 3 C, worth 120, on the day on which it buys the other one for one. Both are then worth 120, so the
    /// level is 24,000 / 20. No cash leaves, so the divisor stays.
    /// </summary>
    [Theory]
    [InlineData("A", "B")]
    [InlineData("B", "A")]
    public void A_bidder_that_is_taken_over_on_the_same_day_passes_its_premium_on(string target, string bidder)
    {
        desk.Import(
            ("prices.csv", $"date,instrument,close\n{Tuesday},A,100\n{Tuesday},B,100\n{Tuesday},C,40\n{Wednesday},C,40"),
            (
                "actions.csv",
                $"id,type,instrument,ex_date,new,held,other\nT1,takeover,{target},{Wednesday},1,1,{bidder}\nT2,takeover,{bidder},{Wednesday},3,1,C"
            )
        );

        desk.Run("close");

        Assert.Equal(
            ("1200.00 1200.00 1200.00", "C=600", 20),
            (desk.Levels(Wednesday), desk.Shares(Wednesday), desk.Divisor(Wednesday))
        );
        Evidence.PackFile.Make(desk, $"TWO --from {Wednesday}").Verified();
    }
}
