using System.Xml;

namespace EventLedger.Formats.Input;

/// <summary>The ECB's reference rates: a Cube for each day, with a Cube for each currency inside it.</summary>
internal static class EcbXml
{
    public static bool IsXml(Content content, Decoding text) =>
        content.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
        || text.Start(64).TrimStart() is ['<', '?' or '!', ..] or ['<', 'h', 't', 'm', 'l', ..] or ['<', 'g', 'e', 's', ..];

    public static Sheet SheetOf(Content content, Decoding text)
    {
        if (text.Start(256).Contains("html", StringComparison.OrdinalIgnoreCase))
            throw new UnreadableException("It is a web page", "Download the file itself, and not the page that offers it");
        if (content.Received.Bytes > Limits.XmlBytes)
            throw new UnreadableException(
                $"It is XML, and larger than {Limits.InWords(Limits.XmlBytes)}",
                "Use the CSV form of the rates"
            );

        List<SheetRow> rows = [new(0, ["date", "currency", "per_eur", "series"])];
        var (day, dayDepth) = ("", 0);
        SafeXml.Walk(text.Open(), xml =>
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "Cube" })
                return;
            if (xml.GetAttribute("time") is { } time)
                (day, dayDepth) = (time.Length <= Limits.NameLength ? time : throw NoDay(time, xml.Line()), xml.Depth);
            else if (xml.GetAttribute("currency") is not null || xml.GetAttribute("rate") is not null)
                rows.Add(
                    new(
                        xml.Line(),
                        [
                            xml.Depth > dayDepth ? day : "",
                            xml.GetAttribute("currency") ?? "",
                            xml.GetAttribute("rate") ?? "",
                            "reference",
                        ]
                    )
                );
        });
        return rows.Count > 1
            ? new([TableShape.Rates.Name], "the ECB's XML of reference rates", () => new ListedRows(rows), ',')
            : throw new UnreadableException(
                "It is XML, but neither the ECB's reference rates nor a seev.031 or seev.039 message",
                "Save a table as CSV or .xlsx"
            );
    }

    /// <summary>Every rate of the day would repeat it.</summary>
    private static UnreadableException NoDay(string time, int line) =>
        new(new Problem($"It is longer than {Limits.NameLength.Plain()} characters", "Fetch the file again", "time", time), line);
}
