using System.IO.Compression;

namespace EventLedger.Formats.Input;

/// <summary>A zip file, unpacked in memory within the limits. An .xlsx workbook is one too.</summary>
internal static class Archive
{
    public static bool IsZip(Content content) => content.Start.Span.StartsWith("PK\u0003\u0004"u8);

    public static List<(string Name, byte[] Bytes)> Unpack(Content content, Allowance allowance)
    {
        try
        {
            using var zip = new ZipArchive(content.Open(), ZipArchiveMode.Read);
            if (zip.Entries.Count > Limits.ZipEntries)
                throw new UnreadableException(
                    $"It holds more than {Limits.ZipEntries.Plain()} files",
                    "Unpack it and import the folder"
                );
            foreach (var entry in zip.Entries)
                allowance.TakeBytes(entry.Length);
            return [.. zip.Entries.Where(entry => entry.Name.Length > 0).Select(entry => (entry.FullName, BytesOf(entry)))];
        }
        catch (Exception failure)
            when (failure is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged();
        }
    }

    /// <summary>A zip file of those entries, not compressed.</summary>
    public static MemoryStream Pack(IReadOnlyList<(string Name, byte[] Bytes)> entries)
    {
        const int Headers = 256;
        var packed = new MemoryStream(entries.Sum(entry => entry.Bytes.Length + (2 * entry.Name.Length) + Headers));
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, bytes) in entries)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(bytes);
            }
        }
        packed.Position = 0;
        return packed;
    }

    public static UnreadableException Damaged() =>
        new("It is damaged, cut short or protected by a password", "Fetch or save it again, without a password");

    /// <summary>ZipArchive does not test the checksum, and a flipped bit could change a price.</summary>
    private static byte[] BytesOf(ZipArchiveEntry entry)
    {
        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw Damaged();
    }
}
