using EventLedger.Simulation.Model;
using EventLedger.Testing;

namespace EventLedger.Simulation;

/// <summary>A change to the draws can starve a kind of day, and the histories would still agree with the model.</summary>
public sealed class CoverageTests(PostgresServer postgres)
{
    private const int LeastHistories = 3;

    [Fact]
    public async Task No_kind_of_unusual_day_is_rare_in_the_default_seeds()
    {
        var tallies = new List<Tally>();
        foreach (var seed in Enumerable.Range(1, Runs.DefaultSeeds))
            tallies.Add((await Runs.Of(seed, postgres)).Tally);

        var met = Enum.GetValues<Occasion>()
            .Select(kind =>
                (
                    Kind: kind,
                    Days: tallies.Sum(tally => tally.Count(kind)),
                    Histories: tallies.Count(tally => tally.Count(kind) > 0)
                )
            )
            .ToList();
        foreach (var (kind, days, histories) in met)
            TestContext.Current.TestOutputHelper!.WriteLine($"{kind}: {days.Plain()} days in {histories.Plain()} histories");
        Assert.DoesNotContain(met, one => one.Histories < LeastHistories);
    }
}
