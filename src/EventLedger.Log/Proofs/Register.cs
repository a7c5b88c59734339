using System.Text;

namespace EventLedger.Log;

/// <summary>
/// The log's table of contents: a row of type, day and subject for each event. Every event holds the hash of the rows up to its
/// own, so that someone who is given only some of the events can tell what the others are about.
/// </summary>
public static class Register
{
    public static string Row(string type, string? subject, LocalDate? day) =>
        $"{type}\t{day?.Iso()}\t{(subject.AsSpan().ContainsAnyInRange('\0', '\x1f') ? Blanked(subject!) : subject)}\n";

    /// <param name="before">The hash that the event before holds; null for the first.</param>
    internal static string Hash(string? before, string type, string? subject, LocalDate? day) =>
        Convert.ToHexStringLower(MerkleTree.Sha256Of(Encoding.UTF8.GetBytes(before + Row(type, subject, day))));

    private static string Blanked(string subject) => string.Concat(subject.Select(c => c < ' ' ? ' ' : c));
}
