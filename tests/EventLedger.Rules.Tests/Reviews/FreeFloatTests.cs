namespace EventLedger.Methodology.Tests;

public sealed class FreeFloatTests
{
    [Theory]
    [InlineData(0.0249, 0)]
    [InlineData(0.025, 0.05)]
    [InlineData(0.1249, 0.10)]
    [InlineData(0.125, 0.15)]
    [InlineData(0.4749, 0.45)]
    [InlineData(0.475, 0.50)]
    [InlineData(0.975, 1)]
    [InlineData(1, 1)]
    public void The_factor_is_the_nearest_5_percent_with_halves_up(decimal freeFloat, decimal factor) =>
        Assert.Equal(factor, FreeFloat.Factor(freeFloat, Book("bel")));

    [Theory]
    [InlineData("A 5", "A", 95)]
    [InlineData("A 4.99", "", 100)]
    [InlineData("A 4, B 4", "", 100)]
    [InlineData("A 3, A 2", "A A", 95)]
    public void A_single_holder_of_5_percent_is_not_free(string holders, string excluded, decimal free) =>
        Check(holders, excluded, free);

    [Theory]
    [InlineData("A 30 fund, B 30 pension-fund", "", 100)]
    [InlineData("A 5 fund seat, B 5 pension-fund seat", "A B", 90)]
    [InlineData("A 4.99 fund seat, B 4.99 pension-fund seat", "", 100)]
    [InlineData("A 3 fund seat, A 2 fund", "A A", 95)]
    public void A_fund_is_free_unless_it_has_5_percent_and_a_board_seat(string holders, string excluded, decimal free) =>
        Check(holders, excluded, free);

    [Theory]
    [InlineData("A 3 pact, B 2 pact, C 4", "A B", 95)]
    [InlineData("A 3 pact, B 1.99 pact", "", 100)]
    [InlineData("A 3 pact, B 3 other-pact", "", 100)]
    [InlineData("A 3 fund pact, B 2 pact", "A B", 95)]
    public void Parties_in_concert_count_together(string holders, string excluded, decimal free) =>
        Check(holders, excluded, free);

    [Theory]
    [InlineData("A 2 employees, B 2 management, C 1 management, D 4", "A B C", 95)]
    [InlineData("A 2 employees, B 2.99 management", "", 100)]
    [InlineData("A 3 employees, B 3 treasury", "", 100)]
    public void Employees_and_management_count_together(string holders, string excluded, decimal free) =>
        Check(holders, excluded, free);

    [Theory]
    [InlineData("A 5 treasury", "A", 95)]
    [InlineData("A 4.99 treasury", "", 100)]
    [InlineData("A 3 treasury, B 2 treasury", "A B", 95)]
    public void Treasury_shares_are_not_free_from_5_percent(string holders, string excluded, decimal free) =>
        Check(holders, excluded, free);

    [Fact]
    public void A_holding_that_fails_two_tests_is_taken_off_once() =>
        Check("A 20 management pact, B 1 pact, C 1 employees", "A B C", 78);

    private static void Check(string holders, string excluded, decimal free)
    {
        var register = new Shareholdings(Day("2024-01-02"), "X", [.. holders.Split(", ").Select(Holding)]);
        foreach (var rules in new[] { Book("bel"), Book("europe"), Book("aex") })
        {
            Assert.Equal(
                excluded,
                string.Join(' ', FreeFloat.Assess(register, rules).Where(one => one.Excluded).Select(one => one.Holding.Holder))
            );
            Assert.Equal(free / 100, FreeFloat.Of(register, rules));
        }
    }

    /// <summary>A name and a percentage, then any of a kind, "seat" and the name of a pact.</summary>
    private static Shareholding Holding(string text)
    {
        var words = text.Split(' ');
        return new(
            words[0],
            Number(words[1]) / 100,
            words.Select(Words.Parse<HolderKind>).FirstOrDefault(kind => kind is not null) ?? HolderKind.Investor,
            words.Contains("seat"),
            words.FirstOrDefault(word => word.EndsWith("pact", StringComparison.Ordinal))
        );
    }
}
