using System.Xml;
using System.Xml.Linq;

namespace EventLedger.Formats.Input;

/// <summary>XML within the limits. A DTD is refused, so no entity is expanded and nothing outside the file is read.</summary>
internal static class SafeXml
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CloseInput = true,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    /// <summary>Shows each node to <paramref name="visit"/>, which must not move the reader.</summary>
    public static void Walk(TextReader text, Action<XmlReader> visit) => Walk(() => XmlReader.Create(text, Settings), visit);

    public static void Walk(Stream bytes, Action<XmlReader> visit) => Walk(() => XmlReader.Create(bytes, Settings), visit);

    public static XDocument Load(string text)
    {
        Walk(new StringReader(text), _ => { });
        using var xml = XmlReader.Create(new StringReader(text), Settings);
        return XDocument.Load(xml, LoadOptions.SetLineInfo);
    }

    public static int Line(this XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;

    private static void Walk(Func<XmlReader> open, Action<XmlReader> visit)
    {
        try
        {
            using var xml = open();
            while (xml.Read())
            {
                if (xml.Depth > Limits.Nesting)
                    throw new UnreadableException(
                        $"Its XML is nested more than {Limits.Nesting.Plain()} deep",
                        "Fetch the file again",
                        xml.Line()
                    );
                visit(xml);
            }
        }
        catch (XmlException malformed)
        {
            throw new UnreadableException(
                "Its XML is not well-formed, or has a DOCTYPE, which is never read",
                "Fetch the file again, or remove the DOCTYPE",
                malformed.LineNumber
            );
        }
    }
}
