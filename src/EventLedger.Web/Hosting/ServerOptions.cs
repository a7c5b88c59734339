using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace EventLedger.Web;

/// <summary>All that a server takes from its surroundings.</summary>
/// <param name="Connect">Gives a new connection to the ledger each time.</param>
public sealed record ServerOptions(Func<Connection> Connect, IClock Clock)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";
    public const int DefaultRate = 100;

    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>For https: the server's own with its private key, then those of its issuers.</summary>
    public X509Certificate2Collection Certificates { get; init; } = [];

    /// <summary>The proxies whose X-Forwarded-For, -Proto, -Host and -Prefix are believed.</summary>
    public IReadOnlyList<IPNetwork> Proxies { get; init; } = [];

    /// <summary>Requests a second, for each person.</summary>
    public int Rate { get; init; } = DefaultRate;

    /// <summary>Null if keys are the only way in.</summary>
    public OidcOptions? Oidc { get; init; }

    /// <summary>The one-time links by which people can sign in to the pages.</summary>
    public Pages.Invitations Invitations { get; init; } = new();

    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    /// <summary>Writes one JSON object a line to standard output.</summary>
    public bool Logs { get; init; }
}

/// <param name="Authority">The identity provider's issuer, under which its discovery document lies.</param>
/// <param name="Audience">What a token's <c>aud</c> claim must hold.</param>
/// <param name="Claim">The claim that names a person, as a grant's OIDC subject does.</param>
public sealed record OidcOptions(Uri Authority, string Audience, string Claim = OidcOptions.DefaultClaim)
{
    public const string DefaultClaim = "sub";
}
