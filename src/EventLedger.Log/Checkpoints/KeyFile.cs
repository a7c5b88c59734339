using System.Text;

namespace EventLedger.Log;

/// <summary>The key that signs now, and the notes by which each earlier key handed over to the next, oldest first.</summary>
public sealed record KeyRing(SigningKey Current, IReadOnlyList<SignedNote> Handovers)
{
    internal const string Handover = "EventLedger key handover";

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<VerifierKey> Retired => [.. Handovers.Select(note => VerifierKey.Parse(note.Text.Split('\n')[1])!)];

    internal KeyRing Rotated()
    {
        var next = SigningKey.Generate();
        return new(next, [.. Handovers, SignedNote.Sign($"{Handover}\n{Current.Public}\n{next.Public}\n", Current, next)]);
    }
}

/// <summary>Where the signing key is kept: outside any ledger, so that a copy of a ledger cannot sign for it.</summary>
public sealed class KeyFile(string path)
{
    public const string Variable = "EVENTLEDGER_KEY_FILE";

    private const int Largest = 1 << 20;
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Others =
        UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    public string Path => path;

    public bool Exists => File.Exists(path);

    /// <summary>In the user's own configuration folder, unless a path is given.</summary>
    public static KeyFile At(string? path) =>
        new(
            path is { Length: > 0 }
                ? path
                : System.IO.Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.ApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "eventledger",
                    "signing.key"
                )
        );

    /// <summary>Makes a key if there is none.</summary>
    public Outcome<KeyRing> Open() =>
        Guarded(() => Exists ? Read() : Locked(() => Exists ? Read() : Write(new(SigningKey.Generate(), []))));

    /// <summary>The old private key signs the handover, and is then gone from the file.</summary>
    public Outcome<KeyRing> Rotate() =>
        Exists
            ? Guarded(() => Locked(() => Read().Then(ring => Write(ring.Rotated()))))
            : Refuse("There is no key to replace", "Run 'checkpoint', which makes the first");

    private Outcome<KeyRing> Read()
    {
        if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & Others) != UnixFileMode.None)
            return Refuse("Other users may read or change the signing key", "Run chmod 600 on it, and consider 'key rotate'");
        var parts = new FileInfo(path).Length is > 0 and <= Largest ? File.ReadAllText(path).Split(KeyRing.Handover) : [""];
        var notes = parts.Skip(1).Select(part => SignedNote.Parse(KeyRing.Handover + part)).OfType<SignedNote>().ToList();
        return
            SigningKey.Parse(parts[0].TrimEnd('\n')) is { } key && notes.Count == parts.Length - 1 && notes.TrueForAll(IsHandover)
            ? new KeyRing(key, notes)
            : Refuse("It is not a signing key, or it is damaged", $"Restore it from a backup, or name a new file in {Variable}");
    }

    private static bool IsHandover(SignedNote note) =>
        note.Text.Split('\n') is [_, var old, _, ""] && VerifierKey.Parse(old) is { } key && note.IsSignedBy(key);

    /// <summary>The file is whole and on disk before it takes the place of the old one.</summary>
    private Outcome<KeyRing> Write(KeyRing ring)
    {
        var draft = path + ".new";
        File.Delete(draft);
        using (var file = new FileStream(draft, Private(FileMode.CreateNew)))
        {
            file.Write(Encoding.UTF8.GetBytes($"{ring.Current.Secret()}\n{string.Concat(ring.Handovers)}"));
            file.Flush(flushToDisk: true);
        }
        File.Move(draft, path, overwrite: true);
        return ring;
    }

    /// <summary>Two first uses at once must end with one key, and two rotations with both handovers.</summary>
    private Outcome<KeyRing> Locked(Func<Outcome<KeyRing>> change)
    {
        var folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path)) ?? path;
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, Owner | UnixFileMode.UserExecute);
        using var held = Hold(path + ".lock");
        return change();
    }

    private static FileStream Hold(string lockFile)
    {
        for (var triesLeft = 500; ; triesLeft--)
        {
            try
            {
                return new(lockFile, Private(FileMode.OpenOrCreate));
            }
            catch (IOException) when (triesLeft > 0 && File.Exists(lockFile))
            {
                Thread.Sleep(Pause);
            }
        }
    }

    private static FileStreamOptions Private(FileMode mode)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.Write,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = Owner;
        return options;
    }

    private Outcome<KeyRing> Guarded(Func<Outcome<KeyRing>> use)
    {
        try
        {
            return Directory.Exists(path) ? Refuse("It is a folder", $"Name a file in {Variable}") : use();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Refuse("The signing key cannot be read or written", $"Name a file of your own in {Variable}");
        }
    }

    private Problem Refuse(string fault, string remedy) => new(fault, remedy, Origin: new(path));
}
