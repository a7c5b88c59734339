namespace EventLedger.Methodology.Tests;

public sealed class ScreenTests
{
    [Theory]
    [InlineData("AEX", 0.15, null)]
    [InlineData("AEX", 0.10, "2.2 step 2 A")]
    [InlineData("BEL20", 0.15, null)]
    [InlineData("BEL20", 0.10, "5.2.2 e")]
    [InlineData("EU500", 0.05, null)]
    public void The_free_float_factor_must_be_15_percent(string index, decimal factor, string? clause) =>
        Assert.Equal(clause, Bar(index, Sound(index) with { FreeFloat = factor }));

    [Theory]
    [InlineData("AEX", "2.2 step 2 E", "2.2 step 2 F", "2.2 step 2 D", "2.2 step 2", null)]
    [InlineData("BEL20", "5.2.2 f", "5.2.2 b, c", "5.2.2 a", "5.2.8", null)]
    [InlineData("EU500", null, "5.2.1.3", "5.2.1.2", "5.2.1.2", "5.2.1.3 d")]
    public void Each_exclusion_names_its_clause(
        string index,
        string? young,
        string excluded,
        string monoholding,
        string secondLine,
        string? takenOver
    )
    {
        var sound = Sound(index);
        Assert.Equal(young, Bar(index, sound with { ListedLongEnough = false }));
        Assert.Equal(excluded, Bar(index, sound with { Decision = Decided(Eligibility.Excluded) }));
        Assert.Equal(monoholding, Bar(index, sound with { IsMonoholding = true }));
        Assert.Equal(secondLine, Bar(index, sound with { MainLine = "B" }));
        Assert.Equal(takenOver, Bar(index, sound with { TakenOver = true }));
        Assert.Null(Bar(index, sound with { Decision = Decided(Eligibility.Cleared) }));
    }

    [Theory]
    [InlineData("AEX", Segment.RecoveryBox, "2.2 step 2 B")]
    [InlineData("AEX", Segment.PenaltyBench, "2.2 step 2 B")]
    [InlineData("BEL20", Segment.PenaltyBench, null)]
    [InlineData("EU500", Segment.RecoveryBox, null)]
    public void Only_the_AEX_family_bars_the_Recovery_Box_and_Penalty_Bench(string index, Segment segment, string? clause) =>
        Assert.Equal(clause, Bar(index, new(Sound(index).Profile with { Segment = segment }, 1)));

    [Theory]
    [InlineData("AEX", 0.10, 0, 0, true)]
    [InlineData("AEX", 0, 0.20, 0, true)]
    [InlineData("AEX", 0, 0, 0.20, true)]
    [InlineData("AEX", 0.0999, 0.1999, 0.1999, false)]
    [InlineData("BEL20", 0.15, 0, 0, true)]
    [InlineData("BEL20", 0.1499, 1, 1, false)]
    public void A_member_with_another_market_of_reference_needs_a_presence(
        string index,
        decimal staff,
        decimal assets,
        decimal headOffice,
        bool stays
    )
    {
        var decision = Decided(Eligibility.Kept) with { Staff = staff, Assets = assets, HeadOffice = headOffice };
        Assert.Equal(stays, Bar(index, Abroad(index) with { FamilyMember = true, Decision = decision }) is null);
    }

    [Theory]
    [InlineData("AEX", "2.2 step 2")]
    [InlineData("BEL20", "5.2.1")]
    [InlineData("EU500", null)]
    public void Another_market_of_reference_bars_a_newcomer_and_a_member_without_a_decision(string index, string? clause)
    {
        Assert.Equal(clause, Bar(index, Abroad(index) with { Decision = Decided(Eligibility.Kept) with { Staff = 1 } }));
        Assert.Equal(clause, Bar(index, Abroad(index) with { FamilyMember = true }));
    }

    [Theory]
    [InlineData("EZ300", "5.2.1.2")]
    [InlineData("AEX", null)]
    public void The_Europe_family_takes_only_main_listings(string index, string? clause) =>
        Assert.Equal(clause, Bar(index, new(Sound(index).Profile with { MainListing = false }, 1)));

    private static Standing Sound(string index) => new(Share(market: BuiltIn(index).Markets[0]), FreeFloat: 1);

    private static Standing Abroad(string index) => new(Sound(index).Profile with { ReferenceMarket = "XNYS" }, FreeFloat: 1);

    private static EligibilityDecision Decided(Eligibility decision) => new("AEX", "A", Day("2024-01-02"), decision);

    private static string? Bar(string index, Standing company)
    {
        var book = BuiltIn(index).ReviewBook()!;
        return Screen.Failure(company, book, BuiltIn(index), Book(book))?.Clause.Split(", ", 2)[1];
    }
}
