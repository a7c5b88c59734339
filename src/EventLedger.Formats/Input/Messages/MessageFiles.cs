namespace EventLedger.Formats.Input;

/// <summary>A file of one or more corporate action messages.</summary>
internal static class MessageFiles
{
    private const int Sample = 1 << 13;

    public static bool IsOne(Decoding text) => text.Start(Sample) is var start && (Seev.IsIn(start) || FinMessages.AreIn(start));

    public static ReadPart Read(Decoding decoding)
    {
        var text = decoding.Start(Limits.MessageFileBytes + 1);
        if (text.Length > Limits.MessageFileBytes)
            throw new UnreadableException(
                $"It holds messages, and is larger than {Limits.InWords(Limits.MessageFileBytes)}",
                "Split it into smaller files"
            );
        var messages = Seev.IsIn(text)
            ? Seev.All(text)
            : [.. FinMessages.Of(text).Select(fin => new ReadMessage(new Mt564(fin).Read(), fin.Line))];
        var counts = messages
            .CountBy(read => read.Message.Format)
            .Select(format => Words.Counted(format.Value, $"{format.Key} message"));
        return new($"{decoding.Name} text; {string.Join(" and ", counts)}", [], []) { Messages = messages };
    }
}
