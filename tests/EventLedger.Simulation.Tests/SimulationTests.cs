using System.Globalization;
using EventLedger.Testing;

namespace EventLedger.Simulation;

/// <summary>EVENTLEDGER_HISTORIES=5-20 runs the seeds from 5 to 20.</summary>
public abstract class SimulationTests(PostgresServer postgres)
{
    /// <summary>Two classes share the seeds, because the runner takes classes side by side. A single seed runs in both.</summary>
    protected static TheoryData<int> SeedsLeaving(int remainder)
    {
        var ends = (Environment.GetEnvironmentVariable("EVENTLEDGER_HISTORIES") ?? $"1-{Runs.DefaultSeeds.Plain()}")
            .Split('-')
            .Select(end => int.Parse(end, CultureInfo.InvariantCulture))
            .ToList();
        return
        [
            .. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1).Where(seed => seed % 2 == remainder).DefaultIfEmpty(ends[0]),
        ];
    }

    protected async Task Simulate(int seed)
    {
        if (await Runs.Of(seed, postgres) is not { Failure: { } failure, Steps: var steps })
            return;
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', steps));
        throw new InvalidOperationException(
            $"Seed {seed.Plain()} fails at step {steps.Count.Plain()}: {failure.Message}",
            failure
        );
    }
}

public sealed class OddSeeds(PostgresServer postgres) : SimulationTests(postgres)
{
    public static TheoryData<int> Seeds => SeedsLeaving(1);

    [Theory]
    [MemberData(nameof(Seeds))]
    public Task The_ledger_agrees_with_the_model(int seed) => Simulate(seed);
}

public sealed class EvenSeeds(PostgresServer postgres) : SimulationTests(postgres)
{
    public static TheoryData<int> Seeds => SeedsLeaving(0);

    [Theory]
    [MemberData(nameof(Seeds))]
    public Task The_ledger_agrees_with_the_model(int seed) => Simulate(seed);
}
