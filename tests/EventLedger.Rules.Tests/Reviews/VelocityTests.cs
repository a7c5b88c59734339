namespace EventLedger.Methodology.Tests;

public sealed class VelocityTests
{
    [Fact]
    public void Each_day_is_divided_by_that_days_listed_shares()
    {
        var velocity = new Velocity(daysInYear: 4);
        foreach (var (volume, shares) in new[] { (10, 1000), (0, 1000), (40, 2000), (30, 1000) })
            velocity.Count(volume, shares);
        Assert.Equal(0.01m + 0.02m + 0.03m, velocity.OfListedShares());
    }

    [Theory]
    [InlineData(1, 0.25)]
    [InlineData(0.5, 0.5)]
    [InlineData(0.25, 1)]
    [InlineData(0.2, 1)]
    [InlineData(0, 1)]
    public void A_part_year_is_scaled_up_and_divided_by_a_free_float_of_at_least_25_percent(decimal factor, decimal expected)
    {
        // 50 days of 0.1% make 25% in a year of 250.
        var velocity = new Velocity(daysInYear: 250);
        for (var day = 0; day < 50; day++)
            velocity.Count(1, 1000);
        Assert.Equal(expected, velocity.OfFreeFloat(factor, Book("bel")));
    }

    [Fact]
    public void With_no_day_counted_it_is_zero() => Assert.Equal(0, new Velocity(250).OfListedShares());

    [Fact]
    public void The_year_starts_after_the_same_date_a_year_earlier()
    {
        // 52 weeks and a Friday, less six holidays.
        var year = Velocity.Year(Day("2024-02-16"), Euronext);
        Assert.Equal((Day("2023-02-17"), Day("2024-02-16"), 255), (year[0], year[^1], year.Count));
    }

    [Theory]
    [InlineData("2023-12-04", 0.03, false)]
    [InlineData("2023-12-01", 0.03, false)]
    [InlineData("2023-11-30", 0.03, true)]
    [InlineData("2023-11-30", 0.0299, false)]
    public void A_foreign_listing_needs_20_trading_days_and_3_percent(string listed, decimal velocity, bool passes) =>
        Assert.Equal(
            passes,
            ForeignListing.Passes(
                Share() with
                {
                    Listed = Day(listed),
                    MainListing = false,
                },
                velocity,
                Day("2023-12-29"),
                Euronext,
                Book("all-share")
            )
        );

    [Theory]
    [InlineData("AAX", "XAMS", "NL", false, false)]
    [InlineData("AAX", "XAMS", "US", true, false)]
    [InlineData("AAX", "XAMS", "US", false, true)]
    [InlineData("AAX", "XAMS", "XI", false, true)]
    [InlineData("ISEQ", "XESM", "IE", false, false)]
    [InlineData("ISEQ", "XDUB", "XI", false, false)]
    [InlineData("ISEQ", "XDUB", "GB", false, true)]
    public void Only_a_foreign_company_with_its_main_listing_elsewhere_is_tested(
        string index,
        string market,
        string country,
        bool mainListing,
        bool tested
    ) =>
        Assert.Equal(
            tested,
            ForeignListing.IsSecondary(
                Share("A", market, country) with
                {
                    MainListing = mainListing,
                },
                BuiltIn(index),
                Book("all-share"),
                CalculationVersions.Newest
            )
        );
}
