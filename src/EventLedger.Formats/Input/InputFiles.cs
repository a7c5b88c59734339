namespace EventLedger.Formats.Input;

public static class InputFiles
{
    private static readonly string[] NoteNames = ["README", "LICENSE", "LICENCE", "NOTES", "CHANGELOG"];

    private static readonly string[] OtherEndings =
    [
        .. ".md .rst .pdf .doc .docx .png .jpg .jpeg .gif .svg .log .ini .sh .py .xsd".Split(' '),
        .. ".db .db-wal .db-shm .db-journal .sqlite .sqlite-wal .sqlite-shm .cache".Split(' '),
    ];

    /// <summary>A path that is named is always taken. In a folder, only what is plainly not data is passed over.</summary>
    public static Outcome<IReadOnlyList<InputFile>> Find(IEnumerable<string> paths)
    {
        var found = new Dictionary<string, InputFile>();
        var problems = new List<Problem>();
        foreach (var path in paths)
        {
            try
            {
                if (Take(path, found) is { } problem)
                    problems.Add(problem.At(new(path)));
            }
            catch (UnreadableException unreadable)
            {
                return unreadable.Problem.At(new(path));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                problems.Add(
                    new($"It cannot be read: {failure.Message.TrimEnd('.')}", "Check that you may read it", Origin: new(path))
                );
            }
        }
        return problems.Count > 0
            ? new Refusal(problems)
            : found.Values.OrderBy(file => file.Name, StringComparer.Ordinal).ToList();
    }

    private static Problem? Take(string path, Dictionary<string, InputFile> found)
    {
        if (!File.Exists(path) && !Directory.Exists(path))
            return new("There is no such file or folder", "Check the path");
        var any = false;
        foreach (var name in Directory.Exists(path) ? DataFiles(path, 0) : [path])
        {
            var file = new FileInfo(name);
            var length = file.LinkTarget is null ? file.Length : LengthOfTarget(file);
            found.TryAdd(file.FullName, new(name, length, () => Open(name)));
            if (found.Count > Limits.Files)
                throw new UnreadableException($"There are more than {Limits.Files.Plain()} files", "Import them in parts");
            any = true;
        }
        return any ? null : new("The folder holds no data files", "Name a folder with .csv, .xlsx or .toml files");
    }

    /// <summary>A link to a pipe, such as /dev/stdin, has no length until it is read.</summary>
    private static long LengthOfTarget(FileInfo link) =>
        link.ResolveLinkTarget(returnFinalTarget: true) is FileInfo { Exists: true } target ? target.Length : 0;

    // Another program, such as a spreadsheet, may have the file open.
    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);

    private static IEnumerable<string> DataFiles(string folder, int depth)
    {
        if (depth > Limits.FolderDepth)
            throw new UnreadableException(
                $"Folders are nested more than {Limits.FolderDepth.Plain()} deep",
                "Name the inner folder"
            );
        return Directory
            .EnumerateFileSystemEntries(folder)
            .Where(entry => !IsHidden(entry))
            .SelectMany(entry =>
                Directory.Exists(entry) ? DataFiles(entry, depth + 1)
                : IsData(entry) ? [entry]
                : []
            );
    }

    /// <summary>Excel keeps a lock file, named ~$, beside a workbook that is open.</summary>
    internal static bool IsHidden(string path) =>
        Path.GetFileName(path) is ['.', ..] or ['~', '$', ..] or [.., '~'] or "__MACOSX";

    internal static bool IsData(string path) =>
        !OtherEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && !(
            Path.GetExtension(path).ToLowerInvariant() is "" or ".txt"
            && NoteNames.Contains(Path.GetFileNameWithoutExtension(path), StringComparer.OrdinalIgnoreCase)
        );
}
