using System.Diagnostics;

namespace EventLedger.Cli;

/// <summary>One line on a terminal that is written over, and wiped at the end. Quick work shows none.</summary>
internal sealed class ProgressLine(TextWriter error, TimeSpan pause) : IDisposable
{
    private long lastShown = Stopwatch.GetTimestamp();
    private int width;

    public void Show(string text)
    {
        if (Stopwatch.GetElapsedTime(lastShown) < pause)
            return;
        error.Write('\r' + $"{text}...".PadRight(width));
        (lastShown, width) = (Stopwatch.GetTimestamp(), text.Length + 3);
    }

    public void Dispose()
    {
        if (width > 0)
            error.Write('\r' + new string(' ', width) + '\r');
    }
}
