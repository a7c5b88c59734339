using System.Text;

namespace EventLedger.Cli;

/// <summary>All that a command takes from its surroundings, so that a test can stand in for them.</summary>
internal sealed record Terminal(Stream Output, TextWriter Error, TextReader Input, IClock Clock, Func<string, string?> Variable)
{
    /// <summary>A person is watching standard error, so long work shows progress there.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>A person reads the output and can answer a question.</summary>
    public bool IsInteractive { get; init; }

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;
        return new(
            Console.OpenStandardOutput(),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            new StreamReader(Console.OpenStandardInput(), utf8),
            SystemClock.Instance,
            Environment.GetEnvironmentVariable
        )
        {
            ShowsProgress = !Console.IsErrorRedirected,
            IsInteractive = !Console.IsInputRedirected && !Console.IsOutputRedirected,
        };
    }

    /// <summary>A message may quote a user's text, which must not move the cursor.</summary>
    public void Say(string message) => Error.WriteLine(string.Concat(message.Select(c => char.IsControl(c) ? '?' : c)));
}
