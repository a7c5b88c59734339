using System.Text;

namespace EventLedger.Log.Marten;

/// <summary>
/// Finds a password as libpq does. The driver's own search reads a file that others can read, and does not take localhost for
/// the default socket.
/// </summary>
internal sealed class Passwords(string? given, string file) : IEquatable<Passwords>
{
    private const UnixFileMode Owners = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    // Not a record, which would print the password.
    private (string?, string) Key => (given, file);

    public static Passwords Of(UrlOptions options) =>
        new(options.Variable("PGPASSWORD"), options["passfile"] ?? options.InHome(".pgpass", "pgpass.conf"));

    /// <summary>Is called only when a server asks for a password.</summary>
    public string For(Address address, string database, string user)
    {
        if (given is not null)
            return given;
        var lines = File.Exists(file) ? File.ReadAllLines(file) : [];
        if (lines.Length > 0 && !OperatingSystem.IsWindows() && (File.GetUnixFileMode(file) & ~Owners) != UnixFileMode.None)
            throw new SetupException($"asks for a password, and others have access to {file}. Run chmod 600 on that file");
        string[] hosts = address.Host == Address.DefaultHost ? ["localhost", address.Host] : [address.Host];
        return lines
            .Where(line => !line.StartsWith('#'))
            .Select(Fields)
            .FirstOrDefault(fields =>
                fields.Count >= 5
                && (fields[0] == "*" || hosts.Contains(fields[0], StringComparer.OrdinalIgnoreCase))
                && (fields[1] == "*" || fields[1] == address.Port.Plain())
                && (fields[2] == "*" || fields[2] == database)
                && (fields[3] == "*" || fields[3] == user)
            )
            ?[4]
            ?? throw new SetupException($"asks for the password of {user}. Put it in PGPASSWORD, or add a line to {file}");
    }

    public bool Equals(Passwords? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Passwords);

    public override int GetHashCode() => Key.GetHashCode();

    /// <summary>Colons part the fields, and a backslash takes the next character as it is.</summary>
    private static List<string> Fields(string line)
    {
        List<StringBuilder> fields = [new()];
        for (var at = 0; at < line.Length; at++)
        {
            if (line[at] == ':')
                fields.Add(new());
            else
                fields[^1].Append(line[line[at] == '\\' && at + 1 < line.Length ? ++at : at]);
        }
        return fields.ConvertAll(field => field.ToString());
    }
}
