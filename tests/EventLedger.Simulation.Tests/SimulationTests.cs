using System.Globalization;
using EventLedger.Log;
using EventLedger.Log.Marten;
using EventLedger.Log.Sqlite;
using EventLedger.Testing;

namespace EventLedger.Simulation;

/// <summary>EVENTLEDGER_HISTORIES=5-20 runs the seeds from 5 to 20. One seed in five is on PostgreSQL.</summary>
public abstract class SimulationTests(PostgresServer postgres)
{
    private const int StepsInAHistory = 70;

    /// <summary>Two classes share the seeds, because the runner takes classes side by side. A single seed runs in both.</summary>
    protected static TheoryData<int> SeedsLeaving(int remainder)
    {
        var ends = (Environment.GetEnvironmentVariable("EVENTLEDGER_HISTORIES") ?? "1-10")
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
        var (folder, random) = (Directory.CreateTempSubdirectory("eventledger-"), new Random(seed));
        var url = seed % 5 == 0 ? postgres.NewLedger() : null;
        IEventStore Open() =>
            url is null ? new SqliteEventStore(Path.Combine(folder.FullName, "ledger.db")) : MartenEventStore.Open(url).Value;
        using var ledger = new Subject(Open, random);
        var history = new History(random, ledger);
        try
        {
            await history.Run(StepsInAHistory);
        }
        catch (Exception failure)
        {
            TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', history.Steps));
            throw new InvalidOperationException(
                $"Seed {seed.Plain()} fails at step {history.Steps.Count.Plain()}: {failure.Message}",
                failure
            );
        }
        finally
        {
            ledger.Restart();
            folder.Delete(recursive: true);
        }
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
