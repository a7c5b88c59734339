using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EventLedger.Web;

namespace EventLedger.Cli;

/// <summary>The options of <c>serve</c>. No field has a type of the web libraries, which every command would then load.</summary>
internal sealed class ServerSettings(Verb verb)
{
    private const int HighestRate = 100_000;

    private readonly Option<string?> urls = verb.Takes(
        Inputs.Text("--urls", "URL[;URL]", $"Where to listen [default: {ServerOptions.DefaultUrl}]")
    );
    private readonly Option<string?> certificate = verb.Takes(
        Inputs.Text("--certificate", "FILE", "For https: the certificate and its issuers, in PEM")
    );
    private readonly Option<string?> certificateKey = verb.Takes(
        Inputs.Text("--certificate-key", "FILE", "Its private key, if in another file")
    );
    private readonly Option<string?> proxies = verb.Takes(
        Inputs.Text("--proxies", "CIDR[,CIDR]", "Networks whose X-Forwarded-For, -Proto, -Host and -Prefix are believed")
    );
    private readonly Option<string?> authority = verb.Takes(
        Inputs.Text("--oidc-authority", "URL", "The issuer of the OIDC tokens that are accepted")
    );
    private readonly Option<string?> audience = verb.Takes(
        Inputs.Text("--oidc-audience", "TEXT", "What a token's aud claim must hold")
    );
    private readonly Option<string?> claim = verb.Takes(
        Inputs.Text("--oidc-claim", "NAME", $"The claim that names a person, such as oid [default: {OidcOptions.DefaultClaim}]")
    );
    private readonly Option<long?> rate = verb.Takes(
        Inputs.Whole("--rate", "COUNT", $"Requests a second for each person [default: {ServerOptions.DefaultRate.Plain()}]")
    );

    public Outcome<ServerOptions> Read(Shell shell, Func<Connection> connect)
    {
        var addresses = (shell.Get(urls) ?? ServerOptions.DefaultUrl).Split(';', StringSplitOptions.TrimEntries);
        var (perSecond, issuer) = (shell.Get(rate) ?? ServerOptions.DefaultRate, shell.Get(authority));
        if (
            Certificates(shell.Get(certificate), shell.Get(certificateKey)).Refused(out var refusal, out var certificates)
            || (shell.Get(proxies)?.Split(',', StringSplitOptions.TrimEntries) ?? [])
                .Select(Network)
                .All()
                .Refused(out refusal, out var networks)
        )
            return refusal;
        var problems = Checks
            .All([
                .. addresses.Select(address => CheckAddress(address, certificates.Count > 0)),
                Checks.That(
                    perSecond is >= 1 and <= HighestRate,
                    "rate",
                    perSecond.Plain(),
                    "It is out of range",
                    $"Give 1 to {HighestRate.Plain()}"
                ),
                CheckOidc(issuer, shell.Get(audience)),
                Checks.Label("oidc-claim", shell.Get(claim)),
                Checks.That(
                    issuer is not null || shell.Get(claim) is null,
                    "oidc-claim",
                    shell.Get(claim),
                    "It is given without a provider",
                    "Add --oidc-authority and --oidc-audience"
                ),
            ])
            .ToList();
        if (problems.Count > 0)
            return new Refusal(problems);
        return new ServerOptions(connect, shell.Terminal.Clock)
        {
            Urls = addresses,
            Certificates = certificates,
            Proxies = networks,
            Rate = (int)perSecond,
            Oidc = issuer is null ? null : new(new(issuer), shell.Get(audience)!, shell.Get(claim) ?? OidcOptions.DefaultClaim),
            Variable = shell.Terminal.Variable,
            Logs = true,
        };
    }

    private static Problem? CheckAddress(string address, bool hasCertificate)
    {
        if (
            !Uri.TryCreate(address, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        )
            return new("It is not an address to listen at", $"Write it as {ServerOptions.DefaultUrl}", "urls", address);
        // Given any other name, the web server would listen on every interface.
        if (!IPAddress.TryParse(url.Host, out _) && url is not { Host: "localhost", Port: > 0 })
            return new(
                "Its host is not an IP address",
                "Use 127.0.0.1 for this machine only, or 0.0.0.0 for every interface",
                "urls",
                address
            );
        return Checks.That(
            url.Scheme == "http" || hasCertificate,
            "urls",
            address,
            "https needs a certificate",
            "Add --certificate"
        );
    }

    private static Problem? CheckOidc(string? issuer, string? meantFor) =>
        issuer is null != string.IsNullOrWhiteSpace(meantFor)
            ? new("OIDC needs both an issuer and an audience", "Give --oidc-authority and --oidc-audience together")
            : Checks.That(
                issuer is null
                    || (
                        Uri.TryCreate(issuer, UriKind.Absolute, out var url)
                        && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
                    ),
                "oidc-authority",
                issuer,
                "It is not an https address",
                "Give the issuer as the provider's tokens name it"
            );

    private static Outcome<IPNetwork> Network(string text) =>
        IPNetwork.TryParse(text, out var network)
            ? network
            : new Problem("It is not a network", "Write it as 10.0.0.0/8 or 127.0.0.1/32", "proxies", text);

    private static Outcome<X509Certificate2Collection> Certificates(string? path, string? keyPath)
    {
        if (path is null)
            return keyPath is null
                ? new X509Certificate2Collection()
                : new Problem("It is given without a certificate", "Add --certificate", "certificate-key");
        try
        {
            using var own = X509Certificate2.CreateFromPemFile(path, keyPath);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            // Windows cannot use a key that was read from PEM until it has been through this form.
            chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null);
            return chain;
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            return new Problem(
                $"It cannot be used ({fault.Message.TrimEnd('.')})",
                "Give a PEM certificate and its unencrypted key",
                "certificate",
                path
            );
        }
    }
}
