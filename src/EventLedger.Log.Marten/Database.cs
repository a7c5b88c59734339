using System.Collections.Concurrent;
using System.Data;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>The connections to one database, which all the stores of a process share. Failures come out in a user's words.</summary>
internal sealed class Database
{
    private static readonly ConcurrentDictionary<DatabaseSettings, Lazy<Database>> Pools = new();

    private readonly Hosts hosts;
    private readonly Lazy<MartenStream> stream;
    private volatile bool hasSchema;

    private Database(DatabaseSettings settings)
    {
        Name = $"PostgreSQL at {settings.Addresses}/{new NpgsqlConnectionStringBuilder(settings.Driver).Database}";
        hosts = new(settings);
        stream = new(() => new(hosts.Source));
    }

    public string Name { get; }

    /// <summary>Marten takes longer to start than most queries take, so only a write starts it.</summary>
    public MartenStream Stream => stream.Value;

    /// <summary>SQL that is true while the server has the role and the format that it had when it was first asked.</summary>
    public string IsAsRemembered => $"{hosts.HasRole} AND {Schema.IsCurrent}";

    /// <summary>Until when a replica that has failed is left alone, by <see cref="Environment.TickCount64"/>.</summary>
    public long RestsUntil { get; set; }

    public static Database At(DatabaseSettings settings) =>
        Pools.GetOrAdd(settings, static settings => new(() => new(settings))).Value;

    /// <summary>False until the first append to any ledger in this database.</summary>
    public bool HasSchema() => hasSchema || (hasSchema = Explained(() => Use(connection => Schema.IsIn(connection, Name))));

    /// <summary>The role and the schema are looked up again. A restore or a failover can change either.</summary>
    public void Forget()
    {
        hasSchema = false;
        hosts.Doubt();
    }

    /// <summary>Parameters are $1, $2 and so on. Where there is no schema yet, there are no rows.</summary>
    public List<T> Rows<T>(string sql, Func<NpgsqlDataReader, T> map, params object[] values) =>
        Read(connection => connection.Rows(sql, map, values)) ?? [];

    /// <summary>Runs queries that all see one server at one moment. Null where there is no schema yet.</summary>
    public T? AtOneMoment<T>(Func<NpgsqlConnection, T?> queries)
        where T : class =>
        Read(connection =>
        {
            using var transaction = connection.BeginTransaction(IsolationLevel.RepeatableRead);
            return queries(connection);
        });

    /// <summary>Runs the work in one transaction that holds the named lock. It is kept only if the work returns true.</summary>
    /// <param name="standbys">Null for what can be made again from the log, which need not wait for a standby.</param>
    /// <param name="wait">False to return false at once if another holds the lock, and to wait only briefly for a table.</param>
    public bool Write(string? lockName, Func<NpgsqlTransaction, bool> work, Standbys? standbys = null, bool wait = true)
    {
        var committing = false;
        try
        {
            var (connection, transaction, locked) = Retried(() => Begin(lockName, standbys is not null, wait));
            using (connection)
            {
                if (!locked || !work(transaction))
                    return false;
                committing = standbys is not null;
                if (standbys is null)
                    transaction.Commit();
                else
                    standbys.Commit(connection, Name);
                return true;
            }
        }
        catch (Exception fault) when (Failures.Cause(fault) is { } cause)
        {
            Forget();
            var outcome = committing
                ? "It is not known whether the command was recorded, though it was whole or not at all: look at the log"
                : "Nothing was written";
            throw new StoreException($"{Failures.Explain(Name, cause)}. {outcome}.", fault);
        }
    }

    private (NpgsqlConnection, NpgsqlTransaction, bool Locked) Begin(string? lockName, bool replicated, bool wait)
    {
        var connection = hosts.Open();
        try
        {
            // At this level each statement sees what the last holder of the lock committed.
            var transaction = connection.BeginTransaction(IsolationLevel.ReadCommitted);
            var durability = replicated ? Standbys.Settings : "set_config('synchronous_commit', 'local', true)";
            connection.Execute($"SELECT set_config('lock_timeout', $1, true), {durability}", wait ? "60s" : "200ms");
            var take = wait
                ? "SELECT true FROM pg_advisory_xact_lock(hashtextextended($1, 0))"
                : "SELECT pg_try_advisory_xact_lock(hashtextextended($1, 0))";
            var locked = lockName is null || connection.Rows(take, row => row.GetBoolean(0), "eventledger " + lockName)[0];
            return (connection, transaction, locked);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private T? Read<T>(Func<NpgsqlConnection, T?> query)
        where T : class =>
        Explained(() =>
        {
            try
            {
                return HasSchema() ? Use(query) : null;
            }
            catch (PostgresException fault) when (fault.SqlState is PostgresErrorCodes.UndefinedTable)
            {
                // A backup from before the first append may have taken the database's place.
                Forget();
                return HasSchema() ? Use(query) : null;
            }
        });

    private T Use<T>(Func<NpgsqlConnection, T> query) =>
        Retried(() =>
        {
            using var connection = hosts.Open();
            return query(connection);
        });

    private T Explained<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (Failures.Cause(fault) is { } cause)
        {
            Forget();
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
            hosts.Clear();
            return work();
        }
    }
}
