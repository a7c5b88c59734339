namespace EventLedger.Methodology.Tests;

public sealed class EuropeSelectionTests
{
    [Theory]
    [InlineData("EU500", "1 3-501")]
    [InlineData("EZ300", "1 3-301")]
    public void The_largest_are_selected_with_no_buffer_and_no_velocity(string tier, string selected)
    {
        var field = new Field(510)
            .In(tier, "302 502")
            .Velocity("1", 0)
            .With("2", company => company with { ScreenedOut = Field.Barred });
        EuropeSelection.Select(field.Companies, tier, field.Selection, Book("europe"));
        field.Holds(tier, selected);
    }
}
