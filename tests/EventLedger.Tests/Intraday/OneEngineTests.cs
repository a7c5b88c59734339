namespace EventLedger.Tests;

public sealed class OneEngineTests
{
    [Fact]
    public void A_tick_at_the_days_closes_and_rates_is_the_close_of_every_index_through_actions_and_a_review()
    {
        string[] days = ["2025-03-19", "2025-03-20", "2025-03-21", "2025-03-24", "2025-03-25"];
        using var desk = new Desk();
        desk.Run($"demo --years 2 --files '{desk.PathOf("market")}'");
        desk.Run($"import '{desk.PathOf("market")}'");
        desk.Run("close --through 2025-03-18 --approve-reviews");
        Array.ForEach(days, day => desk.EndingAt("09:00:15", day));
        IEnumerable<string[]> Rows(string file) =>
            File.ReadLines(desk.PathOf($"market/{file}.csv")).Select(line => line.Split(',')).Where(row => days.Contains(row[0]));
        var trades = Rows("prices")
            .Select(row => $"{row[0]}T09:00:00 {row[1]} {row[2]}")
            .Concat(Rows("rates").Where(row => row[3] == "closing").Select(row => $"{row[0]}T09:00:00 EUR/{row[1]} {row[2]}"));

        var levels = desk.Table($"{desk.Playing(trades.Order(StringComparer.Ordinal))} --approve-reviews")
            .Where(row => row["net"].Length > 0)
            .ToLookup(
                row => row["status"] == "closing",
                row => $"{row["time"][..10]} {row.Cells("index", "level", "net", "gross")}"
            );

        Assert.NotEmpty(desk.Table("action list --from 2025-03-19 --to 2025-03-25"));
        Assert.InRange(levels[true].Count(), 20 * days.Length, int.MaxValue);
        Assert.Equal(levels[true].Order(StringComparer.Ordinal), levels[false].Order(StringComparer.Ordinal));
        desk.Run("verify");
    }
}
