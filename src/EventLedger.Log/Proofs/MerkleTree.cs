using System.Numerics;
using System.Security.Cryptography;

namespace EventLedger.Log;

/// <summary>
/// The tree of RFC 6962, section 2.1, over a list of leaf hashes. Leaves count from 0, so an event's index is its position
/// less one. An instance proves; the static members hash and check.
/// </summary>
public sealed class MerkleTree
{
    private const int HashLength = 32;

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

    /// <summary>The root of the first <paramref name="size"/> leaves.</summary>
    public byte[] RootAt(long size)
    {
        Require(0, size, Size);
        return size == 0 ? new RunningRoot().Hash() : Subtree(0, size);
    }

    /// <summary>The hashes that lead from a leaf to the root of the first <paramref name="size"/> leaves, lowest first.</summary>
    public IReadOnlyList<byte[]> ProveInclusion(long index, long size)
    {
        Require(1, size, Size);
        Require(0, index, size - 1);
        return [.. Descend(size, index, untilEdge: false).Reverse().Select(step => Subtree(step.From, step.To))];
    }

    public static bool CheckInclusion(byte[] leafHash, long index, long size, IReadOnlyList<byte[]> proof, byte[] root)
    {
        if (index < 0 || index >= size || !AreHashes([leafHash, root, .. proof]))
            return false;
        var steps = Descend(size, index, untilEdge: false).Reverse().ToList();
        if (steps.Count != proof.Count)
            return false;
        var hash = leafHash;
        foreach (var (step, sibling) in steps.Zip(proof))
            hash = step.IsLeft ? Node(sibling, hash) : Node(hash, sibling);
        return hash.AsSpan().SequenceEqual(root);
    }

    /// <summary>The hashes that show the first <paramref name="size"/> leaves to begin with the first <paramref name="oldSize"/>.</summary>
    public IReadOnlyList<byte[]> ProveConsistency(long oldSize, long size)
    {
        Require(1, size, Size);
        Require(1, oldSize, size);
        var steps = Descend(size, oldSize - 1, untilEdge: true).Reverse().ToList();
        var siblings = steps.Select(step => Subtree(step.From, step.To));
        // The old tree's last subtree comes first, unless it is all of the old tree, whose root the checker has.
        return steps.Find(step => step.IsLeft) is { } before ? [Subtree(before.To, oldSize), .. siblings] : [.. siblings];
    }

    public static bool CheckConsistency(long oldSize, byte[] oldRoot, long size, byte[] root, IReadOnlyList<byte[]> proof)
    {
        if (oldSize < 1 || oldSize > size || !AreHashes([oldRoot, root, .. proof]))
            return false;
        var steps = Descend(size, oldSize - 1, untilEdge: true).Reverse().ToList();
        IReadOnlyList<byte[]> hashes = steps.Exists(step => step.IsLeft) ? proof : [oldRoot, .. proof];
        if (hashes.Count != steps.Count + 1)
            return false;
        var (old, grown) = (hashes[0], hashes[0]);
        foreach (var (step, sibling) in steps.Zip(hashes.Skip(1)))
            (old, grown) = step.IsLeft ? (Node(sibling, old), Node(sibling, grown)) : (old, Node(grown, sibling));
        return old.AsSpan().SequenceEqual(oldRoot) && grown.AsSpan().SequenceEqual(root);
    }

    /// <summary>The subtrees beside the way from the root down to a leaf, or only down to the first subtree that ends with it.</summary>
    private static IEnumerable<Sibling> Descend(long size, long index, bool untilEdge)
    {
        var (from, to) = (0L, size);
        while (to > index + 1 || (from < index && !untilEdge))
        {
            var split = Split(from, to);
            yield return index < split ? new(split, to, IsLeft: false) : new(from, split, IsLeft: true);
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

    private static bool AreHashes(byte[][] hashes) => Array.TrueForAll(hashes, hash => hash.Length == HashLength);

    private static void Require(long least, long value, long most)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most);
    }

    /// <summary>The leaves from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
    private sealed record Sibling(long From, long To, bool IsLeft);
}
