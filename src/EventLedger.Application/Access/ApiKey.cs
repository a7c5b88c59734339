using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Application;

/// <summary>What the ledger knows of a key. Its holder has the text, <c>el_ID_SECRET</c>, and the ledger has its hash.</summary>
public sealed record ApiKey(ApiKeyIssued Issued, bool Revoked = false)
{
    /// <summary>Tells a key from an OIDC token, and lets a scanner find one that has leaked.</summary>
    public const string Prefix = "el_";

    private const int IdDigits = 12;
    private const int SecretDigits = 64;

    public static string? IdOf(string text) =>
        text.Length == Prefix.Length + IdDigits + 1 + SecretDigits && text.StartsWith(Prefix, StringComparison.Ordinal)
            ? text.Substring(Prefix.Length, IdDigits)
            : null;

    public bool IsInForce(Instant now) => !Revoked && now < Issued.Expires;

    public bool Matches(string text) =>
        CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash(text)), Encoding.ASCII.GetBytes(Issued.Sha256));

    internal static (ApiKeyIssued Issued, string Text) Make(string person, Instant expires)
    {
        var id = RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        var text = $"{Prefix}{id}_{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}";
        return (new(id, person, Hash(text), expires), text);
    }

    // A slow hash protects a secret that can be guessed, which 256 random bits cannot.
    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
