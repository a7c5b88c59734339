using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace EventLedger.Log.Sqlite;

/// <summary>The connection to one ledger file, opened on first use. Its failures come out in a user's words.</summary>
internal sealed class LedgerFile(string path, TimeSpan patience) : IDisposable
{
    private const int SmallestDatabase = 512;

    /// <summary>Prepared statements that are not in use. Preparing one costs more than fetching an event.</summary>
    private readonly Dictionary<string, SqliteCommand> idle = new(StringComparer.Ordinal);
    private readonly FilePlace place = new(path);
    private SqliteConnection? connection;
    private bool hasSchema;

    /// <summary>False while there is no file, or an empty one. Another process may make the ledger at any moment.</summary>
    public bool Exists() => hasSchema || Guard(() => Connect(create: false) && Recognise());

    /// <summary>Makes sure that the next read is of the file that the path names now, and not of pages that were kept.</summary>
    public void Refresh()
    {
        RequireInPlace("Nothing was written");
        if (hasSchema)
            Execute("PRAGMA shrink_memory");
    }

    /// <summary>Parameters are named $1, $2 and so on. A ledger that does not exist has no rows.</summary>
    public IEnumerable<T> Rows<T>(string sql, Func<SqliteDataReader, T> map, params object?[] values)
    {
        if (!Exists())
            yield break;
        var command = Prepare(sql, values);
        try
        {
            using var reader = Guard(command.ExecuteReader);
            var next = reader.Read;
            while (Guard(next))
                yield return map(reader);
        }
        finally
        {
            Release(command);
        }
    }

    public void Execute(string sql, params object?[] values)
    {
        var command = Prepare(sql, values);
        try
        {
            Guard(command.ExecuteNonQuery);
        }
        finally
        {
            Release(command);
        }
    }

    /// <summary>Runs the work as the only writer, making the ledger if need be. It is kept only if the work returns true.</summary>
    public bool Write(Func<bool> work)
    {
        if (!Exists())
        {
            Guard(() => Connect(create: true));
            Execute("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
        }
        Execute("BEGIN IMMEDIATE");
        try
        {
            if (!Exists())
                Execute(Schema.Create);
            if (!work())
                return false;
            RequireInPlace("Nothing was written");
            Execute("COMMIT");
            RequireInPlace("The command may be only in the file that was moved");
            // At rest the one file then holds every command, and no log is left to be applied to a file that takes its place.
            WithoutWaiting("PRAGMA wal_checkpoint(TRUNCATE)");
            return true;
        }
        finally
        {
            // A failed write may have taken the new schema with it, and SQLite may have rolled back already.
            hasSchema = false;
            if (sqlite3_get_autocommit(connection!.Handle) == 0)
                Execute("ROLLBACK");
        }
    }

    /// <summary>For a write that is not worth waiting for. False if another process is writing.</summary>
    public bool IsFreeToWrite() => WithoutWaiting("BEGIN IMMEDIATE; ROLLBACK");

    public void Dispose()
    {
        foreach (var command in idle.Values)
            command.Dispose();
        idle.Clear();
        connection?.Dispose();
        (connection, hasSchema) = (null, false);
    }

    private bool WithoutWaiting(string sql)
    {
        sqlite3_busy_timeout(connection!.Handle, 0);
        var done = sqlite3_exec(connection.Handle, sql) == SQLITE_OK;
        sqlite3_busy_timeout(connection.Handle, (int)patience.TotalMilliseconds);
        return done;
    }

    private void RequireInPlace(string outcome)
    {
        if (connection is null ? place.WasReplaced : !place.Holds(connection.Handle!))
            throw new StoreException(
                $"{path} was moved, deleted or replaced while this program had it open. {outcome}. "
                    + "Stop the program, put the right file in place, and start it again."
            );
    }

    private bool Connect(bool create)
    {
        if (connection is not null)
            return true;
        var file = new FileInfo(path);
        // SQLite would take a file of one byte for an empty database, and overwrite it.
        if (Directory.Exists(path) || file is { Exists: true, Length: > 0 and < SmallestDatabase } and { LinkTarget: null })
            throw NotALedger();
        if (!file.Exists && !create)
            return false;
        try
        {
            Open(file.FullName, create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite);
            if (sqlite3_db_readonly(connection!.Handle, "main") == 1 && IsAtRest(file))
                OpenAsImmutable(file);
            Configure();
        }
        catch (SqliteException fault) when (fault.SqliteErrorCode is SQLITE_READONLY or SQLITE_CANTOPEN && IsAtRest(file))
        {
            OpenAsImmutable(file);
            Configure();
        }
        return true;
    }

    /// <summary>No process has the ledger open, so all of it is in the one file.</summary>
    private static bool IsAtRest(FileInfo file) =>
        file.Exists && !File.Exists((file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName + "-wal");

    /// <summary>A reader of a write-ahead log makes two files beside it. One who may not write must do without them.</summary>
    private void OpenAsImmutable(FileInfo file) =>
        Open($"file:{Uri.EscapeDataString(file.FullName)}?immutable=1", SqliteOpenMode.ReadOnly);

    private void Open(string source, SqliteOpenMode mode)
    {
        Dispose();
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = (int)Math.Ceiling(patience.TotalSeconds),
        };
        var opened = new SqliteConnection(settings.ConnectionString);
        place.Opening();
        opened.Open();
        connection = opened;
        sqlite3_busy_timeout(connection.Handle, (int)patience.TotalMilliseconds);
    }

    private void Configure()
    {
        try
        {
            using var command = connection!.CreateCommand();
            command.CommandText = "PRAGMA synchronous = FULL; PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216";
            command.ExecuteNonQuery();
        }
        catch (SqliteException)
        {
            Dispose();
            throw;
        }
    }

    private bool Recognise()
    {
        using var command = connection!.CreateCommand();
        command.CommandText = """
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version
            """;
        using var row = command.ExecuteReader();
        row.Read();
        return hasSchema = (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)) switch
        {
            (0, 0, 0) => false,
            (Schema.ApplicationId, Schema.Version, _) => true,
            (Schema.ApplicationId, > Schema.Version and var version, _) => throw new NotALedgerException(
                $"{path} is a ledger of format {version.Plain()}, and this version reads format {Schema.Version.Plain()}. "
                    + "Upgrade EventLedger."
            ),
            _ => throw NotALedger(),
        };
    }

    private SqliteCommand Prepare(string sql, object?[] values)
    {
        if (!idle.Remove(sql, out var command))
        {
            command = connection!.CreateCommand();
            command.CommandText = sql;
            for (var number = 1; number <= values.Length; number++)
                command.Parameters.Add(new() { ParameterName = "$" + number.Plain() });
        }
        for (var at = 0; at < values.Length; at++)
            command.Parameters[at].Value = values[at] ?? DBNull.Value;
        return command;
    }

    private void Release(SqliteCommand command)
    {
        if (!idle.TryAdd(command.CommandText, command))
            command.Dispose();
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException fault)
        {
            throw fault.SqliteErrorCode == SQLITE_NOTADB ? NotALedger() : new StoreException(Explain(fault), fault);
        }
    }

    private NotALedgerException NotALedger() =>
        new($"{path} is not a ledger, and was left as it is. Check the path; an exported log has to be restored first.");

    private string Explain(SqliteException fault) =>
        fault.SqliteErrorCode switch
        {
            SQLITE_FULL => $"The disk that holds {path} is full. Nothing was written. Free some space and try again.",
            SQLITE_BUSY or SQLITE_LOCKED =>
                $"{path} is locked by another process. Nothing was written. Try again when it has finished.",
            SQLITE_READONLY or SQLITE_PERM =>
                $"{path} is read-only. Nothing was written. Get permission to write to the file and its folder.",
            SQLITE_CANTOPEN => $"{path} cannot be opened. Check that its folder exists and that you may use it.",
            SQLITE_IOERR => $"The disk failed to read or write {path}. Check its space and health, then verify the ledger.",
            SQLITE_CORRUPT => $"{path} is damaged. Restore it from an export or a backup.",
            _ => $"{path} is not laid out as a ledger should be. Restore it from an export or a backup. {fault.Message}",
        };
}
