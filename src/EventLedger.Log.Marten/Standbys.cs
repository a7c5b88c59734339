using System.Diagnostics;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Commits, and finds out whether the synchronous standbys have the commit. If the wait for them is cancelled, by the driver's
/// timeout or by an administrator, PostgreSQL reports success and only adds a warning.
/// </summary>
/// <param name="timeout">In seconds. 0 is no limit.</param>
internal sealed class Standbys(int timeout)
{
    /// <summary>Both settings end with the transaction, but only after its wait.</summary>
    public const string Settings = """
        set_config('client_min_messages', 'warning', true),
        CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END
        """;

    public const string AreAwaited = "current_setting('synchronous_standby_names') <> '' AND NOT pg_is_in_recovery()";

    /// <summary>
    /// Only a transaction that wrote to the write-ahead log waits, and a standby that has it has all before it. An empty
    /// message changes no table and takes no lock.
    /// </summary>
    public static void GiveSomethingToAwait(NpgsqlConnection connection) =>
        connection.Execute("SELECT pg_logical_emit_message(true, 'eventledger', ''::text)::text");

    /// <exception cref="StoreException">The commit is on the server, and perhaps on no standby.</exception>
    public void Commit(NpgsqlConnection connection, string server)
    {
        var (warned, started) = (false, Stopwatch.GetTimestamp());
        void Heard(object sender, NpgsqlNoticeEventArgs heard) => warned |= heard.Notice.InvariantSeverity == "WARNING";
        connection.Notice += Heard;
        using var commit = new NpgsqlCommand("COMMIT", connection) { CommandTimeout = timeout };
        commit.ExecuteNonQuery();
        connection.Notice -= Heard;
        var late = timeout > 0 && Stopwatch.GetElapsedTime(started).TotalSeconds >= timeout;
        if (warned || late)
            throw new StoreException(
                $"{server} has the command, but no synchronous standby confirmed it"
                    + (late ? $" within commit_timeout={timeout.Plain()}" : " before the wait was cancelled")
                    + ". It is not known whether it will outlast a failover. "
                    + "Bring the standby back or change synchronous_standby_names, then look at the log."
            );
    }
}
