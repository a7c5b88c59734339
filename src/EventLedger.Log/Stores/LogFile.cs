using Microsoft.Win32.SafeHandles;

namespace EventLedger.Log;

/// <summary>A log as a text file: each event's bytes, unchanged, and a line feed.</summary>
public static class LogFile
{
    private const int Block = 1 << 20;
    private const string Remedy = "Export the ledger again, and copy the file without editing it";

    /// <summary>Writes the events up to that position. The stream is flushed and left open.</summary>
    /// <param name="pace">Is told the size of each event, and may throw.</param>
    public static void Write(IEventStore store, long through, Stream output, Action<int>? pace = null)
    {
        var (buffered, written) = (new BufferedStream(output, Block), 0L);
        foreach (var stored in store.Read(0, through))
        {
            if (stored.Position != written + 1)
                break;
            pace?.Invoke(stored.Bytes.Length);
            buffered.Write(stored.Bytes);
            buffered.WriteByte((byte)'\n');
            written++;
        }
        if (written < through)
            throw UnreadableEventException.Missing(written + 1);
        buffered.Flush();
    }

    /// <summary>A read-only store in which line n is position n. Audit it before trusting it.</summary>
    public static Outcome<IEventStore> Open(string path, EventCatalog? catalog = null)
    {
        SafeFileHandle? file = null;
        try
        {
            file = File.OpenHandle(path);
            var lines = new List<FileLine>();
            if (Index(file, catalog ?? EventCatalog.Standard, lines) is { } fault)
                return new Problem(fault.TrimEnd('.'), Remedy, Origin: new(path, lines.Count + 1));
            var store = new FileEventStore(path, file, lines);
            file = null;
            return store;
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            var text = File.Exists(path) ? "It cannot be read" : "There is no such file";
            return new Problem(text, "Give the path of an exported log that you may read, not a pipe", Origin: new(path));
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Adds the lines up to the first that is no event, and says what is wrong with that one.</summary>
    private static string? Index(SafeFileHandle file, EventCatalog catalog, List<FileLine> lines)
    {
        var (buffer, offset) = (new byte[Block], 0L);
        while (RandomAccess.Read(file, buffer, offset) is > 0 and var read)
        {
            var rest = buffer.AsSpan(0, read);
            for (int length; (length = rest.IndexOf((byte)'\n')) >= 0; rest = rest[(length + 1)..], offset += length + 1)
            {
                if (rest[..length] is [.., (byte)'\r'])
                    return "The line ends in a carriage return, so the file was converted on its way";
                try
                {
                    lines.Add(Describe(lines.Count + 1, offset, rest[..length], catalog));
                }
                catch (UnreadableEventException unreadable)
                {
                    return unreadable.Message;
                }
            }
            if (rest.Length < read)
                continue;
            if (read < buffer.Length)
                return "The file ends in the middle of a line";
            if (read > Envelope.LargestLine)
                return $"The line is longer than the {Envelope.LargestLine.Plain()} bytes that an event may take";
            buffer = new byte[Math.Min(4 * read, Envelope.LargestLine + 1)];
        }
        return null;
    }

    private static FileLine Describe(long position, long offset, ReadOnlySpan<byte> line, EventCatalog catalog)
    {
        var envelope = Envelope.Parse(position, line);
        var type = catalog.Find(position, envelope.Type, envelope.Version);
        var (subject, day) = type.LookUps(position, envelope.Version, line);
        var outline = new EventOutline(position, type.Name, envelope.Version, subject, day, Bytes: null);
        return new(outline, envelope.RecordedAt, MerkleTree.Leaf(line), offset, line.Length);
    }
}
