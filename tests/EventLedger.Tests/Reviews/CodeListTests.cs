using EventLedger.Tests.HardDays;
using EventLedger.Tests.Intake;
using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

/// <summary>The codes that a rule book names are recorded with it, and a version of the book can change them.</summary>
public sealed class CodeListTests
{
    [Fact]
    public void The_Europe_family_bars_funds_under_their_old_and_their_current_codes()
    {
        using var desk = Closed(
            Of("EU500", Start)
                .Company("BANK", "industry=30101010")
                .Company("CLOSED", "industry=30204000")
                .Company("OPEN", "industry=30205000")
                .Company("OLD", "industry=8985")
        );
        Assert.Equal("BANK", desk.Members("EU500", Start));
    }

    [Theory]
    [InlineData("EU500", "europe", "industry=45103010", "\"excludes.industry.45103010\" = 1", "A X", "A")]
    [InlineData("EU500", "europe", "industry=30204000", "\"excludes.industry.30204000\" = 0", "A", "A X")]
    [InlineData("BEL20", "bel", "isin=BE0003008019", "\"BEL20.excludes.isin.BE0003008019\" = 0", "A", "A X")]
    [InlineData("BEL20", "bel", "isin=NL0000000016", "\"BEL20.excludes.isin.NL0000000016\" = 1", "A X", "A")]
    public void A_version_adds_or_drops_a_code(
        string index,
        string book,
        string profile,
        string change,
        string before,
        string after
    )
    {
        using var desk = Closed(
            Of(index, AfterMarch).Company("A").Company("X", profile).File("change.toml", RuleChange(book, "2024-02-01", change))
        );
        Assert.Equal((before, after), (desk.Members(index, "2024-03-15"), desk.Members(index, AfterMarch)));
    }

    [Fact]
    public void A_markets_country_is_recorded_data()
    {
        using var desk = Closed(
            Of("AAX", "2024-01-03")
                .Company("A")
                .Company("ISLAND", "country=CW main_listing=no")
                .Company("FAR", "country=US main_listing=no")
                .File("change.toml", RuleChange("all-share", Start, "\"country.XAMS.CW\" = 1"))
        );
        Assert.Equal("A ISLAND", desk.Members("AAX", Start));
        desk.Proved("AAX");
    }

    [Fact]
    public void A_misspelt_code_is_refused()
    {
        using var desk = new Desk();

        desk.Run($"import {desk.RuleChange("bel", Start, "\"BEL20.excludes.isin.BE0003008010\" = 1")}", expect: 2)
            .Error.Mentions("no such parameter", "BE0003008010");
    }

    [Fact]
    public void A_code_of_the_old_classification_starts_no_sector()
    {
        using var desk = Closed(Of("AAX", "2024-01-03").Company("BANK", "industry=3010").Company("OLD", "industry=8985"));

        Assert.Equal(["AAX", "AAX-30"], desk.Table($"levels --to {Start}").Select(row => row["index"]));
        desk.Proved("AAX");
    }
}
