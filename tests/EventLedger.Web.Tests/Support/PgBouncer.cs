using System.Diagnostics;
using EventLedger.Testing;

namespace EventLedger.Web.Tests;

/// <summary>A PgBouncer in transaction mode on loopback, in front of one server.</summary>
internal sealed class PgBouncer : IDisposable
{
    private readonly Process process;
    private readonly TaskCompletionSource up = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private PgBouncer(PostgresCluster server)
    {
        var program = PostgresCluster.Needed(
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Append("/usr/sbin")
                .Select(folder => Path.Combine(folder, "pgbouncer"))
                .FirstOrDefault(File.Exists),
            "This test needs PgBouncer. Install it, or put pgbouncer on the PATH."
        );
        // Taking turns, and wiping a connection after each transaction, shows up whatever relies on a session.
        var settings = server.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            postgres = host=127.0.0.1 port={server.Port.Plain()} user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {Port.Plain()}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            server_round_robin = 1
            server_reset_query_always = 1

            """
        );
        string[] user = Environment.IsPrivilegedProcess ? ["-u", "postgres"] : [];
        process = Process.Start(
            new ProcessStartInfo(program, [.. user, settings]) { UseShellExecute = false, RedirectStandardError = true }
        )!;
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
                up.TrySetException(new InvalidOperationException("PgBouncer ended before it listened."));
            else if (line.Data.Contains("process up", StringComparison.Ordinal))
                up.TrySetResult();
        };
        process.BeginErrorReadLine();
    }

    public string Address => $"127.0.0.1:{Port.Plain()}";

    private int Port { get; } = PostgresCluster.FreePort();

    public static async Task<PgBouncer> Before(PostgresCluster server)
    {
        var bouncer = new PgBouncer(server);
        await bouncer.up.Task;
        return bouncer;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
