namespace EventLedger.Log.Marten;

/// <summary>
/// Splits a URL into libpq's options. <see cref="Uri"/> cannot: it takes neither several hosts nor a folder as the host. No
/// problem here quotes a value, in case a password has found its way into it.
/// </summary>
internal static class UrlSyntax
{
    public const string Form = "Write it as postgresql://user@host:port/database?ledger=NAME";

    private const int LongestUrl = 2000;

    public static bool HasScheme(string text) =>
        text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase);

    public static Outcome<Dictionary<string, string>> Split(string text)
    {
        var malformed = LedgerUrl.Refuse("It is not a PostgreSQL URL", Form);
        if (text.Length > LongestUrl || text.Any(char.IsControl) || text.Contains("%00") || !HasScheme(text))
            return malformed;
        var rest = Cut(text, "://").After!;
        var (user, address) = Cut(rest, "/").Before.Contains('@') ? Cut(rest, "@") : ("", rest);
        var (place, query) = Cut(address!, "?");
        var (servers, database) = Cut(place, "/");
        var pairs = (query ?? "")
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => Cut(pair, "="))
            .Select(pair => (Name: Uri.UnescapeDataString(pair.Before), Value: pair.After))
            .ToList();
        if (user.Contains(':') || pairs.Exists(pair => pair.Name == "password"))
            return LedgerUrl.Refuse(
                "It holds a password, which other users of the machine could see",
                "Put it in PGPASSWORD or in .pgpass"
            );

        // A password with a slash in it makes user:pass/word@host/database look like a host, a port and a database.
        var hidesPassword = servers.Contains(':') && Cut(database ?? "", "@").After?.AsSpan().ContainsAny('/', ':') == true;
        var hosts = servers.Split(',').Select(HostAndPort).ToList();
        if (hidesPassword || hosts.Contains(item: null))
            return malformed;
        (string Name, string Value)[] parts =
        [
            ("user", user),
            ("host", string.Join(',', hosts.Select(host => host!.Value.Host))),
            ("port", string.Join(',', hosts.Select(host => host!.Value.Port))),
            ("dbname", database ?? ""),
        ];
        var options = parts
            .Where(part => part.Value.Length > 0)
            .ToDictionary(part => part.Name, part => Uri.UnescapeDataString(part.Value));
        return Add(options, pairs);
    }

    /// <summary>Null unless it is host, host:port, [address] or [address]:port. Either may be empty.</summary>
    public static (string Host, string Port)? HostAndPort(string text)
    {
        var (host, port) = text.StartsWith('[')
            ? Cut(text[1..], "]") switch
            {
                ({ Length: > 0 } address, "") => (address, ""),
                ({ Length: > 0 } address, [':', .. var number]) => (address, number),
                _ => (null, null),
            }
            : Cut(text, ":");
        return host is null || host.IndexOf('@') > 0 || (port ?? "").AsSpan().ContainsAnyExceptInRange('0', '9')
            ? null
            : (host, port ?? "");
    }

    /// <summary>As in libpq, a later option takes the place of an earlier one.</summary>
    private static Outcome<Dictionary<string, string>> Add(
        Dictionary<string, string> options,
        List<(string Name, string? Value)> pairs
    )
    {
        foreach (var (name, written) in pairs)
        {
            if (written is null)
                return LedgerUrl.Refuse("It has an option with no value", "Write each as name=value, with & between them");
            if (name is "ledger" or "replica" && options.ContainsKey(name))
                return LedgerUrl.Refuse($"Its option {name} is repeated", "Give it once");
            var (option, value) = (name, Uri.UnescapeDataString(written)) switch
            {
                ("ssl", "true") or ("requiressl", "1") => ("sslmode", "require"),
                ("requiressl", "0") => ("sslmode", "prefer"),
                var other => other,
            };
            options[option] = value;
        }
        return options;
    }

    private static (string Before, string? After) Cut(string text, string mark) =>
        text.Split(mark, 2) is [var before, var after] ? (before, after) : (text, null);
}
