using System.Text;

namespace EventLedger.Formats.Input;

/// <summary>How a file's bytes become text. A byte-order mark settles it; then the user's option; then the bytes.</summary>
internal sealed class Decoding
{
    private const string NameIt = "Name its encoding, as in --encoding windows-1252, or save it as UTF-8";

    // UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
    private static readonly Encoding[] Marked =
    [
        new UTF8Encoding(true, true),
        new UTF32Encoding(false, true, true),
        new UTF32Encoding(true, true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
    ];

    private readonly Content content;
    private readonly Encoding encoding;

    private Decoding(Content content, Encoding encoding) => (this.content, this.encoding) = (content, encoding);

    public string Name =>
        encoding.WebName.Replace("utf", "UTF", StringComparison.Ordinal).Replace("win", "Win", StringComparison.Ordinal);

    public static UnreadableException Undecodable(int line = 0) =>
        new("Some bytes are not text in the file's encoding", NameIt, line);

    public static Decoding Of(Content content, ReadOptions options, Findings findings)
    {
        var chosen = Array.Find(Marked, marked => content.Start.Span.StartsWith(marked.Preamble))
            ?? (options.Encoding is { } name ? Named(name) : Unmarked(content, findings));
        return chosen is UTF8Encoding && !content.IsUtf8 ? throw Undecodable(FirstBadLine(content)) : new(content, chosen);
    }

    public TextReader Open() => new StreamReader(content.Open(), encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);

    /// <summary>At most that many characters from the start.</summary>
    public string Start(int length)
    {
        using var text = Open();
        var buffer = new char[Math.Min(length, content.Received.Bytes)];
        try
        {
            return new(buffer, 0, text.ReadBlock(buffer));
        }
        catch (DecoderFallbackException)
        {
            throw Undecodable();
        }
    }

    private static Encoding Named(string name)
    {
        var (writing, reading) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name, writing, reading)
                ?? Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new UnreadableException(
                new Problem("It is not a known encoding", "Use a name such as utf-8, utf-16 or windows-1252", "--encoding", name)
            );
        }
    }

    private static Encoding Unmarked(Content content, Findings findings)
    {
        switch (content.Start.Span)
        {
            case [not 0, 0, not 0, 0, ..]:
                return Marked[3];
            case [0, not 0, 0, not 0, ..]:
                return Marked[4];
            case var start when start.Contains((byte)0):
                throw new UnreadableException("It is not a text file or an .xlsx workbook", "Save it as CSV or .xlsx");
        }
        // A file that is partly UTF-8 was joined from two, or is damaged. No one encoding reads it rightly.
        if (content.IsUtf8 || content.HasUtf8Sequence)
            return Marked[0];
        if (IsOtherAlphabet(content))
            throw new UnreadableException(
                "It is not UTF-8, and has words that are not Western European",
                NameIt,
                FirstBadLine(content)
            );
        findings.Warn("It is not UTF-8, so it is read as Windows-1252. If its accents come out wrong, give --encoding NAME");
        return Named("windows-1252");
    }

    /// <summary>Western words have an accent here and there. Other code pages spell whole words in bytes above 127.</summary>
    private static bool IsOtherAlphabet(Content content)
    {
        using var bytes = new BufferedStream(content.Open());
        var run = 0;
        while (run < 4 && bytes.ReadByte() is >= 0 and var next)
            run = next > 0xA0 ? run + 1 : 0;
        return run == 4;
    }

    private static int FirstBadLine(Content content)
    {
        using var text = new StreamReader(content.Open(), Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
        var line = 1;
        while (text.Read() is >= 0 and not '\uFFFD' and var next)
            line += next == '\n' ? 1 : 0;
        return line;
    }
}
