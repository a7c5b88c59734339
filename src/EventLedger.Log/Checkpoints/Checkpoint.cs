using System.Globalization;

namespace EventLedger.Log;

/// <summary>C2SP's tlog-checkpoint: which log it is, how many events it held, and their Merkle root.</summary>
/// <param name="Root">In hexadecimal, as <c>status</c> shows it. The note has it in base64.</param>
/// <param name="Register">The hash of the <see cref="TopicRegister"/>, which the note has on an extension line.</param>
public sealed record Checkpoint(string Origin, long Size, string Root, string? Register = null)
{
    /// <summary>The limit on a checkpoint's file, in bytes.</summary>
    public const int Largest = 64 * 1024;

    private const string RegisterMark = "register ";

    public string Text =>
        $"{Origin}\n{Size.Plain()}\n{Convert.ToBase64String(Convert.FromHexString(Root))}\n{(Register is null ? "" : $"{RegisterMark}{Register}\n")}";

    /// <summary>A log is named after its first event, so the name survives an export and a move to another store.</summary>
    public static Checkpoint Of(IEventStore store, long size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        var root = MerkleTree.Root(store, size);
        return new("eventledger/" + Convert.ToHexStringLower(store.Hashes(1).Single(), 0, 8), size, root);
    }

    /// <summary>Null if the text is no checkpoint. Lines after the third are extensions, which the format allows.</summary>
    public static Checkpoint? Parse(string text) =>
        text.Split('\n') is [{ Length: > 0 } origin, var size, var root, .. var extensions, ""]
        && long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && count > 0
        && count.Plain() == size
        && SignedNote.Base64(root) is { Length: 32 } hash
            ? new(
                origin,
                count,
                Convert.ToHexStringLower(hash),
                Array.Find(extensions, line => line.StartsWith(RegisterMark, StringComparison.Ordinal))?[RegisterMark.Length..]
            )
            : null;

    /// <summary>Null if the store's first events are those of this checkpoint. It goes by the stored hashes, which an audit checks.</summary>
    public string? WhyNotExtendedBy(IEventStore store, long size) =>
        size > 0 && Of(store, 1).Origin != Origin
            ? "The checkpoint is of a log with another first event: this is another ledger, or it was rewritten from the start"
        : size < Size ? $"The checkpoint is of {Size.Plain()} events, but the log holds {size.Plain()}: it was cut short"
        : MerkleTree.Root(store, Size) != Root
            ? $"The first {Size.Plain()} events do not have the checkpoint's root: the log was rewritten"
        : Register is not null && TopicRegister.Of(store, EventLog.Open(store, Size)).Hash != Register
            ? $"The checkpoint's register is not that of the first {Size.Plain()} events: a pack that rests on it may leave events out"
        : null;
}
