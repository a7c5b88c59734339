using System.Globalization;
using System.Net;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <param name="Host">A name, an IP address, or the folder of a socket.</param>
internal sealed record Address(string Host, int Port)
{
    /// <summary>Where the Linux distributions put the socket, or else where PostgreSQL's own build does.</summary>
    public static string DefaultHost { get; } =
        OperatingSystem.IsWindows() ? "localhost"
        : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
        : "/tmp";

    public bool IsSocket => Host.StartsWith('@') || Path.IsPathRooted(Host);

    public override string ToString() => $"{(!IsSocket && Host.Contains(':') ? $"[{Host}]" : Host)}:{Port.Plain()}";
}

/// <summary>The hosts of one database.</summary>
internal sealed record Addresses(IReadOnlyList<Address> All)
{
    public static Addresses Of(UrlOptions options)
    {
        var (hosts, ports) = ((options["host"] ?? "").Split(','), (options["port"] ?? "").Split(','));
        if (ports.Length != 1 && ports.Length != hosts.Length)
            options.Refuse(
                "port",
                $"lists {ports.Length.Plain()} ports for {Words.Counted(hosts.Length, "host")}",
                "Give one port, or one for each host"
            );
        else if (ports.Any(port => Port(port) is null))
            options.Refuse("port", "is not valid", "Use a number from 1 to 65535");
        else if (hosts.Any(host => Host(host) is null))
            options.Refuse("host", "is not valid", "Use a name, an IP address, or the full path of a socket's folder");
        else
            return new([.. hosts.Select((host, at) => new Address(Host(host)!, Port(ports[at % ports.Length])!.Value))]);
        return new([]);
    }

    public static Addresses? OfReplica(UrlOptions options)
    {
        if (options["replica"] is not { } text)
            return null;
        if (UrlSyntax.HostAndPort(text.TrimEnd('/')) is ({ Length: > 0 } name, var number))
        {
            if (!name.Contains(',') && (Host(name), Port(number)) is ({ } host, { } port))
                return new([new(host, port)]);
        }
        options.Refuse("replica", "is not a host", "Write it as replica=host:port");
        return null;
    }

    public bool Equals(Addresses? other) => other is not null && All.SequenceEqual(other.All);

    public override int GetHashCode() => All.Count;

    public override string ToString() => string.Join(',', All);

    private static string? Host(string text) =>
        text.Length == 0 ? Address.DefaultHost
        : text.Any(char.IsControl) ? null
        : new Address(text, 0).IsSocket || IPAddress.TryParse(text, out _) && !text.Contains('[') ? text
        : Uri.CheckHostName(text) is UriHostNameType.Dns or UriHostNameType.Basic
        && Uri.TryCreate("postgresql://" + text, UriKind.Absolute, out var url)
            ? url.IdnHost
        : null;

    private static int? Port(string text) =>
        text.Length == 0 ? NpgsqlConnection.DefaultPort
        : ushort.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var port) && port > 0 ? port
        : null;
}
