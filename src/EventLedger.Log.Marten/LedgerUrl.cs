using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>Where a ledger is. No problem quotes the URL, in case a password has found its way into it.</summary>
internal sealed record LedgerUrl(string Ledger, NpgsqlConnectionStringBuilder Primary, NpgsqlConnectionStringBuilder? Replica)
{
    private const int LongestUrl = 2000;
    private const int LongestName = 100;
    private const string Form = "Write it as postgresql://user@host:port/database?ledger=NAME";

    private static readonly string[] Options = ["ledger", "replica", "sslmode", "sslrootcert"];

    public static bool HasScheme(string text) =>
        text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase);

    public static Outcome<LedgerUrl> Parse(string text)
    {
        if (
            text.Length > LongestUrl
            || text.Any(char.IsControl)
            || text.Contains("%00")
            || !HasScheme(text)
            || Server(text) is not { } url
        )
            return Refuse("It is not a PostgreSQL URL with a host", Form);
        var pairs = url
            .Query.TrimStart('?')
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2))
            .ToList();
        if (url.UserInfo.Contains(':') || pairs.Exists(pair => pair[0] == "password"))
            return Refuse(
                "It holds a password, which other users of the machine could see",
                "Put it in PGPASSWORD or in .pgpass"
            );
        if (
            pairs.Exists(pair => pair.Length < 2 || !Options.Contains(pair[0]))
            || pairs.DistinctBy(pair => pair[0]).Count() < pairs.Count
        )
            return Refuse("It has an unknown, empty or repeated option", $"Use only {string.Join(", ", Options)}");
        if (url.AbsolutePath.Length < 2)
            return Refuse("It names no database", Form);
        return Build(url, pairs.ToDictionary(pair => pair[0], pair => Uri.UnescapeDataString(pair[1])));
    }

    private static Outcome<LedgerUrl> Build(Uri url, Dictionary<string, string> options)
    {
        if (options.GetValueOrDefault("ledger") is not { Length: > 0 } ledger)
            return Refuse("It names no ledger", Form);
        if (ledger.Length > LongestName || !ledger.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.'))
            return Refuse(
                "The ledger's name is not valid",
                $"Use up to {LongestName.Plain()} letters, digits, dots, hyphens and underscores"
            );
        var mode = options.GetValueOrDefault("sslmode") ?? Environment.GetEnvironmentVariable("PGSSLMODE") ?? "prefer";
        if (Words.Parse<SslMode>(mode) is not { } ssl)
            return Refuse("Its sslmode is not known", $"Use one of {string.Join(", ", Words.All<SslMode>())}");
        var replica = options.TryGetValue("replica", out var address) ? Server("postgresql://" + address) : null;
        if (address is not null && replica is not { UserInfo: "", PathAndQuery: "/" })
            return Refuse("Its replica is not a host", "Write it as replica=host:port");

        return new LedgerUrl(ledger, Settings(url), replica is null ? null : Settings(replica));

        NpgsqlConnectionStringBuilder Settings(Uri server) =>
            new()
            {
                Host = server.IdnHost,
                Port = server.Port < 0 ? NpgsqlConnection.DefaultPort : server.Port,
                Database = Uri.UnescapeDataString(url.AbsolutePath[1..]),
                Username = url.UserInfo.Length == 0 ? null : Uri.UnescapeDataString(url.UserInfo),
                SslMode = ssl,
                RootCertificate = options.GetValueOrDefault("sslrootcert"),
                ApplicationName = "eventledger",
                Timeout = 10,
                CommandTimeout = 120,
                MaxPoolSize = 32,
                MaxAutoPrepare = 32,
                AutoPrepareMinUsages = 3,
                // Nothing is set beyond a transaction, so a pooled connection needs no reset.
                NoResetOnClose = true,
                Enlist = false,
                ReadBufferSize = 128 * 1024,
            };
    }

    private static Uri? Server(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Host.Length: > 0, Port: not 0, Fragment: "" } ? url : null;

    private static Problem Refuse(string fault, string remedy) => new(fault, remedy, "ledger");
}
