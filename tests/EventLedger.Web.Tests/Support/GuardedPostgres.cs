using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EventLedger.Testing;

namespace EventLedger.Web.Tests;

/// <summary>
/// A server with TLS and a socket, and a standby with neither. The role "open" gets in anywhere, "tls" only with TLS, "holder" by
/// its certificate and "secret" by its password. The server's certificate is for 127.0.0.1, and was signed by ca.crt.
/// </summary>
public sealed class GuardedPostgres : IDisposable
{
    private readonly Lazy<(PostgresCluster Primary, PostgresCluster Standby)> servers = new(Start);
    private readonly Socket closed = new(SocketType.Stream, ProtocolType.Tcp);
    private readonly TcpListener silent = new(IPAddress.Loopback, 0);

    public GuardedPostgres()
    {
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        silent.Start();
    }

    public PostgresCluster Primary => servers.Value.Primary;

    /// <summary>Fills in {port}, {standby}, a port that is {closed}, one that stays {silent}, and the {folder} or its {socket}.</summary>
    public string Filled(string text) =>
        text.Replace("{port}", Primary.Port.Plain(), StringComparison.Ordinal)
            .Replace("{standby}", servers.Value.Standby.Port.Plain(), StringComparison.Ordinal)
            .Replace("{closed}", ((IPEndPoint)closed.LocalEndPoint!).Port.Plain(), StringComparison.Ordinal)
            .Replace("{silent}", ((IPEndPoint)silent.LocalEndpoint).Port.Plain(), StringComparison.Ordinal)
            .Replace("{folder}", Primary.Folder, StringComparison.Ordinal)
            .Replace("{socket}", Uri.EscapeDataString(Primary.Folder), StringComparison.Ordinal);

    public void Dispose()
    {
        closed.Dispose();
        silent.Dispose();
        if (!servers.IsValueCreated)
            return;
        servers.Value.Standby.Dispose();
        Primary.Dispose();
    }

    public static bool HasIPv6()
    {
        try
        {
            using var listener = new TcpListener(IPAddress.IPv6Loopback, 0);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static (PostgresCluster, PostgresCluster) Start()
    {
        var server = PostgresCluster.Create();
        PostgresServer.Query(
            server.Url,
            """
            CREATE ROLE open LOGIN SUPERUSER; CREATE ROLE tls LOGIN SUPERUSER; CREATE ROLE holder LOGIN SUPERUSER;
            CREATE ROLE secret LOGIN SUPERUSER PASSWORD 'a:b'
            """
        );
        Launched(ledger: $"{server.Url}?ledger=x").Dispose();
        var standby = server.CreateReplica();
        WriteFiles(server);
        var rules = server.Write(
            "hba.conf",
            """
            local all secret scram-sha-256
            host all secret all scram-sha-256
            hostssl all holder all cert
            hostssl all tls all trust
            host all open,postgres all trust
            local all open trust

            """
        );
        server.Stop();
        server.Start(
            HasIPv6() ? "listen_addresses=127.0.0.1,::1" : "listen_addresses=127.0.0.1",
            $"unix_socket_directories={server.Folder}",
            $"hba_file={rules}",
            "ssl=on",
            "ssl_max_protocol_version=TLSv1.2",
            $"ssl_cert_file={server.Folder}/server.crt",
            $"ssl_key_file={server.Folder}/server.key",
            $"ssl_ca_file={server.Folder}/ca.crt"
        );
        return (server, standby);
    }

    private static void WriteFiles(PostgresCluster server)
    {
        using X509Certificate2 authority = Certificate("ca"),
            other = Certificate("other"),
            own = Certificate("server", authority),
            holder = Certificate("holder", authority);
        Directory.CreateDirectory(Path.Combine(server.Folder, "wrong/.postgresql"));
        Directory.CreateDirectory(Path.Combine(server.Folder, "right/.postgresql"));
        Directory.CreateDirectory(Path.Combine(server.Folder, "revoking/.postgresql"));
        server.Write("wrong/.postgresql/root.crt", other.ExportCertificatePem());
        server.Write("right/.postgresql/root.crt", $"{other.ExportCertificatePem()}\n{authority.ExportCertificatePem()}");
        server.Write("right/.postgresql/postgresql.crt", holder.ExportCertificatePem());
        var revoked = new CertificateRevocationListBuilder();
        revoked.AddEntry(own);
        var list = revoked.Build(authority, 1, DateTimeOffset.UtcNow.AddDays(1), HashAlgorithmName.SHA256);
        server.Write("revoking/.postgresql/root.crl", PemEncoding.WriteString("X509 CRL", list));

        // psql takes a key or a password file only from the user who runs it.
        var key = File.ReadAllText(Path.Combine(server.Folder, "holder.key"));
        var passwords =
            $"127.0.0.1:1:*:*:no\n127.0.0.1:{server.Port.Plain()}:*:secret:a\\:b\n{server.Folder}:*:*:secret:a\\:b\n\\:\\:1:*:*:*:a\\:b\n*:*:*:*:no\n";
        Mine("mine.key", key, UnixFileMode.None);
        Mine("shown.key", key, UnixFileMode.OtherRead);
        Mine("right/.postgresql/postgresql.key", key, UnixFileMode.None);
        Mine("right/.pgpass", passwords, UnixFileMode.None);
        Mine("wrong/.pgpass", passwords, UnixFileMode.OtherRead);

        void Mine(string name, string text, UnixFileMode others)
        {
            File.WriteAllText(Path.Combine(server.Folder, name), text);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(Path.Combine(server.Folder, name), UnixFileMode.UserRead | others);
        }

        X509Certificate2 Certificate(string name, X509Certificate2? issuer = null)
        {
            using var pair = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var request = new CertificateRequest($"CN={name}", pair, HashAlgorithmName.SHA256);
            request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, true));
            var names = new SubjectAlternativeNameBuilder();
            names.AddIpAddress(IPAddress.Loopback);
            request.CertificateExtensions.Add(names.Build());
            var now = DateTimeOffset.UtcNow;
            var made = issuer is null
                ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
                : request.Create(issuer, now.AddDays(-1), now.AddDays(1), [(byte)name[0]]);
            server.Write($"{name}.crt", made.ExportCertificatePem());
            server.Write($"{name}.key", pair.ExportPkcs8PrivateKeyPem());
            return made;
        }
    }
}
