using System.Text.RegularExpressions;
using EventLedger.Log.Marten;
using EventLedger.Log.Sqlite;

namespace EventLedger.Cli;

internal static partial class Stores
{
    [GeneratedRegex(
        @"^\s*(host|hostaddr|server|port|dbname|database|user|password|service)\s*=",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 1000
    )]
    private static partial Regex Keywords { get; }

    public static bool IsUrl(string where) => where.Contains("://", StringComparison.Ordinal);

    /// <summary>Nothing is read or created until the connection is used.</summary>
    public static Outcome<Connection> Connect(string where, IClock clock) =>
        IsUrl(where) ? Postgres(where, clock)
        : string.IsNullOrWhiteSpace(where) ? new Problem("It is blank", "Give a file, or a postgresql:// address", "ledger")
        // It may hold a password, so it is not quoted.
        : Keywords.IsMatch(where) && !File.Exists(where)
            ? new Problem(
                "It looks like a connection string, which would be taken for a file's name",
                "Write it as postgresql://user@host:port/database?ledger=NAME",
                "ledger"
            )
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
