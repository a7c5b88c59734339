using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using SQLitePCL;

namespace EventLedger.Log.Sqlite;

/// <summary>Tells whether a path still leads to the file that was opened. An open file goes on working after it is moved or deleted.</summary>
internal sealed class FilePlace(string path)
{
    private const int HasMovedControl = 20;

    /// <summary>
    /// The process never goes on to the new file. Its other connections still use the side files of that name, and sharing those
    /// would damage the new file.
    /// </summary>
    private static readonly ConcurrentDictionary<string, bool> Replaced = new(StringComparer.Ordinal);

    private readonly string fullPath = Path.GetFullPath(path);
    private string? links;

    public bool WasReplaced => Replaced.ContainsKey(fullPath);

    public void Opening() => links = Links();

    public bool Holds(sqlite3 open)
    {
        // SQLite watches the path that it came to after following the links.
        if (
            (FileControl(open, "main\0"u8.ToArray(), HasMovedControl, out var moved) == raw.SQLITE_OK && moved != 0)
            || Links() != links
        )
            Replaced[fullPath] = true;
        return !WasReplaced;
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(sqlite3 database, byte[] schema, int operation, out int result);

    /// <summary>Where the symbolic links on the path lead.</summary>
    private string? Links()
    {
        try
        {
            var targets = "";
            for (var step = fullPath; step is not null; step = Path.GetDirectoryName(step))
                targets += new FileInfo(step) is { LinkTarget: not null } link
                    ? link.ResolveLinkTarget(returnFinalTarget: true)?.FullName
                    : "\0";
            return targets;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
