using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Log.Tests;

internal static class Given
{
    public static readonly LocalDate Day = new(2024, 3, 15);
    public static readonly Instant Noon = Instant.FromUtc(2024, 3, 15, 12, 0);
    public static readonly Author Operator = new("operator-1", "import");

    public static FileReceived Note(string name) => new(name, "00ff", 12);

    public static ClosesRecorded Closes(int days = 0) => new(Day.PlusDays(days), ["A", "B"], [100.50m, 7 + days]);

    public static LevelsPublished Levels(int days, decimal level, decimal divisor = 20, long? restatement = null) =>
        new("TOP", Day.PlusDays(days), 1, ["europe 19-01"], [new("TOP", level, "ab", level, level, divisor)], restatement);

    public static void Commit(this IEventStore store, params ILedgerEvent[] events) => store.Commit(Noon, events);

    public static void Commit(this IEventStore store, Instant time, params ILedgerEvent[] events)
    {
        var log = EventLog.Open(store);
        foreach (var staged in events)
            log.Stage(staged);
        Assert.True(log.TryCommit(Operator, time));
    }

    /// <summary>Five events in two commands: positions 1 to 3 at noon, and 4 and 5 an hour later.</summary>
    public static T WithHistory<T>(this T store)
        where T : IEventStore
    {
        store.Commit(Note("prices.csv"), Closes(), Closes(3));
        store.Commit(Noon + Duration.FromHours(1), Levels(0, 1000), Levels(3, 1001.5m));
        return store;
    }

    public static List<StoredEvent> All(this IEventStore store) => [.. store.Read(0, long.MaxValue)];

    public static List<string> Lines(this IEventStore store) => [.. store.All().Select(e => Encoding.UTF8.GetString(e.Bytes))];

    public static LogFault? Audit(this IEventStore store) => LogAudit.Check(store, store.Head().Position).Fault;

    public static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>A first event that is sealed and hashed as it should be, whatever its data.</summary>
    public static StoredEvent Forged(string type, string data, int version = 1, string? subject = null, LocalDate? day = null)
    {
        var start =
            $$"""{"position":1,"type":"{{type}}","version":{{version.Plain()}},"recordedAt":"2024-03-15T12:00:00.0000000Z","""
            + $"\"actor\":\"operator-1\",\"command\":\"import\",\"commandStart\":1,"
            + $"\"register\":\"{Sha256($"{type}\t{day?.Iso()}\t{subject}\n")}\",\"data\":{data}";
        var line = $"{start},\"seal\":\"{Sha256(start)}\"}}";
        return new(1, type, version, subject, day, Noon, Sha256('\0' + line), Encoding.UTF8.GetBytes(line));
    }

    public static MemoryEventStore Holding(params IEnumerable<StoredEvent> events)
    {
        var store = new MemoryEventStore();
        Assert.True(store.TryAppend(LogHead.Empty, events));
        return store;
    }
}

internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("eventledger-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
