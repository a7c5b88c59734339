using System.Text.RegularExpressions;

namespace EventLedger.Formats.Input;

/// <summary>A field such as <c>:98A::XDTE//20240328</c>, and the innermost sequence that holds it.</summary>
/// <param name="Value">After the qualifier. Further lines follow line feeds.</param>
/// <param name="IsProprietary">It names a scheme of the sender's own, so its codes are not the standard's.</param>
internal sealed record FinField(string Sequence, string Tag, string Qualifier, MessageText Value, bool IsProprietary);

internal sealed record FinMessage(string Sender, IReadOnlyList<FinField> Fields, string Original, int Line);

/// <summary>Splits SWIFT FIN text into messages and fields. A message may have its header blocks or be the text block alone.</summary>
internal static partial class FinMessages
{
    private const string First = ":16R:GENL";

    [GeneratedRegex(
        @"^:(?<tag>[0-9]{2}[A-Z]?):(?::(?<qualifier>[A-Z0-9]{4})/(?<scheme>[A-Z0-9]{0,8})/)?(?<value>.*)$",
        RegexOptions.ExplicitCapture,
        1000
    )]
    private static partial Regex Field { get; }

    /// <summary>A message that was received names its sender in block 2. One that is being sent names it in block 1.</summary>
    [GeneratedRegex(
        @"\{1:F01(?<own>[A-Z0-9]{8})[^{}]{0,40}\}\s*\{2:(?:O(?<type>[0-9]{3})[0-9]{10}(?<from>[A-Z0-9]{8})|I(?<type>[0-9]{3}))",
        RegexOptions.ExplicitCapture,
        1000
    )]
    private static partial Regex Header { get; }

    public static bool AreIn(string start) =>
        start.Contains("{1:F", StringComparison.Ordinal)
        || start.Split('\r', '\n').Any(line => line.Trim() is First or "{4:" + First);

    public static IEnumerable<FinMessage> Of(string text)
    {
        var lines = Lines(text);
        var (at, start) = (0, 0);
        while (lines.FindIndex(at, line => line.Text.EndsWith(First, StringComparison.Ordinal)) is >= 0 and var first)
        {
            var sender = SenderIn(text[start..lines[first].End], lines, at, first);
            start = text.IndexOf("{1:", start, lines[first].End - start, StringComparison.Ordinal) is >= 0 and var block
                ? block
                : lines[first].Start;
            at = lines.FindIndex(first + 1, line =>
                IsEnd(line.Text) || line.Text.Contains("{1:", StringComparison.Ordinal) || line.Text == First
            );
            at = at < 0 ? lines.Count : at;
            var closed = at < lines.Count && IsEnd(lines[at].Text);
            if (!closed && sender != ActionMessage.NoSender)
                throw new UnreadableException(
                    "The message does not end in -}, as if it were cut short",
                    MessageText.AskAgain,
                    at
                );
            var end = closed ? EndOfTrailer(text, lines[at]) : lines[at - 1].End;
            MessageText.CheckLength(end - start, first + 1);
            yield return new(sender, Fields(lines, first, at), text[start..end], first + 1);
            start = end;
        }
        // What is left must not be a message that is passed over.
        if (
            SenderIn(text[start..], lines, at, lines.Count - 1) != ActionMessage.NoSender
            || start == 0
            || text.AsSpan(start).Contains("{1:F01", StringComparison.Ordinal)
        )
            throw MessageText.Lacks($"sequence that starts with {First}", Math.Min(at + 1, lines.Count));
    }

    private static bool IsEnd(string line) => line.StartsWith("-}", StringComparison.Ordinal) || line is "-" or "$";

    /// <summary>The next message may start on the line on which this one ends.</summary>
    private static int EndOfTrailer(string text, TextLine line) =>
        text.IndexOf("{1:", line.Start, line.End - line.Start, StringComparison.Ordinal) is >= 0 and var next ? next : line.End;

    private static string SenderIn(string head, List<TextLine> lines, int from, int through)
    {
        MessageText.CheckLength(head.Length, from + 1);
        var headers = Header.Matches(head).ToList();
        if (headers.Find(header => header.Groups["type"].Value != "564") is { } other)
            throw new UnreadableException(
                $"It holds an MT{other.Groups["type"].Value}, and only MT564 is read",
                "Import the MT564 notifications alone",
                Math.Max(from, lines.FindIndex(from, line => line.Text.Contains("{2:", StringComparison.Ordinal))) + 1
            );
        return headers switch
        {
            [var only] => only.Groups[only.Groups["from"].Success ? "from" : "own"].Value,
            [] when !head.Contains("{2:", StringComparison.Ordinal) => ActionMessage.NoSender,
            _ => throw new UnreadableException("The message's header blocks are damaged", MessageText.AskAgain, through + 1),
        };
    }

    private static List<FinField> Fields(List<TextLine> lines, int first, int end)
    {
        var (fields, open) = (new List<FinField>(), new Stack<string>());
        for (var at = first; at < end; at++)
        {
            if (Field.Match(at == first ? First : lines[at].Text) is not { Success: true } match)
            {
                // No narrative line starts with a colon, so this is a field whose term would be lost.
                if (lines[at].Text.StartsWith(':'))
                    throw new MessageText("field", lines[at].Text, at + 1).Refused(
                        "It does not have the form :98A::XDTE//20240328"
                    );
                continue;
            }
            var (tag, qualifier) = (match.Groups["tag"].Value, match.Groups["qualifier"].Value);
            var more = lines.Skip(at + 1).Take(end - at - 1).Select(line => line.Text).TakeWhile(line => !line.StartsWith(':'));
            var text = string.Join('\n', more.Prepend(match.Groups["value"].Value.Trim()).Where(line => line.Length > 0));
            var value = new MessageText($"{tag}::{qualifier}".TrimEnd(':'), text, at + 1);
            if (text.StartsWith(':'))
                throw value.Refused("It does not have the form :98A::XDTE//20240328");
            if (tag == "16R")
                open.Push(
                    open.Count < Limits.Nesting
                        ? text
                        : throw value.Refused($"Sequences are nested more than {Limits.Nesting.Plain()} deep")
                );
            if (!open.TryPeek(out var sequence) || (tag == "16S" && open.Pop() != text))
                throw value.Refused(
                    tag == "16S" ? "It does not close the sequence that is open" : "It stands outside every sequence"
                );
            fields.Add(new(sequence, tag, qualifier, value, match.Groups["scheme"].Length > 0));
        }
        return open.Count == 0
            ? fields
            : throw new UnreadableException(
                "A sequence is not closed, as if the message were cut short",
                MessageText.AskAgain,
                end
            );
    }

    private static List<TextLine> Lines(string text)
    {
        var lines = new List<TextLine>();
        for (var start = 0; start < text.Length; )
        {
            var end = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var length ? start + length : text.Length;
            // Gateways frame a message with the control characters for start and end of text.
            lines.Add(new(text[start..end].Trim().Trim('\u0001', '\u0003', '\u001A'), start, end));
            start = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }
        return lines;
    }

    private readonly record struct TextLine(string Text, int Start, int End);
}
