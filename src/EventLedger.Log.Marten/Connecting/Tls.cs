using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Checks a server's certificate as libpq does. The driver's own modes would not read the root file under "require", and
/// would trust the system's authorities beside those in the file. The files are read at each handshake, so they can be renewed.
/// </summary>
internal sealed record Tls(
    string Mode,
    string Roots,
    string Revocations,
    string Certificate,
    string Key,
    SslProtocols Versions,
    bool Direct
)
{
    private const string SystemRoots = "system";

    // A key that root owns may be read by its group, as where it is mounted into a container.
    private const UnixFileMode Private =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute | UnixFileMode.GroupRead;

    public static Tls Of(UrlOptions options)
    {
        string Usual(string name) => options.InHome(Path.Combine(".postgresql", name), name);

        var roots = options["sslrootcert"] ?? Usual("root.crt");
        var mode = options.OneOf("sslmode", "disable", "allow", "prefer", "require", "verify-ca", "verify-full")
            ?? (
                options.Variable("PGREQUIRESSL") is ['1', ..] ? "require"
                : roots == SystemRoots ? "verify-full"
                : "prefer"
            );
        if (roots == SystemRoots && mode != "verify-full")
            options.Refuse("sslmode", $"is {mode}, which is too weak for sslrootcert=system", "Use verify-full");
        // libpq would refuse, but the first release documented such a URL, and the host's name is still checked.
        if (mode == "verify-full" && options["sslrootcert"] is null && !Path.Exists(roots))
            roots = SystemRoots;
        var direct = options.OneOf("sslnegotiation", "postgres", "direct") is "direct";
        if (direct && mode is "disable" or "allow" or "prefer")
            options.Refuse("sslmode", $"is {mode}, which is too weak for sslnegotiation=direct", "Use require or verify-full");
        var (certificate, key) = (options["sslcert"] ?? Usual("postgresql.crt"), options["sslkey"] ?? Usual("postgresql.key"));
        return new(mode, roots, Usual("root.crl"), certificate, key, VersionsOf(options), direct);
    }

    public void ApplyTo(NpgsqlSlimDataSourceBuilder builder)
    {
        var settings = builder.ConnectionStringBuilder;
        settings.SslNegotiation = Direct ? SslNegotiation.Direct : SslNegotiation.Postgres;
        settings.SslMode = Mode switch
        {
            "disable" => SslMode.Disable,
            "allow" => SslMode.Allow,
            "prefer" => SslMode.Prefer,
            _ => SslMode.Require,
        };
        if (File.Exists(Certificate))
            (settings.SslCertificate, settings.SslKey) = (Certificate, Key);
        builder.EnableTransportSecurity().UseSslClientAuthenticationOptionsCallback(Prepare);
    }

#pragma warning disable CA5398, MA0075 // The user names the versions.
    private static SslProtocols VersionsOf(UrlOptions options)
    {
        var least = options.OneOf("ssl_min_protocol_version", "TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3");
        var most = options.OneOf("ssl_max_protocol_version", "TLSv1.2", "TLSv1.3");
        if ((least, most) is ("TLSv1.3", "TLSv1.2"))
            options.Refuse("ssl_max_protocol_version", "is below ssl_min_protocol_version", "Raise it, or leave it out");
        return (least is "TLSv1.3" ? SslProtocols.None : SslProtocols.Tls12)
            | (most is "TLSv1.2" ? SslProtocols.None : SslProtocols.Tls13);
    }
#pragma warning restore CA5398, MA0075

    private void Prepare(SslClientAuthenticationOptions handshake)
    {
        handshake.EnabledSslProtocols = Versions;
        // The driver would fall back on another certificate than the one that was named.
        if (!File.Exists(Certificate))
            handshake.ClientCertificateContext = null;
        else if (File.Exists(Key) && !OperatingSystem.IsWindows() && (File.GetUnixFileMode(Key) & ~Private) != UnixFileMode.None)
            throw new TlsException($"is not shown the client's certificate: others have access to {Key}. Run chmod 600 on it");
        if (Roots != SystemRoots && !Path.Exists(Roots))
        {
            if (Mode is "verify-ca" or "verify-full")
                throw new TlsException(
                    $"cannot be verified: there is no file {Roots}. Name its authority's certificate with sslrootcert, "
                        + "or use sslrootcert=system with sslmode=verify-full"
                );
            return;
        }
        // Not a fault of the handshake, after which "prefer" would go on without TLS.
        if (File.Exists(Revocations))
            throw new SetupException(
                $"cannot be verified: revocation lists such as {Revocations} are not supported. Move the file to do without it"
            );
        handshake.CertificateChainPolicy = Policy();
        handshake.RemoteCertificateValidationCallback = (_, _, _, errors) => Accepts(errors, handshake.TargetHost);
    }

    private X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        if (Roots == SystemRoots)
            return policy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(Roots);
            if (policy.CustomTrustStore.Count == 0)
                policy.CustomTrustStore.Add(X509CertificateLoader.LoadCertificateFromFile(Roots));
        }
        catch (Exception fault) when (fault is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new TlsException($"cannot be verified: no certificate can be read from {Roots}. Check sslrootcert");
        }
        return policy;
    }

    /// <summary>It throws, because the handshake's own message would not say what was wrong.</summary>
    private bool Accepts(SslPolicyErrors errors, string? host)
    {
        if ((errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) != SslPolicyErrors.None)
            throw new TlsException(
                $"has a certificate that has expired, or that no authority in {(Roots == SystemRoots ? "the system's store" : Roots)} "
                    + "has signed. Check the host and sslrootcert"
            );
        if (errors != SslPolicyErrors.None && Mode == "verify-full")
            throw new TlsException($"has a certificate that is not for {host}. Use a host name that the certificate holds");
        return true;
    }
}
