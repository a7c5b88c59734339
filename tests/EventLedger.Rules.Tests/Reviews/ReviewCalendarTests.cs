namespace EventLedger.Methodology.Tests;

public sealed class ReviewCalendarTests
{
    [Theory]
    [InlineData("aex", 2024, 3, true, "02-16 03-07 03-13 03-15")]
    [InlineData("aex", 2024, 6, false, "05-24 06-13 06-19 06-21")]
    [InlineData("bel", 2024, 9, false, "08-23 09-12 09-18 09-20")]
    [InlineData("bel", 2024, 12, false, "11-22 12-12 12-18 12-20")]
    [InlineData("bel", 2008, 3, true, "02-22 03-12 03-18 03-20")] // The third Friday was Good Friday.
    [InlineData("europe", 2024, 6, false, "05-24 06-13 06-21 06-21")]
    public void A_review_has_a_cut_off_an_announcement_a_weighting_and_an_effective_date(
        string book,
        int year,
        int month,
        bool annual,
        string dates
    )
    {
        var review = ReviewCalendar.In(new(year, month), Euronext, Book(book))!;
        Assert.Equal((annual, dates), (review.Annual, Shown(review)));
    }

    [Fact]
    public void A_closed_day_moves_a_date_back() =>
        Assert.Equal(
            "05-23 06-11 06-17 06-20",
            Shown(ReviewCalendar.In(new(2024, 6), Calendar("euronext", "2024-05-24", "2024-06-19", "2024-06-21"), Book("aex"))!)
        );

    [Theory]
    [InlineData(3, 3, "3 6 9 12")]
    [InlineData(9, 6, "3 9")]
    [InlineData(1, 12, "1")]
    public void Reviews_fall_in_the_months_that_the_book_sets(int annual, int every, string months)
    {
        var rules = Book("aex", new("review.annual_month", annual), new("review.every_months", every));
        var reviews = Enumerable.Range(1, 12).Select(month => ReviewCalendar.In(new(2024, month), Euronext, rules));
        Assert.Equal(months, string.Join(' ', reviews.OfType<ReviewDates>().Select(review => review.Month.Month)));
        Assert.Equal(annual, reviews.Single(review => review?.Annual == true)!.Month.Month);
    }

    [Theory]
    [InlineData("2024-02-01", "2023-12-29")]
    [InlineData("2024-08-01", "2024-06-28")]
    [InlineData("2025-02-03", "2024-12-31")]
    [InlineData("2024-02-02", null)]
    [InlineData("2024-03-01", null)]
    public void Foreign_listings_are_reviewed_on_the_first_day_of_February_and_August(string day, string? assessed) =>
        Assert.Equal(
            assessed,
            ForeignListing.Assessment(Euronext.Previous(Day(day)), Day(day), Euronext, Book("all-share"))?.Iso()
        );

    [Fact]
    public void Dividend_points_settle_on_the_third_Friday_of_December()
    {
        Assert.Equal(Day("2023-12-15"), ReviewCalendar.Settlement(2023, Euronext, Book("dividend")));
        Assert.Equal(Day("2024-12-19"), ReviewCalendar.Settlement(2024, Calendar("euronext", "2024-12-20"), Book("dividend")));
    }

    private static string Shown(ReviewDates review) =>
        string.Join(
            ' ',
            new[] { review.CutOff, review.Announcement, review.Weighting, review.Effective }.Select(day => day.Iso()[5..])
        );
}
