using System.Security.Cryptography;

namespace EventLedger.Log.Tests;

/// <summary>The tree is compared with the recursive definitions of RFC 6962, section 2.1, written out here.</summary>
public sealed class MerkleTreeTests
{
    private static readonly byte[][] Leaves = [.. Enumerable.Range(0, 70).Select(n => SHA256.HashData([0, (byte)n]))];
    private static readonly MerkleTree Tree = new(Leaves);

    [Fact]
    public void Proofs_are_those_of_the_definition()
    {
        Assert.Equal(Leaves[7], MerkleTree.Leaf([7]));
        for (var size = 1; size <= 35; size++)
        {
            for (var at = 0; at < size; at++)
                Assert.Equal(Path(at, Leaves[..size]), Tree.ProveInclusion(at, size));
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

    private static int Split(int size) => size <= 2 ? 1 : 2 * Split((size + 1) / 2);

    private static byte[] Root(byte[][] d) =>
        d.Length == 1 ? d[0] : SHA256.HashData([1, .. Root(d[..Split(d.Length)]), .. Root(d[Split(d.Length)..])]);

    private static byte[][] Path(int m, byte[][] d) =>
        d.Length == 1 ? []
        : Split(d.Length) is var k && m < k ? [.. Path(m, d[..k]), Root(d[k..])]
        : [.. Path(m - k, d[k..]), Root(d[..k])];
}
