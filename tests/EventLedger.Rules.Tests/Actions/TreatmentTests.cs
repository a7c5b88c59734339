namespace EventLedger.Methodology.Tests;

/// <summary>Unless a row says otherwise, the share closed at 100.</summary>
public sealed class TreatmentTests
{
    [Theory]
    [InlineData(4, 96, true)]
    [InlineData(0.01, 99.99, true)]
    [InlineData(0, 100, false)]
    public void Cash_handed_out_lowers_the_price_and_leaves_the_shares(decimal amount, decimal price, bool applies) =>
        Is(price, 1, applies, Distributions.Cash(100, amount));

    [Theory]
    [InlineData(0.5, 40, 80)]
    [InlineData(2, 7.5, 85)]
    [InlineData(1, 0, 100)]
    public void A_spin_off_lowers_the_parent_by_the_estimate(decimal ratio, decimal estimate, decimal price) =>
        Is(price, 1, applies: true, Distributions.SpinOff(100, ratio, estimate));

    [Theory]
    [InlineData(1, 19, 5)]
    [InlineData(1, 4, 20)]
    public void A_scrip_dividend_is_worth_the_fall_in_price(int given, int held, decimal cash) =>
        Assert.Equal(cash, Distributions.ScripValue(100, new(given, held)));

    [Theory]
    [InlineData(ActionType.Split, 2, 1, 50, 2)]
    [InlineData(ActionType.Split, 1, 10, 1000, 0.1)]
    [InlineData(ActionType.Bonus, 1, 1, 50, 2)]
    [InlineData(ActionType.Bonus, 1, 4, 80, 1.25)]
    public void A_split_replaces_shares_and_a_bonus_adds_them(ActionType type, int given, int held, decimal price, decimal shares)
    {
        var action = new CorporateAction("1", type, "A", Day("2024-01-03"), New: given, Held: held);
        Is(price, shares, applies: true, Distributions.Subdivision(100, action.ListedShareFactor()));
    }

    [Fact]
    public void A_split_by_seven_keeps_the_value_exactly()
    {
        var effect = Distributions.Subdivision(100, 7);
        Assert.Equal(100, effect.Price * effect.ShareFactor);
    }

    [Theory]
    [InlineData("europe", 0.25, 50, 0, true, 90, 1.25)]
    [InlineData("bel", 0.25, 50, 0, true, 90, 1.25)]
    [InlineData("all-share", 0.25, 50, 0, true, 90, 1)]
    [InlineData("europe", 0.399, 30.05, 0, true, 80.05, 1.399)]
    [InlineData("europe", 0.4, 30, 0, true, 80, 1)]
    [InlineData("bel", 0.399, 30.05, 0, true, 80.05, 1.399)]
    [InlineData("bel", 0.4, 30, 0, true, 80, 1)]
    [InlineData("europe", 0.25, 50, 0, false, 90, 1)]
    [InlineData("europe", 0.25, 50, 5, true, 91, 1)]
    [InlineData("europe", 0.25, 99.95, 0, true, 99.99, 1.25)]
    public void Rights_add_shares_only_if_fungible_and_fewer_than_two_for_five(
        string book,
        decimal ratio,
        decimal subscription,
        decimal missedDividend,
        bool fungible,
        decimal price,
        decimal shares
    ) => Is(price, shares, applies: true, RightsIssue.Treat(100, ratio, subscription, missedDividend, fungible, Book(book)));

    [Theory]
    [InlineData(100, 0)]
    [InlineData(101, 0)]
    [InlineData(98, 2)]
    public void Rights_without_value_change_nothing(decimal subscription, decimal missedDividend) =>
        Is(100, 1, applies: false, RightsIssue.Treat(100, 0.25m, subscription, missedDividend, fungible: true, Book("europe")));

    [Theory]
    [InlineData("europe", 100, 125, 100, 1)]
    [InlineData("europe", 100, 125.04, 93.74, 0.8)]
    [InlineData("europe", 99.99, 125, 93.75, 0.8)]
    [InlineData("europe", 120, 140, 100, 1)]
    [InlineData("bel", 100, 140, 100, 1)]
    [InlineData("all-share", 100, 140, 100, 1)]
    public void A_tender_for_a_fifth_counts_if_its_premium_is_above_5_percent_of_the_earlier_close(
        string book,
        decimal earlierClose,
        decimal offer,
        decimal price,
        decimal shares
    ) => Is(price, shares, shares != 1, TenderOffer.Treat(100, offer, 0.2m, () => earlierClose, Book(book)));

    [Theory]
    [InlineData("europe", 100, 0, null, null)]
    [InlineData("europe", 75, 25, null, null)]
    [InlineData("europe", 74.99, 25.01, null, "shares were 74.99% of the offer, less than 75%")]
    [InlineData("bel", 75, 25, null, null)]
    [InlineData("bel", 74.99, 25.01, null, "shares were 74.99% of the offer, less than 75%")]
    [InlineData("europe", 0, 100, null, "the offer holds no shares")]
    [InlineData("europe", 100, 0, "is in AMX", "the bidder is in AMX")]
    [InlineData("all-share", 100, 0, null, "these treatments never replace a target")]
    public void A_bidder_replaces_its_target_if_shares_are_75_percent_of_the_offer(
        string book,
        decimal shares,
        decimal cash,
        string? unfit,
        string? whyNot
    )
    {
        var offer = new CorporateAction("1", ActionType.Takeover, "A", Day("2024-01-03"), cash, New: shares > 0 ? 1 : null);
        Assert.Equal(whyNot, TakeoverOffer.WhyNotReplaced(offer, () => unfit, () => shares, () => cash, Book(book)));
    }

    [Fact]
    public void The_working_shows_the_sum() =>
        Assert.Equal(
            "Price (100 + 0.5 x 40) / 1.5 = 80. The new shares are not added: 0.5 per share is not below 0.4",
            RightsIssue.Treat(100, 0.5m, 40, 0, fungible: true, Book("bel")).Working
        );

    private static void Is(Rational price, Rational shares, bool applies, Effect effect) =>
        Assert.Equal((price, shares, applies), (effect.Price, effect.ShareFactor, effect.Applies));
}
