using System.Buffers;
using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Formats.Input;

/// <summary>A file's bytes, after one pass that hashes them and finds out whether they are UTF-8.</summary>
internal sealed class Content
{
    /// <summary>A smaller file is read once and kept, so it may be a pipe, and it cannot change after it is hashed.</summary>
    private const int LargestKept = 64 << 20;
    private const int Chunk = 1 << 16;

    private readonly InputFile file;
    private readonly MemoryStream? kept;

    public Content(InputFile file)
    {
        this.file = file;
        if (file.Length > Limits.FileBytes)
            throw TooLarge(Limits.FileBytes);
        kept = file.Length <= LargestKept ? new((int)file.Length) : null;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var stream = file.Open();
        var buffer = new byte[Chunk];
        var (length, carried) = (0L, 0);
        while (stream.ReadAtLeast(buffer.AsSpan(carried), Chunk - carried, throwOnEndOfStream: false) is > 0 and var read)
        {
            if (length == 0)
                Start = buffer.AsSpan(0, Math.Min(read, 1024)).ToArray();
            length += read;
            if (length > (kept is null ? Limits.FileBytes : LargestKept))
                throw TooLarge(kept is null ? Limits.FileBytes : LargestKept);
            hash.AppendData(buffer, carried, read);
            kept?.Write(buffer, carried, read);
            carried = Inspect(buffer.AsSpan(0, carried + read));
        }
        IsUtf8 &= carried == 0;
        Received = new(Path.GetFileName(file.Name), Convert.ToHexStringLower(hash.GetHashAndReset()), length);
    }

    public string Name => file.Name;
    public string Stem => Path.GetFileNameWithoutExtension(file.Name);
    public FileReceived Received { get; }
    public ReadOnlyMemory<byte> Start { get; }
    public bool IsUtf8 { get; private set; } = true;

    /// <summary>Some character is spelt in several bytes, as UTF-8 does. In a code page that hardly ever comes about.</summary>
    public bool HasUtf8Sequence { get; private set; }

    public Stream Open() => kept is null ? file.Open() : new MemoryStream(kept.GetBuffer(), 0, (int)kept.Length, writable: false);

    private static UnreadableException TooLarge(long limit) =>
        new($"It is larger than {Limits.InWords(limit)}", "Split it into smaller files, by year for example");

    /// <summary>Moves a character that the chunk cuts short to the front, and gives its length.</summary>
    private int Inspect(Span<byte> chunk)
    {
        if (Ascii.IsValid(chunk))
            return 0;
        var rest = chunk;
        while (rest.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var at)
        {
            var status = Rune.DecodeFromUtf8(rest[at..], out _, out var used);
            if (status == OperationStatus.NeedMoreData)
            {
                rest[at..].CopyTo(chunk);
                return used;
            }
            HasUtf8Sequence |= status == OperationStatus.Done;
            IsUtf8 &= status == OperationStatus.Done;
            rest = rest[(at + used)..];
        }
        return 0;
    }
}
