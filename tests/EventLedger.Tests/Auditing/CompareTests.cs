using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Auditing;

/// <summary>Our levels are 1000, 1000, 1000 and 2000. A repays 20 on Wednesday.</summary>
public sealed class CompareTests : IDisposable
{
    private readonly Desk desk = Launched();

    public CompareTests()
    {
        desk.Run($"action special-dividend A --ex-date {Wednesday} --amount 20");
        desk.Import(Prices(Tuesday, "A=100"), Prices(Wednesday, "A=80"), Prices(Thursday, "A=160 B=200"));
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    private string Compare(string levels, string header = "date,level") =>
        $"compare TWO '{desk.Write("theirs.csv", header + "\n" + string.Join('\n', new[] { Monday, Tuesday, Wednesday, Thursday, Friday }.Zip(levels.Split(' '), (day, level) => $"{day},{level}")))}'";

    [Theory]
    [InlineData("1000.01", "", 0)]
    [InlineData("1000.02", "", 1)]
    [InlineData("1000.02", "--tolerance 0.02", 0)]
    [InlineData("999.99", "--tolerance 0", 1)]
    public void Only_a_gap_past_the_tolerance_is_a_difference(string tuesday, string options, int status) =>
        Assert.Equal(status, desk.Try($"{Compare($"1000 {tuesday} 1000")} {options}").Status);

    [Fact]
    public void A_series_that_missed_an_action_is_traced_to_its_day()
    {
        var answer = desk.Json(Compare("1000 1000 900 1800 1800"), expect: 1);

        Assert.Equal(
            (Wednesday, Thursday, 200m),
            (
                answer.GetProperty("first_difference").GetString(),
                answer.GetProperty("largest_on").GetString(),
                answer.GetProperty("largest_gap").GetDecimal()
            )
        );
        // Thursday's gap only doubled with the level.
        Assert.Matches(
            $@"^{Wednesday} special-dividend of A \(event \d+\)$",
            Assert.Single(Desk.Rows(answer, "moves")).Cells("date", "events")
        );
    }

    [Fact]
    public void Return_levels_are_compared_too_and_days_that_only_one_side_has_are_named()
    {
        var ran = desk.Run(Compare("1000,1000 1000,1000 1000,1003 2000,2006 2000,2006", "date,level,gross"), expect: 1);

        Assert.Contains("our gross level is 1000.00 and theirs 1003", ran.Prose, StringComparison.Ordinal);
        Assert.Contains($"no level on 1 day of the file: {Friday}", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_with_no_day_in_common_is_refused_and_never_agrees() =>
        Assert.Contains(
            "None of its levels",
            desk.Refused($"compare TWO '{desk.Write("old.csv", "date,level\n2020-01-02,5")}'"),
            StringComparison.Ordinal
        );
}
