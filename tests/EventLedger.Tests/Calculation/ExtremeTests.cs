using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Calculation;

/// <summary>Figures of a size that has really happened, and some beyond.</summary>
public sealed class ExtremeTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    private void Hold(string shares, string price)
    {
        desk.Import(("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},C,{shares}"));
        desk.Close(Tuesday, $"A=100 C={price}");
    }

    [Fact]
    public void A_rights_issue_of_13497_for_24_at_a_third_of_a_cent()
    {
        Hold("1000000000", "0.03");
        desk.Run($"action rights C --ex-date {Wednesday} --new 13497 --held 24 --price 0.0037");
        desk.Close(Wednesday, "C=0.004");

        // The price becomes (24 x 0.03 + 13497 x 0.0037) / 13521 = 50.6589 / 13521, and 0.004 is 54.084 / 50.6589 times that.
        Assert.Equal(("C=1000000000", "1067.61 1067.61 1067.61"), (desk.Shares(Wednesday), desk.Levels(Wednesday)));
    }

    [Fact]
    public void A_consolidation_of_190_billion_shares_by_ten_thousand()
    {
        Hold("190000000001", "0.0002");
        desk.Run($"action split C --ex-date {Wednesday} --new 1 --held 10000");
        desk.Close(Wednesday, "C=2.2");

        Assert.Equal(("C=19000000.0001", "1100.00 1100.00 1100.00"), (desk.Shares(Wednesday), desk.Levels(Wednesday)));
    }

    [Theory]
    [InlineData("550000", "700000", "707000")]
    [InlineData("1000000000000000", "900000000", "909000000")]
    [InlineData("0.000001", "0.000001", "0.00000101")]
    public void One_line_of_any_size_gives_its_own_move(string shares, string price, string next)
    {
        Hold(shares, price);
        desk.Close(Wednesday, $"C={next}");

        Assert.Equal("1010.00 1010.00 1010.00", desk.Levels(Wednesday));
        Assert.Contains("+10.00 points", desk.Run("explain TWO").Prose, StringComparison.Ordinal);
        desk.Run("verify");
    }

    [Fact]
    public void An_index_that_would_have_no_line_stops_until_it_is_given_one()
    {
        desk.Run($"action removal A --ex-date {Wednesday}");
        desk.Run($"action takeover B --ex-date {Wednesday} --amount 100");
        desk.Import(Prices(Tuesday, "A=100 C=10"), Prices(Wednesday, "C=11"));

        Assert.Contains("without a line", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
        desk.Import(("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},C,5"));
        desk.Run("close");
        Assert.Equal("1100.00 1100.00 1100.00", desk.Levels(Wednesday));
    }

    [Fact]
    public void A_figure_past_all_range_is_a_refusal_and_no_overflow()
    {
        Hold("1000000000000000", "1");
        desk.Run($"action split C --ex-date {Wednesday} --new 1000000000000000 --held 0.001");
        desk.Import(Prices(Wednesday, "C=1"));

        Assert.Contains("above 7.9e28", desk.Refused("close"), StringComparison.Ordinal);
    }
}
