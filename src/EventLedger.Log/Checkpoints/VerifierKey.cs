using System.Security.Cryptography;
using System.Text;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace EventLedger.Log;

/// <summary>A named Ed25519 public key, written <c>name+id+key</c> as in C2SP's signed-note.</summary>
public sealed record VerifierKey
{
    internal const int IdLength = 4;
    internal const byte Algorithm = 1;

    private readonly string text;

    internal VerifierKey(string name, byte[] publicKey)
    {
        byte[] typed = [Algorithm, .. publicKey];
        var id = SHA256.HashData([.. Encoding.UTF8.GetBytes(name + "\n"), .. typed]).AsSpan(0, IdLength);
        (Name, Id, Encoded) = (name, Convert.ToHexStringLower(id), Convert.ToBase64String(typed));
        text = $"{Name}+{Id}+{Encoded}";
    }

    public string Name { get; }

    /// <summary>In hexadecimal.</summary>
    public string Id { get; }

    private string Encoded { get; }

    /// <summary>Null unless it is exactly what <see cref="ToString"/> gives.</summary>
    public static VerifierKey? Parse(string text) =>
        text.Split('+', 3) is [var name, _, var encoded]
        && SignedNote.IsName(name)
        && SignedNote.Base64(encoded) is [Algorithm, .. { Length: 32 } publicKey]
        && new VerifierKey(name, publicKey) is var key
        && key.text == text
            ? key
            : null;

    public override string ToString() => text;

    internal bool Verifies(byte[] message, byte[] signature) =>
        signature.Length == Ed25519.SignatureSize
        && Ed25519.Verify(signature, 0, Convert.FromBase64String(Encoded), 1, message, 0, message.Length);
}
