using System.Diagnostics;

namespace EventLedger.Tests;

/// <summary>The command line as a process of its own.</summary>
internal static class ToolProcess
{
    public static Process Start(string command, string ledger, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "EventLedger.Cli.dll"), .. Desk.Words(command), "--ledger", ledger]
        )
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static async Task<Ran> Run(string command, string ledger, params (string Name, string Value)[] variables)
    {
        using var process = Start(command, ledger, variables);
        var cancellation = TestContext.Current.CancellationToken;
        var (output, error) = (
            process.StandardOutput.ReadToEndAsync(cancellation),
            process.StandardError.ReadToEndAsync(cancellation)
        );
        await process.WaitForExitAsync(cancellation);
        return new(process.ExitCode, await output, await error);
    }
}
