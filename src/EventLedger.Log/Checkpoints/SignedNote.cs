using System.Text;

namespace EventLedger.Log;

/// <param name="KeyId">In hexadecimal.</param>
public sealed record NoteSignature(string Name, string KeyId, byte[] Bytes);

/// <summary>C2SP's signed-note: lines of text, an empty line, and a line for each signature.</summary>
/// <param name="Text">With its last line feed, which the signatures cover.</param>
public sealed record SignedNote(string Text, IReadOnlyList<NoteSignature> Signatures)
{
    private const int MostSignatures = 100;
    private const string Dash = "—";

    public static SignedNote Sign(string text, params SigningKey[] keys) =>
        new(
            text,
            [.. keys.Select(key => new NoteSignature(key.Public.Name, key.Public.Id, key.Sign(Encoding.UTF8.GetBytes(text))))]
        );

    /// <summary>Null if it is not laid out as a note. No signature is checked.</summary>
    public static SignedNote? Parse(string note)
    {
        var gap = note.LastIndexOf("\n\n", StringComparison.Ordinal);
        if (gap < 0 || note.Length == gap + 2 || !note.EndsWith('\n') || note.Any(c => c < ' ' && c != '\n'))
            return null;
        var lines = note[(gap + 2)..^1].Split('\n');
        var signatures = lines.Take(MostSignatures).Select(Signature).OfType<NoteSignature>().ToList();
        return signatures.Count == lines.Length ? new(note[..(gap + 1)], signatures) : null;
    }

    /// <summary>Whether a signature line claims to be that key's.</summary>
    public bool Names(VerifierKey key) => By(key).Any();

    public bool IsSignedBy(VerifierKey key) =>
        Names(key) && By(key).All(signature => key.Verifies(Encoding.UTF8.GetBytes(Text), signature.Bytes));

    public override string ToString() =>
        $"{Text}\n"
        + string.Concat(
            Signatures.Select(s => $"{Dash} {s.Name} {Convert.ToBase64String([.. Convert.FromHexString(s.KeyId), .. s.Bytes])}\n")
        );

    internal static bool IsName(string name) => name.Length > 0 && !name.Any(c => c == '+' || c < ' ' || char.IsWhiteSpace(c));

    /// <summary>Null unless it is the one spelling of its bytes.</summary>
    internal static byte[]? Base64(string text)
    {
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text, bytes, out var length) && Convert.ToBase64String(bytes, 0, length) == text
            ? bytes[..length]
            : null;
    }

    private static NoteSignature? Signature(string line) =>
        line.Split(' ') is [Dash, var name, var encoded]
        && IsName(name)
        && Base64(encoded) is { Length: > VerifierKey.IdLength } bytes
            ? new(name, Convert.ToHexStringLower(bytes, 0, VerifierKey.IdLength), bytes[VerifierKey.IdLength..])
            : null;

    private IEnumerable<NoteSignature> By(VerifierKey key) =>
        Signatures.Where(signature => signature.Name == key.Name && signature.KeyId == key.Id);
}
