using System.Collections.Concurrent;
using System.Data;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>A pool of connections to one database, which all the stores of a process share. Failures come out in a user's words.</summary>
internal sealed class Database
{
    private static readonly ConcurrentDictionary<string, Lazy<Database>> Pools = new(StringComparer.Ordinal);

    private readonly Lazy<MartenStream> stream;
    private volatile bool hasSchema;

    private Database(NpgsqlConnectionStringBuilder settings)
    {
        Name = $"PostgreSQL at {settings.Host}:{settings.Port.Plain()}/{settings.Database}";
        var builder = new NpgsqlSlimDataSourceBuilder(settings.ConnectionString).EnableArrays().EnableTransportSecurity();
        // Only built-in types are used, and asking the server for its list would slow every start.
        Source = builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();
        stream = new(() => new(Source));
    }

    public string Name { get; }

    /// <summary>Marten takes longer to start than most queries take, so only a write starts it.</summary>
    public MartenStream Stream => stream.Value;

    private NpgsqlDataSource Source { get; }

    public static Database At(NpgsqlConnectionStringBuilder settings) =>
        Pools.GetOrAdd(settings.ConnectionString, static (_, settings) => new(() => new(settings)), settings).Value;

    /// <summary>False until the first append to any ledger in this database.</summary>
    public bool HasSchema() => hasSchema || (hasSchema = Read(connection => Schema.IsIn(connection, Name)));

    /// <summary>Parameters are $1, $2 and so on. Where there is no schema yet, there are no rows.</summary>
    public List<T> Rows<T>(string sql, Func<NpgsqlDataReader, T> map, params object[] values) =>
        HasSchema() ? Read(connection => connection.Rows(sql, map, values)) : [];

    /// <summary>Runs the work in one transaction that holds the named lock. It is kept only if the work returns true.</summary>
    /// <param name="wait">False to return false at once if another holds the lock.</param>
    public bool Write(string lockName, Func<NpgsqlTransaction, bool> work, bool wait = true)
    {
        var committing = false;
        try
        {
            var (connection, transaction, locked) = Retried(() => Begin(lockName, wait));
            using (connection)
            {
                if (!locked || !work(transaction))
                    return false;
                committing = true;
                transaction.Commit();
                return true;
            }
        }
        catch (Exception fault) when (Failures.Cause(fault) is { } cause)
        {
            var outcome = committing
                ? "It is not known whether the command was recorded, though it was whole or not at all: look at the log"
                : "Nothing was written";
            throw new StoreException($"{Failures.Explain(Name, cause)}. {outcome}.", fault);
        }
    }

    private (NpgsqlConnection, NpgsqlTransaction, bool Locked) Begin(string lockName, bool wait)
    {
        var connection = Connect();
        try
        {
            // At this level each statement sees what the last holder of the lock committed.
            var transaction = connection.BeginTransaction(IsolationLevel.ReadCommitted);
            connection.Execute(
                """
                SELECT set_config('lock_timeout', '60s', true),
                    CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END
                """
            );
            var take = wait
                ? "SELECT true FROM pg_advisory_xact_lock(hashtextextended($1, 0))"
                : "SELECT pg_try_advisory_xact_lock(hashtextextended($1, 0))";
            return (connection, transaction, connection.Rows(take, row => row.GetBoolean(0), "eventledger " + lockName)[0]);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>The driver lets through faults of name look-up, of certificates and of the password file as they are.</summary>
    private NpgsqlConnection Connect()
    {
        try
        {
            return Source.OpenConnection();
        }
        catch (Exception fault) when (fault is not NpgsqlException)
        {
            throw new NpgsqlException(fault.Message, fault);
        }
    }

    private T Read<T>(Func<NpgsqlConnection, T> query)
    {
        try
        {
            return Retried(() =>
            {
                using var connection = Connect();
                return query(connection);
            });
        }
        catch (Exception fault) when (Failures.Cause(fault) is { } cause)
        {
            throw new StoreException(Failures.Explain(Name, cause) + ".", fault);
        }
    }

    /// <summary>After a server's restart the pool holds only dead connections. Work that has written nothing gets a fresh one.</summary>
    private T Retried<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (NpgsqlException fault) when (Failures.IsLostConnection(fault))
        {
            Source.Clear();
            return work();
        }
    }
}
