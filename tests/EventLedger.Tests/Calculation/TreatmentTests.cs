using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Calculation;

/// <summary>Each action on A goes ex on Tuesday. Every figure is worked by hand from 100 shares at 100, beside B's 10,000.</summary>
public sealed class TreatmentTests
{
    [Theory]
    // 2.00 on 100 shares over 20 is 10 points, and 8.5 after tax.
    [InlineData("europe", "dividend A --amount 2", "A=98", "A=100 B=100", 20, "990.00 998.50 1000.00")]
    [InlineData("bel", "dividend A --amount 2.5 --currency USD", "A=98", "A=100 B=100", 20, "990.00 998.50 1000.00")]
    [InlineData(
        "all-share",
        "dividend A --amount 9 --currency USD --eur-amount 2",
        "A=98",
        "A=100 B=100",
        20,
        "990.00 998.50 1000.00"
    )]
    // 100 x (1/24) / (25/24) = 4 a share: 20 points.
    [InlineData("europe", "scrip-dividend A --new 1 --held 24", "A=96", "A=100 B=100", 20, "980.00 997.00 1000.00")]
    [InlineData("europe", "special-dividend A --amount 4", "A=96", "A=100 B=100", 19.6, "1000.00 1000.00 1000.00")]
    [InlineData("bel", "other-rights A --amount 1", "A=99", "A=100 B=100", 19.9, "1000.00 1000.00 1000.00")]
    [InlineData("europe", "split A --new 2 --held 1", "A=55", "A=200 B=100", 20, "1050.00 1050.00 1050.00")]
    [InlineData("bel", "split A --new 1 --held 10", "A=1000", "A=10 B=100", 20, "1000.00 1000.00 1000.00")]
    [InlineData("all-share", "bonus A --new 1 --held 4", "A=80", "A=125 B=100", 20, "1000.00 1000.00 1000.00")]
    // (100 + 0.25 x 50) / 1.25 = 90. The index subscribes under europe and bel: 125 x 90 = 11,250.
    [InlineData("europe", "rights A --new 1 --held 4 --price 50", "A=90", "A=125 B=100", 21.25, "1000.00 1000.00 1000.00")]
    [InlineData("bel", "rights A --new 1 --held 4 --price 50", "A=90", "A=125 B=100", 21.25, "1000.00 1000.00 1000.00")]
    [InlineData("all-share", "rights A --new 1 --held 4 --price 50", "A=90", "A=100 B=100", 19, "1000.00 1000.00 1000.00")]
    [InlineData(
        "europe",
        "rights A --new 1 --held 4 --price 50 --fungible no",
        "A=90",
        "A=100 B=100",
        19,
        "1000.00 1000.00 1000.00"
    )]
    [InlineData(
        "europe",
        "rights A --new 1 --held 4 --price 45 --amount 5",
        "A=90",
        "A=100 B=100",
        19,
        "1000.00 1000.00 1000.00"
    )]
    // At 0.4 exactly it does not: (100 + 0.4 x 30) / 1.4 = 80.
    [InlineData("europe", "rights A --new 2 --held 5 --price 30", "A=80", "A=100 B=100", 18, "1000.00 1000.00 1000.00")]
    [InlineData("europe", "rights A --new 1 --held 4 --price 100", "A=100", "A=100 B=100", 20, "1000.00 1000.00 1000.00")]
    // (140 - 100) x 20% = 8 is above 5: (100 - 28) / 0.8 = 90 on 80 shares. At 125 it is 5 exactly.
    [InlineData("europe", "tender A --price 140 --fraction 20%", "A=90", "A=80 B=100", 17.2, "1000.00 1000.00 1000.00")]
    [InlineData("europe", "tender A --price 125 --fraction 20%", "A=90", "A=100 B=100", 20, "950.00 950.00 950.00")]
    [InlineData("bel", "tender A --price 140 --fraction 20%", "A=90", "A=100 B=100", 20, "950.00 950.00 950.00")]
    [InlineData(
        "europe",
        "spin-off A --other C --new 1 --held 2",
        "A=80 C=40",
        "A=100 B=100 C=50",
        20,
        "1000.00 1000.00 1000.00"
    )]
    [InlineData(
        "bel",
        "spin-off A --other U --new 1 --held 2 --price 50",
        "A=80",
        "A=100 B=100 U=50",
        20,
        "1000.00 1000.00 1000.00"
    )]
    [InlineData("europe", "removal A", "B=110", "B=100", 10, "1100.00 1100.00 1100.00")]
    [InlineData("bel", "removal A --price 0 --reason Bankrupt", "B=100", "B=100", 20, "500.00 500.00 500.00")]
    // At 25 the level to keep is 12,500 / 20 = 625, and B alone gives that over 16.
    [InlineData("all-share", "removal A --price 25 --reason Decided", "B=100", "B=100", 16, "625.00 625.00 625.00")]
    [InlineData("europe", "takeover A --amount 120", "B=100", "B=100", 10, "1000.00 1000.00 1000.00")]
    // B offers 1.2 of its shares: A leaves at 120, and no cash leaves.
    [InlineData("europe", "takeover A --other B --new 6 --held 5", "B=100", "B=220", 20, "1100.00 1100.00 1100.00")]
    [InlineData("all-share", "takeover A --other B --new 6 --held 5", "B=100", "B=100", 10, "1000.00 1000.00 1000.00")]
    // 75 in shares and 25 in cash is just enough; with 26 in cash it is not.
    [InlineData(
        "bel",
        "takeover A --other B --new 3 --held 4 --amount 25 --announced 2024-05-03",
        "B=100",
        "B=175",
        17.5,
        "1000.00 1000.00 1000.00"
    )]
    [InlineData(
        "bel",
        "takeover A --other B --new 3 --held 4 --amount 26 --announced 2024-05-03",
        "B=100",
        "B=100",
        10,
        "1000.00 1000.00 1000.00"
    )]
    [InlineData("europe", "takeover A --other U --new 1 --held 1", "B=100", "B=100", 10, "1000.00 1000.00 1000.00")]
    [InlineData("europe", "suspension A", "B=110", "A=100 B=100", 20, "1050.00 1050.00 1050.00")]
    public void An_action_gives_the_rule_books_figures(
        string treatments,
        string action,
        string closes,
        string shares,
        double divisor,
        string levels
    )
    {
        using var desk = Launched(treatments);
        desk.Run($"action {action} --ex-date {Tuesday}");
        desk.Close(Tuesday, closes);

        Assert.Equal((shares, (decimal)divisor, levels), (desk.Shares(Tuesday), desk.Divisor(Tuesday), desk.Levels(Tuesday)));
        desk.Run("verify");
    }

    [Fact]
    public void Under_price_weighting_a_split_moves_the_divisor_and_not_the_shares()
    {
        using var desk = Launched(more: "weighting = \"price\"");
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1");
        desk.Close(Tuesday, "A=50");

        Assert.Equal(("A=100 B=100", 15m), (desk.Shares(Tuesday), desk.Divisor(Tuesday)));
    }

    [Fact]
    public void A_spun_off_company_that_does_not_qualify_leaves_after_its_first_close()
    {
        using var desk = Launched();
        desk.Run($"action spin-off A --ex-date {Tuesday} --other U --new 1 --held 2");
        desk.Close(Tuesday, "A=80 U=50");
        desk.Close(Wednesday, "A=80 U=10");

        // 50 shares at 50 dollars are 2,000 euro.
        Assert.Equal(
            ("A=100 B=100", 18m, "1000.00 1000.00 1000.00"),
            (desk.Shares(Wednesday), desk.Divisor(Wednesday), desk.Levels(Wednesday))
        );
    }

    [Fact]
    public void A_suspended_line_is_removed_at_zero()
    {
        using var desk = Launched();
        desk.Run($"action suspension A --ex-date {Tuesday}");
        desk.Run($"action removal A --ex-date {Wednesday} --reason Bankrupt");
        desk.Close(Tuesday, "");
        desk.Close(Wednesday, "");

        Assert.Equal((20m, "500.00 500.00 500.00"), (desk.Divisor(Wednesday), desk.Levels(Wednesday)));
    }

    [Fact]
    public void A_given_composition_replaces_the_lines_after_its_close_and_keeps_the_level()
    {
        using var desk = Launched();
        desk.Import(
            (
                "composition.csv",
                $"index,date,instrument,shares,free_float,capping\nTWO,{Tuesday},A,100,,\nTWO,{Tuesday},U,1000,50%,0.5"
            )
        );
        desk.Close(Tuesday, "A=100 U=100");
        desk.Import(("rates.csv", $"date,currency,per_eur\n{Wednesday},USD,1"));
        desk.Close(Wednesday, "A=100 U=100");

        // U's 250 index shares are worth 20,000 euro, then 25,000.
        Assert.Equal("A=100 B=100", desk.Shares(Tuesday));
        Assert.Equal((30m, "1166.67 1166.67 1166.67"), (desk.Divisor(Wednesday), desk.Levels(Wednesday)));
    }
}
