using System.Security.Claims;

namespace EventLedger.Web;

/// <summary>Says who a key or an OIDC subject stands for, by the head of the log.</summary>
/// <remarks>
/// A principal holds only how someone signed in. Their roles are looked up at each request, so a revocation takes effect at
/// once on every node, and for a session in a cookie too.
/// </remarks>
public sealed class Doorkeeper(ServerOptions options) : IDisposable
{
    private const string KeyClaim = "eventledger:key";
    private const string SubjectClaim = "eventledger:oidc";

    // Apart from the gateway's, so that long work holds up neither a sign-in nor a health check.
    private readonly ConnectionPool pool = new(options.Connect, size: 4);
    private volatile AccessBook book = AccessBook.Empty;

    public static Problem Stranger { get; } =
        new("No key or token was given, or it is wrong, expired or revoked", "Ask an administrator for a key");

    /// <summary>Null unless the key is in force and its holder has a grant.</summary>
    public async Task<ClaimsPrincipal?> AdmitKey(string key, string scheme, CancellationToken cancellation = default) =>
        ApiKey.IdOf(key) is { } id && (await Latest(cancellation)).Keys.GetValueOrDefault(id)?.Matches(key) == true
            ? await Admit(new(KeyClaim, id), scheme, cancellation)
            : null;

    /// <summary>Null unless a grant names the subject.</summary>
    /// <param name="subject">The claim that names a person, of a token that has been validated.</param>
    public Task<ClaimsPrincipal?> AdmitSubject(string subject, string scheme, CancellationToken cancellation = default) =>
        Admit(new(SubjectClaim, subject), scheme, cancellation);

    /// <summary>The present grant of someone who was admitted. Null if it has ended, or their key has.</summary>
    public async Task<AccessGranted?> Identify(ClaimsPrincipal user, CancellationToken cancellation = default) =>
        user.FindFirstValue(KeyClaim) is { } id ? (await Latest(cancellation)).HolderOf(id, options.Clock.GetCurrentInstant())
        : user.FindFirstValue(SubjectClaim) is { } subject ? (await Latest(cancellation)).KnownAs(subject)
        : null;

    /// <exception cref="StoreException">The store failed.</exception>
    public Task<AccessBook> Latest(CancellationToken cancellation = default) =>
        pool.Use(connection => Task.FromResult(book = book.CaughtUp(connection.Store)), cancellation);

    public void Dispose() => pool.Dispose();

    private async Task<ClaimsPrincipal?> Admit(Claim credential, string scheme, CancellationToken cancellation)
    {
        var identity = new ClaimsIdentity([credential], scheme);
        if (await Identify(new(identity), cancellation) is not { } person)
            return null;
        identity.AddClaim(new(ClaimTypes.Name, person.Person));
        return new(identity);
    }
}
