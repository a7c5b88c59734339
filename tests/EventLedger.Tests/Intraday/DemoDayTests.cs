namespace EventLedger.Tests;

public sealed class DemoDayTests
{
    [Fact]
    public void The_demo_plays_a_day_that_ends_on_its_close_and_no_other_ledger_does()
    {
        using Desk desk = new(),
            real = TwoShares.Launched();
        desk.Run("demo --years 2");
        desk.EndingAt("09:10", "2025-12-11");

        var rows = desk.Table("demo --day --speed 100000").FindAll(row => row["index"] == "AEX");

        Assert.Equal(41, rows.Count);
        Assert.Single(rows, row => row["status"] == "opening");
        Assert.Equal(desk.Levels("2025-12-11", index: "AEX") + " closing", rows[^1].Cells("level", "net", "gross", "status"));
        desk.Run("verify");
        Assert.Contains("is not the demo's", real.Refused("demo --day"), StringComparison.Ordinal);
    }
}
