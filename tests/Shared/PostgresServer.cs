using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using EventLedger.Testing;
using Npgsql;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace EventLedger.Testing;

/// <summary>
/// A throw-away PostgreSQL on loopback, started on first use. A test project links this file, and a test class takes the
/// server in its constructor. EVENTLEDGER_TEST_POSTGRES can name a running one, as postgresql://user@host:port/database.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    private const string Variable = "EVENTLEDGER_TEST_POSTGRES";

    private readonly Lazy<PostgresCluster> cluster = new(PostgresCluster.Create);
    private readonly Lazy<string> shared;
    private readonly List<string> databases = [];

    public PostgresServer() => shared = new(NewDatabase);

    private static string? Given => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } url ? url : null;

    private string Url => Given ?? cluster.Value.Url;

    /// <summary>The URL of an empty ledger, in a database that it shares with those of other tests.</summary>
    public string NewLedger() => $"{shared.Value}?ledger=test-{Guid.NewGuid():N}";

    /// <summary>The URL of an empty database, for a test that changes the schema.</summary>
    public string NewDatabase()
    {
        var name = $"eventledger_test_{Guid.NewGuid():N}";
        Query(Url, $"CREATE DATABASE {name}");
        lock (databases)
            databases.Add(name);
        return $"{new Uri(Url).GetLeftPart(UriPartial.Authority)}/{name}";
    }

    public static NpgsqlConnection Connect(string url)
    {
        var where = new Uri(url);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = where.IdnHost,
            Port = where.Port < 0 ? NpgsqlConnection.DefaultPort : where.Port,
            Username = Uri.UnescapeDataString(where.UserInfo),
            Database = where.AbsolutePath[1..],
            Pooling = false,
        };
        var connection = new NpgsqlConnection(settings.ConnectionString);
        connection.Open();
        return connection;
    }

    /// <summary>Runs SQL in the database of that URL, and gives each row as its values between bars.</summary>
    public static IReadOnlyList<string> Query(string url, string sql)
    {
        using var connection = Connect(url);
        using var command = new NpgsqlCommand(sql, connection) { AllResultTypesAreUnknown = true };
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        return rows;
    }

    /// <summary>SQL that makes a change of which the index learns nothing, as a damaged disk or a forger might.</summary>
    public static string BehindIndex(string index, string change) =>
        $"""
            SET session_replication_role = replica;
            UPDATE pg_index SET indisvalid = false, indisready = false, indislive = false WHERE indexrelid = 'eventledger.{index}'::regclass;
            {change};
            UPDATE pg_index SET indisvalid = true, indisready = true, indislive = true WHERE indexrelid = 'eventledger.{index}'::regclass
            """;

    /// <summary>SQL that takes rows out of a table and puts them in again.</summary>
    public static string Rewritten(string table, string which) =>
        $"""
            CREATE TEMP TABLE moved AS SELECT * FROM eventledger.{table} WHERE {which};
            DELETE FROM eventledger.{table} WHERE {which};
            INSERT INTO eventledger.{table} TABLE moved
            """;

    public void Dispose()
    {
        if (cluster.IsValueCreated)
            cluster.Value.Dispose();
        else
            databases.ForEach(name => Query(Url, $"DROP DATABASE {name} WITH (FORCE)"));
    }
}

/// <summary>A server made from the installed binaries. A test that stops its server, or needs a replica, makes its own.</summary>
public sealed class PostgresCluster : IDisposable
{
    private static readonly string[] Tools = ["initdb", "pg_ctl", "pg_basebackup"];

    private readonly string binaries;
    private bool running;

    private PostgresCluster(string binaries)
    {
        this.binaries = binaries;
        if (Environment.IsPrivilegedProcess)
            Run("chown", "postgres", Folder);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("eventledger-postgres-").FullName;

    public int Port { get; } = FreePort();

    public string Address => $"127.0.0.1:{Port.Plain()}";

    public string Url => $"postgresql://postgres@{Address}/postgres";

    public string Psql => Path.Combine(binaries, "psql");

    private string Data => Path.Combine(Folder, "data");

    /// <summary>Without the binaries the test is skipped, or in CI it fails.</summary>
    public static PostgresCluster Create()
    {
        const string Missing = "This test needs PostgreSQL. Install it, or put its initdb, pg_ctl and pg_basebackup on the PATH.";
        return Make(
            Needed(FindBinaries(), Missing),
            "initdb",
            "-U",
            "postgres",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--no-locale",
            "--no-sync"
        );
    }

    /// <summary>Skips the test if the program was not found, or in CI fails it.</summary>
    public static string Needed(string? found, string missing)
    {
        Assert.False(found is null && Environment.GetEnvironmentVariable("CI") is { Length: > 0 }, missing);
        Assert.SkipWhen(found is null, missing);
        return found!;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>A second server that follows this one by streaming replication.</summary>
    public PostgresCluster CreateReplica() => Make(binaries, "pg_basebackup", "-d", Url, "-R", "-c", "fast", "--no-sync");

    public void Promote() => Tool("pg_ctl", "promote", "-w");

    /// <summary>Copies the server's files.</summary>
    /// <returns>What puts the copy in their place, and starts the server on it.</returns>
    public Action Backup()
    {
        var copy = Path.Combine(Folder, $"backup-{Guid.NewGuid():N}");
        ToolOn(copy, "pg_basebackup", "-d", Url, "-c", "fast", "--no-sync");
        return () =>
        {
            Stop();
            Directory.Delete(Data, recursive: true);
            Directory.Move(copy, Data);
            Start();
        };
    }

    /// <summary>Makes commits wait for any one standby.</summary>
    public void AwaitStandby()
    {
        PostgresServer.Query(Url, "ALTER SYSTEM SET synchronous_standby_names = '*'");
        // A reload would take effect at some later moment.
        Stop();
        Start();
    }

    /// <summary>Writes a file in the folder that only the server's user can read.</summary>
    public string Write(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        if (Environment.IsPrivilegedProcess)
            Run("chown", "postgres", path);
        return path;
    }

    /// <param name="settings">Such as "ssl=on".</param>
    public void Start(params string[] settings)
    {
        var options =
            $"-h 127.0.0.1 -p {Port.Plain()} -c unix_socket_directories= -c fsync=off -c shared_buffers=32MB"
            + string.Concat(settings.Select(setting => $" -c {setting}"));
        Tool("pg_ctl", "start", "-w", "-o", options, "-l", Path.Combine(Folder, "server.log"));
        running = true;
    }

    /// <summary>As in a crash: no connection is told, and the next start has to recover.</summary>
    public void Stop()
    {
        Tool("pg_ctl", "stop", "-w", "-m", "immediate");
        running = false;
    }

    public void Dispose()
    {
        if (running)
            Stop();
        Directory.Delete(Folder, recursive: true);
    }

    private static PostgresCluster Make(string binaries, string tool, params string[] arguments)
    {
        var cluster = new PostgresCluster(binaries);
        try
        {
            cluster.Tool(tool, arguments);
            cluster.Start();
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    private static string? FindBinaries()
    {
        const string Debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(Debian)
            ? Directory.GetDirectories(Debian).OrderDescending(StringComparer.Ordinal).ToArray()
            : [];
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(versions.Select(version => Path.Combine(version, "bin")))
            .FirstOrDefault(bin => Array.TrueForAll(Tools, tool => File.Exists(Path.Combine(bin, tool))));
    }

    private void Tool(string name, params string[] arguments) => ToolOn(Data, name, arguments);

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void ToolOn(string data, string name, params string[] arguments)
    {
        string[] command = [Path.Combine(binaries, name), "-D", data, .. arguments];
        Run(Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--", .. command] : command);
    }

    private void Run(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = Folder,
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} failed: {errors}");
    }
}
