using System.Security.Cryptography;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace EventLedger.Log;

/// <summary>An Ed25519 private key.</summary>
public sealed class SigningKey
{
    private const string Prefix = "PRIVATE+KEY+";

    private readonly byte[] seed;

    public SigningKey(string name, byte[] seed)
    {
        var publicKey = new byte[Ed25519.PublicKeySize];
        Ed25519.GeneratePublicKey(seed, 0, publicKey, 0);
        (this.seed, Public) = (seed, new(name, publicKey));
    }

    public VerifierKey Public { get; }

    public static SigningKey Generate() => new("eventledger", RandomNumberGenerator.GetBytes(Ed25519.SecretKeySize));

    internal static SigningKey? Parse(string text) =>
        text.Split('+', 5) is [_, _, var name, _, var encoded]
        && SignedNote.IsName(name)
        && SignedNote.Base64(encoded) is [VerifierKey.Algorithm, .. { Length: 32 } seed]
        && new SigningKey(name, seed) is var key
        && key.Secret() == text
            ? key
            : null;

    /// <summary>In the form that Go's <c>sumdb/note</c> reads.</summary>
    internal string Secret() => $"{Prefix}{Public.Name}+{Public.Id}+{Convert.ToBase64String([VerifierKey.Algorithm, .. seed])}";

    internal byte[] Sign(byte[] message)
    {
        var signature = new byte[Ed25519.SignatureSize];
        Ed25519.Sign(seed, 0, message, 0, message.Length, signature, 0);
        return signature;
    }
}
