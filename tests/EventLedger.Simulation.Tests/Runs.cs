using System.Collections.Concurrent;
using EventLedger.Log;
using EventLedger.Log.Marten;
using EventLedger.Log.Sqlite;
using EventLedger.Simulation.Model;
using EventLedger.Testing;

namespace EventLedger.Simulation;

/// <param name="Steps">What led to the failure, if there is one.</param>
internal sealed record Run(List<string> Steps, Tally Tally, Exception? Failure);

/// <summary>Runs each seed once, however many tests ask for it. One seed in five is on PostgreSQL.</summary>
internal static class Runs
{
    public const int DefaultSeeds = 10;

    private const int StepsInAHistory = 55;

    private static readonly ConcurrentDictionary<int, Lazy<Task<Run>>> Started = [];

    private static bool AuditsAll => Environment.GetEnvironmentVariable("EVENTLEDGER_AUDITS") == "all";

    public static Task<Run> Of(int seed, PostgresServer postgres) =>
        Started.GetOrAdd(seed, new Lazy<Task<Run>>(() => Simulate(seed, postgres))).Value;

    private static async Task<Run> Simulate(int seed, PostgresServer postgres)
    {
        var (folder, random) = (Directory.CreateTempSubdirectory("eventledger-"), new Random(seed));
        var url = seed % 5 == 0 ? postgres.NewLedger() : null;
        IEventStore Open() =>
            url is null ? new SqliteEventStore(Path.Combine(folder.FullName, "ledger.db")) : MartenEventStore.Open(url).Value;
        using var ledger = new Subject(Open, random);
        var history = new History(random, ledger, season: seed % 3, AuditsAll);
        var failure = await Record.ExceptionAsync(() => history.Run(StepsInAHistory));
        ledger.Restart();
        folder.Delete(recursive: true);
        return new(failure is null ? [] : history.Steps, history.Tally, failure);
    }
}
