using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>Takeovers whose bidder leaves too, has left, or has never traded.</summary>
public sealed class ExitTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_bidder_that_has_left_does_not_come_back()
    {
        desk.Import(Prices(Monday, "C=25"));
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 4 --held 1 --id first");
        desk.Close(Tuesday, "C=25");

        var entered = desk.Run($"action takeover B --ex-date {Wednesday} --other A --new 1 --held 1 --id second");
        desk.Import(Prices(Wednesday, "C=30"));

        entered.Prose.Mentions("could not be calculated");
        Assert.DoesNotContain("touches no index", entered.Prose, StringComparison.Ordinal);
        desk.Refused("close").Mentions($"left on {Tuesday} by the takeover first", "action amend second", "shares in C");
        desk.Run("action amend second --other C --new 4 --reason 'The holders get C'");
        desk.Run("close");
        Assert.Equal(("1000.00 1000.00 1200.00", "C=800"), (desk.Series(), desk.Shares(Wednesday)));
        desk.Proved();
    }

    [Theory]
    [InlineData("x", "y")]
    [InlineData("y", "x")]
    public void A_chain_ends_in_its_last_bidder_whatever_the_ids(string first, string second)
    {
        desk.Import(Prices(Monday, "C=25"));
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 4 --held 1 --id {first}");
        desk.Run($"action takeover B --ex-date {Tuesday} --other A --new 1 --held 1 --id {second}");

        desk.Close(Tuesday, "C=30");

        Assert.Equal(("1000.00 1200.00", "C=800", 20), (desk.Series(), desk.Shares(Tuesday), desk.Divisor(Tuesday)));
        desk.Proved();
    }

    [Fact]
    public void Shares_in_a_bidder_that_leaves_for_cash_are_worth_that_cash()
    {
        desk.Import(Prices(Monday, "C=25"));
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 4 --held 1");
        desk.Run($"action takeover C --ex-date {Tuesday} --amount 30 --price 30 --reason 'The offer price'");

        desk.Close(Tuesday, "B=100");

        // A is worth 4 x 30, so the index has 22,000 over its divisor of 20.
        Assert.Equal(("1000.00 1100.00", "B=100"), (desk.Series(), desk.Shares(Tuesday)));
        desk.Proved();
    }

    [Fact]
    public void A_preview_shows_all_that_the_index_bears_from_linked_takeovers()
    {
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 4 --held 1");

        // C's implied price is 20,000 / 500 = 40, so A gains what B loses.
        var borne = desk.Table($"action takeover B --ex-date {Tuesday} --other C --new 1 --held 1", "exit_prices");

        Assert.Equal([("A", 300m), ("B", -300m)], borne.Select(row => (row["instrument"], row.Number("points"))));
    }

    [Fact]
    public void Takeovers_that_go_round_in_a_circle_are_refused()
    {
        desk.Run($"action takeover A --ex-date {Tuesday} --other B --new 1 --held 1");

        desk.Refused($"action takeover B --ex-date {Tuesday} --other A --new 1 --held 1").Mentions("circle");
    }

    [Fact]
    public void A_new_company_joins_at_the_price_that_the_offers_imply()
    {
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 2 --held 1");
        desk.Run($"action takeover B --ex-date {Tuesday} --other C --new 3 --held 1 --amount 10 --announced {Monday}");

        desk.Close(Tuesday, "C=41.8");

        // (100 x 100 + 90 x 100) / 500 shares is 38, and the 1,000 of cash leaves the index.
        Assert.Equal(("1000.00 1100.00", "C=500", 19), (desk.Series(), desk.Shares(Tuesday), desk.Divisor(Tuesday)));
        desk.Proved();
    }

    [Fact]
    public void A_new_company_keeps_its_implied_price_until_it_trades()
    {
        desk.Run($"action takeover A --ex-date {Tuesday} --other C --new 2 --held 1");

        desk.Close(Tuesday, "B=100").Error.Mentions("C has no close", "estimated price");
        desk.Close(Wednesday, "C=55");

        Assert.Equal("1000.00 1000.00 1050.00", desk.Series());
        desk.Proved();
    }
}
