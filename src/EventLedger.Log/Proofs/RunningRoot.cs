using System.Security.Cryptography;

namespace EventLedger.Log;

/// <summary>The Merkle root of leaves that pass by once. It keeps one hash for each binary digit 1 in their number.</summary>
internal sealed class RunningRoot
{
    private readonly Stack<byte[]> subtrees = new();

    public long Size { get; private set; }

    public void Add(byte[] leafHash)
    {
        var hash = leafHash;
        for (var carry = Size++; carry % 2 == 1; carry /= 2)
            hash = MerkleTree.Node(subtrees.Pop(), hash);
        subtrees.Push(hash);
    }

    public byte[] Hash() => Size == 0 ? SHA256.HashData([]) : subtrees.Aggregate((right, left) => MerkleTree.Node(left, right));
}
