using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>How to reach one database. Equal settings share their pools.</summary>
/// <param name="Addresses">In the order in which they are tried.</param>
/// <param name="Driver">The driver's settings that all the hosts share.</param>
/// <param name="Role">The value of target_session_attrs.</param>
internal sealed record DatabaseSettings(Addresses Addresses, string Driver, string Role, Tls Tls, Passwords Passwords);

/// <summary>Where a ledger is, by libpq's rules for a URL and for the variables that fill its gaps.</summary>
/// <param name="CommitTimeout">In seconds. 0 is no limit.</param>
internal sealed record LedgerUrl(string Ledger, DatabaseSettings Primary, DatabaseSettings? Replica, int CommitTimeout)
{
    private const int LongestName = 100;
    private const int LongestWait = 1024;
    private const int LongestCommit = 86_400;

    public static Outcome<LedgerUrl> Parse(string text, Func<string, string?> variable) =>
        UrlSyntax.Split(text).Then(given => Build(new(given, variable)));

    public static Problem Refuse(string fault, string remedy) => new(fault, remedy, "ledger");

    private static Outcome<LedgerUrl> Build(UrlOptions options)
    {
        var ledger = options["ledger"];
        if (ledger is null)
            options.Problems.Add(Refuse("It names no ledger", UrlSyntax.Form));
        else if (ledger.Length > LongestName || !ledger.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.'))
            options.Problems.Add(
                Refuse(
                    "The ledger's name is not valid",
                    $"Use up to {LongestName.Plain()} letters, digits, dots, hyphens and underscores"
                )
            );
        var (addresses, replica, tls) = (Addresses.Of(options), Addresses.OfReplica(options), Tls.Of(options));
        // libpq would take any host that answers, but a standby may lack a restatement or a revocation.
        var role = options.OneOf("target_session_attrs", [.. Hosts.Roles]) ?? (addresses.All.Count > 1 ? "primary" : "any");
        var primary = new DatabaseSettings(addresses, Driver(options), role, tls, Passwords.Of(options));
        var commitTimeout = Math.Min(options.Whole("commit_timeout") ?? 120, LongestCommit);
        return options.Problems is [var first, ..]
            ? first
            : new LedgerUrl(
                ledger!,
                primary,
                replica is null ? null : primary with { Addresses = replica, Role = "any" },
                commitTimeout
            );
    }

    private static string Driver(UrlOptions options)
    {
        var user = options["user"] ?? Environment.UserName;
        var keepAlive = options.Whole("keepalives") is not 0;
        return new NpgsqlConnectionStringBuilder
        {
            Username = user,
            Database = options["dbname"] ?? user,
            ApplicationName = options["application_name"] ?? options["fallback_application_name"] ?? "eventledger",
            Options = options["options"],
            // The driver would pass PGCLIENTENCODING on, and still read and write UTF-8.
            ClientEncoding = "UTF8",
            // The driver lets a server that does not ask for SCRAM get around "require".
            ChannelBinding = options.OneOf("channel_binding", "prefer", "disable") is "disable"
                ? ChannelBinding.Disable
                : ChannelBinding.Prefer,
            Timeout = options.Whole("connect_timeout") is { } wait ? (wait == 0 ? 0 : Math.Clamp(wait, 2, LongestWait)) : 10,
            TcpKeepAlive = keepAlive,
            TcpKeepAliveTime = keepAlive ? Seconds("keepalives_idle", 30) : 0,
            TcpKeepAliveInterval = keepAlive ? Seconds("keepalives_interval", 10) : 0,
            CommandTimeout = 120,
            MaxPoolSize = 32,
            // A host's name can be pointed at another server while the old one runs on.
            ConnectionLifetime = 60,
            // Nothing is set or prepared beyond a transaction, so a connection needs no reset, and a pooler can share it out.
            NoResetOnClose = true,
            Enlist = false,
            ReadBufferSize = 128 * 1024,
        }.ConnectionString;

        int Seconds(string option, int usual) =>
            options.Whole(option) is > 0 and var seconds ? Math.Min(seconds, short.MaxValue) : usual;
    }
}
