using System.Numerics;
using System.Security.Cryptography;

namespace EventLedger.Log;

/// <summary>
/// The tree of RFC 6962, section 2.1, over a list of leaf hashes. Leaves count from 0, so an event's index is its position
/// less one. An instance proves, and the pack verifier checks.
/// </summary>
public sealed class MerkleTree
{
    private static readonly ThreadLocal<IncrementalHash> Sha256 = new(() => IncrementalHash.CreateHash(HashAlgorithmName.SHA256));

    /// <summary>Level k holds the hash of each complete run of 2^k leaves.</summary>
    private readonly List<byte[][]> levels;

    public MerkleTree(IEnumerable<byte[]> leafHashes)
    {
        levels =
        [
            [.. leafHashes],
        ];
        while (levels[^1] is { Length: > 1 } below)
            levels.Add([.. Enumerable.Range(0, below.Length / 2).Select(at => Node(below[2 * at], below[2 * at + 1]))]);
    }

    public long Size => levels[0].Length;

    public static byte[] Leaf(ReadOnlySpan<byte> bytes) => Hash([0], bytes, []);

    public static byte[] Node(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) => Hash([1], left, right);

    internal static byte[] Sha256Of(ReadOnlySpan<byte> bytes) => Hash([], bytes, []);

    /// <summary>The root of a store's first events, in hexadecimal, from the hashes that it keeps. An audit checks those.</summary>
    public static string Root(IEventStore store, long size)
    {
        var root = new RunningRoot();
        foreach (var hash in store.Hashes(size))
            root.Add(hash);
        return root.Size == size
            ? Convert.ToHexStringLower(root.Hash())
            : throw new StoreException($"The log holds only {root.Size.Plain()} of its first {size.Plain()} events.");
    }

    /// <summary>The hashes that lead from a leaf to the root of the first <paramref name="size"/> leaves, lowest first.</summary>
    public IReadOnlyList<byte[]> ProveInclusion(long index, long size)
    {
        Require(1, size, Size);
        Require(0, index, size - 1);
        return [.. Descend(size, index).Reverse().Select(step => Subtree(step.From, step.To))];
    }

    /// <summary>The subtrees beside the way from the root down to a leaf, each up to but not including its end.</summary>
    private static IEnumerable<(long From, long To)> Descend(long size, long index)
    {
        for (var (from, to) = (0L, size); to - from > 1; )
        {
            var split = Split(from, to);
            yield return index < split ? (split, to) : (from, split);
            (from, to) = index < split ? (from, split) : (split, to);
        }
    }

    /// <summary>The left side takes the largest power of two below the number of leaves.</summary>
    private static long Split(long from, long to) => from + (1L << BitOperations.Log2((ulong)(to - from - 1)));

    private byte[] Subtree(long from, long to) =>
        BitOperations.IsPow2(to - from)
            ? levels[BitOperations.Log2((ulong)(to - from))][from / (to - from)]
            : Node(Subtree(from, Split(from, to)), Subtree(Split(from, to), to));

    private static byte[] Hash(ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        var sha = Sha256.Value!;
        sha.AppendData(prefix);
        sha.AppendData(first);
        sha.AppendData(second);
        return sha.GetHashAndReset();
    }

    private static void Require(long least, long value, long most)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most);
    }
}
