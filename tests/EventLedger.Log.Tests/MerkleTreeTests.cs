using System.Security.Cryptography;
using CsCheck;

namespace EventLedger.Log.Tests;

/// <summary>The tree is compared with the recursive definitions of RFC 6962, section 2.1, written out here.</summary>
public sealed class MerkleTreeTests
{
    private static readonly byte[][] Leaves = [.. Enumerable.Range(0, 70).Select(n => SHA256.HashData([0, (byte)n]))];
    private static readonly MerkleTree Tree = new(Leaves);
    private static readonly Gen<(int Part, int Size)> Sizes = Gen.Int[1, 70]
        .SelectMany(size => Gen.Int[1, size].Select(part => (part, size)));

    [Fact]
    public void Roots_and_proofs_are_those_of_the_definition_and_pass_their_checks()
    {
        Assert.Equal(Leaves[7], MerkleTree.Leaf([7]));
        Assert.Equal(SHA256.HashData([]), Tree.RootAt(0));
        for (var size = 1; size <= 35; size++)
        {
            var root = Root(Leaves[..size]);
            Assert.Equal(root, Tree.RootAt(size));
            for (var at = 0; at < size; at++)
            {
                var (path, proof) = (Path(at, Leaves[..size]), Proof(at + 1, Leaves[..size], whole: true));
                Assert.Equal(path, Tree.ProveInclusion(at, size));
                Assert.Equal(proof, Tree.ProveConsistency(at + 1, size));
                Assert.True(MerkleTree.CheckInclusion(Leaves[at], at, size, path, root));
                Assert.True(MerkleTree.CheckConsistency(at + 1, Root(Leaves[..(at + 1)]), size, root, proof));
            }
        }
    }

    [Fact]
    public void The_root_of_a_store_is_that_of_its_lines()
    {
        var store = new MemoryEventStore();
        store.Commit([.. Enumerable.Range(0, 13).Select(Closes)]);
        byte[][] leaves = [.. store.All().Select(e => SHA256.HashData([0, .. e.Bytes]))];

        Assert.All(Enumerable.Range(1, 13), size =>
            Assert.Equal(Convert.ToHexStringLower(Root(leaves[..size])), MerkleTree.Root(store, size))
        );
        Assert.Throws<StoreException>(() => MerkleTree.Root(store, 14));
    }

    [Fact]
    public void An_inclusion_proof_fails_with_anything_changed() =>
        Sizes.Sample(
            (part, size) =>
            {
                var (leaf, proof, root) = (Leaves[part - 1], Tree.ProveInclusion(part - 1, size), Tree.RootAt(size));
                Assert.False(MerkleTree.CheckInclusion(Flipped(leaf), part - 1, size, proof, root));
                Assert.False(MerkleTree.CheckInclusion(leaf, part - 1, size, proof, Flipped(root)));
                Assert.All([part - 2, part, -1, size], index =>
                    Assert.False(MerkleTree.CheckInclusion(leaf, index, size, proof, root))
                );
                Assert.All(Spoiled(proof), bad => Assert.False(MerkleTree.CheckInclusion(leaf, part - 1, size, bad, root)));
            },
            seed: "0000000000ac"
        );

    [Fact]
    public void A_consistency_proof_fails_with_anything_changed_or_for_a_rewritten_log() =>
        Sizes.Sample(
            (part, size) =>
            {
                var (old, proof, root) = (Tree.RootAt(part), Tree.ProveConsistency(part, size), Tree.RootAt(size));
                var rewritten = new MerkleTree(Leaves.Select((leaf, at) => at == part / 2 ? Flipped(leaf) : leaf));
                Assert.False(
                    MerkleTree.CheckConsistency(part, old, size, rewritten.RootAt(size), rewritten.ProveConsistency(part, size))
                );
                Assert.False(MerkleTree.CheckConsistency(part, Flipped(old), size, root, proof));
                Assert.False(MerkleTree.CheckConsistency(part, old, size, Flipped(root), proof));
                Assert.All([0, size + 1], other => Assert.False(MerkleTree.CheckConsistency(other, old, size, root, proof)));
                Assert.All(Spoiled(proof), bad => Assert.False(MerkleTree.CheckConsistency(part, old, size, root, bad)));
            },
            seed: "0000000000ad"
        );

    private static IEnumerable<byte[][]> Spoiled(IReadOnlyList<byte[]> proof)
    {
        yield return [.. proof, Leaves[0]];
        for (var at = 0; at < proof.Count; at++)
        {
            yield return [.. proof.Take(at), .. proof.Skip(at + 1)];
            yield return [.. proof.Take(at), Flipped(proof[at]), .. proof.Skip(at + 1)];
        }
    }

    private static byte[] Flipped(byte[] hash) => [(byte)(hash[0] ^ 1), .. hash[1..]];

    private static int Split(int size) => size <= 2 ? 1 : 2 * Split((size + 1) / 2);

    private static byte[] Root(byte[][] d) =>
        d.Length == 1 ? d[0] : SHA256.HashData([1, .. Root(d[..Split(d.Length)]), .. Root(d[Split(d.Length)..])]);

    private static byte[][] Path(int m, byte[][] d) =>
        d.Length == 1 ? []
        : Split(d.Length) is var k && m < k ? [.. Path(m, d[..k]), Root(d[k..])]
        : [.. Path(m - k, d[k..]), Root(d[..k])];

    private static byte[][] Proof(int m, byte[][] d, bool whole) =>
        m == d.Length ? (whole ? [] : [Root(d)])
        : Split(d.Length) is var k && m <= k ? [.. Proof(m, d[..k], whole), Root(d[k..])]
        : [.. Proof(m - k, d[k..], whole: false), Root(d[..k])];
}
