using System.Collections.Concurrent;
using System.Diagnostics;

namespace EventLedger.Web.Tests;

/// <summary>The built command line as a process of its own, on a desk's ledger.</summary>
internal sealed class Tool : IDisposable
{
    private readonly Process process;
    private readonly TaskCompletionSource<string> address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Tool(Desk desk, string command, params (string Name, string Value)[] variables)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(
            dotnet,
            [Path.Combine(AppContext.BaseDirectory, "EventLedger.Cli.dll"), .. Desk.Words(command)]
        )
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // A collector that is named on this machine is not the test's to write to.
        start.Environment.Remove("OTEL_EXPORTER_OTLP_ENDPOINT");
        foreach (
            var (name, value) in desk
                .Variables.Select(pair => (pair.Key, pair.Value))
                .Append(("EVENTLEDGER_LEDGER", desk.Ledger))
                .Concat(variables)
        )
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => Heard(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public ConcurrentQueue<string> Output { get; } = [];

    public ConcurrentQueue<string> Errors { get; } = [];

    /// <summary>Where a server says that it listens.</summary>
    public Task<string> Address => address.Task;

    public static Tool Serve(Desk desk) => new(desk, "serve --urls http://127.0.0.1:0");

    /// <summary>The deadline only keeps a broken build from hanging.</summary>
    public static async Task Until(Func<bool> holds)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (!holds())
            await Task.Delay(20, deadline.Token);
    }

    public async Task<int> Exit()
    {
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        return process.ExitCode;
    }

    /// <summary>As in a crash: it gets no chance to finish anything.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Heard(string? line)
    {
        if (line is null)
            address.TrySetException(new InvalidOperationException($"It ended without serving: {string.Join('\n', Errors)}"));
        else if (line.StartsWith("Serving ", StringComparison.Ordinal))
            address.TrySetResult(line.Split(' ')[^1]);
        else
            Errors.Enqueue(line);
    }
}
