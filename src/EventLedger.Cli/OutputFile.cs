namespace EventLedger.Cli;

internal static class OutputFile
{
    /// <summary>Writes beside the path and then renames, so that a failure leaves an earlier file whole.</summary>
    public static async Task<Outcome<Report>> Write(string path, Func<Stream, Task<Outcome<Report>>> write)
    {
        if (WhyNot(path) is { } why)
            return new Problem(why, "Name another file", "out", path);
        var draft = $"{path}.{Environment.ProcessId.Plain()}.part";
        try
        {
            Outcome<Report> outcome;
            await using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                outcome = await write(file);
                file.Flush(flushToDisk: true);
            }
            if (outcome.Refusal is null)
                File.Move(draft, path, overwrite: true);
            return outcome;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string? WhyNot(string path)
    {
        if (
            string.IsNullOrWhiteSpace(path)
            || Directory.Exists(path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
        )
            return "It is not a file in a folder that exists";
        // Renaming onto a device such as /dev/null would replace the device.
        if (
            Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            && !Path.GetFullPath(path).StartsWith("/dev/shm/", StringComparison.Ordinal)
        )
            return "It is a device";
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
            return null;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var start = new byte[15];
        var read = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(0, read).SequenceEqual("SQLite format 3"u8) ? "It is a database, and would be lost" : null;
    }
}
