namespace EventLedger.Cli;

internal static class OutputFile
{
    private static readonly string[] DatabaseFiles = ["", "-wal", "-shm"];

    public static Task<Outcome<Report>> Write(string path, Func<Stream, Task<Outcome<Report>>> write) =>
        Beside(path, WhyNot(path), async draft =>
        {
            await using var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
            var outcome = await write(file);
            file.Flush(flushToDisk: true);
            return outcome;
        });

    /// <summary>For a new database. A write-ahead log that an earlier one left under its name would damage it.</summary>
    /// <param name="make">Is given the path to make it at, and closes it.</param>
    public static Task<Outcome<Report>> Make(string path, Func<string, Task<Outcome<Report>>> make) =>
        Beside(
            path,
            DatabaseFiles.FirstOrDefault(suffix => File.Exists(path + suffix)) is { } taken
                ? $"{Path.GetFileName(path)}{taken} exists already, and would be lost"
                : WhyNot(path),
            make
        );

    /// <summary>Writes beside the path and then renames, so that a failure leaves an earlier file whole.</summary>
    private static async Task<Outcome<Report>> Beside(string path, string? whyNot, Func<string, Task<Outcome<Report>>> write)
    {
        if (whyNot is not null)
            return new Problem(whyNot, "Name another file", "out", path);
        var draft = $"{path}.{Environment.ProcessId.Plain()}.part";
        try
        {
            var outcome = await write(draft);
            if (outcome.Refusal is null && outcome.Value.Verdict == Verdict.Done)
                File.Move(draft, path, overwrite: true);
            return outcome;
        }
        finally
        {
            foreach (var suffix in DatabaseFiles)
                File.Delete(draft + suffix);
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
