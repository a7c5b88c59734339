using EventLedger.Log.Marten;
using EventLedger.Log.Sqlite;

namespace EventLedger.Cli;

internal static class Stores
{
    public static bool IsUrl(string where) => where.Contains("://", StringComparison.Ordinal);

    /// <summary>Nothing is read or created until the connection is used.</summary>
    public static Outcome<Connection> Connect(string where, IClock clock) =>
        IsUrl(where) ? Postgres(where, clock)
        : string.IsNullOrWhiteSpace(where) ? new Problem("It is blank", "Give a file, or a postgresql:// address", "ledger")
        : new Connection(() => new SqliteEventStore(where), where, clock);

    // In a method of its own, so that a SQLite ledger never loads the PostgreSQL libraries.
    private static Outcome<Connection> Postgres(string url, IClock clock)
    {
        if (MartenEventStore.Open(url).Refused(out var refusal, out var store))
            return refusal;
        store.Dispose();
        // The address can be shown: one with a password in it has just been refused.
        return new Connection(() => MartenEventStore.Open(url).Value, url, clock);
    }
}
