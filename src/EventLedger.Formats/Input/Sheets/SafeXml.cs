using System.Xml;
using System.Xml.Linq;

namespace EventLedger.Formats.Input;

/// <summary>XML within the limits. A DTD is refused, so no entity is expanded and nothing outside the file is read.</summary>
internal static class SafeXml
{
    // Nothing is ignored, so that the guard sees each node that another reader of the same XML would.
    private static readonly XmlReaderSettings Whole = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CloseInput = true,
    };

    private static readonly XmlReaderSettings ContentOnly = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    /// <summary>Shows each node to <paramref name="visit"/>, which must not move the reader.</summary>
    public static void Walk(TextReader text, Action<XmlReader> visit) =>
        Walk(new("Fetch the file again"), guard => XmlReader.Create(guard.Watch(text), Whole, guard.Context), visit);

    /// <summary>The same for a part of a workbook, which states its own encoding.</summary>
    public static void Walk(byte[] part, Action<XmlReader> visit) =>
        Walk(new(Allowance.SaveAsCsv), guard => XmlReader.Create(guard.Watch(part), Whole, guard.Context), visit);

    public static XDocument Load(string text)
    {
        Walk(new StringReader(text), _ => { });
        using var xml = XmlReader.Create(new StringReader(text), ContentOnly);
        return XDocument.Load(xml, LoadOptions.SetLineInfo);
    }

    public static int Line(this XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;

    private static void Walk(XmlGuard guard, Func<XmlGuard, XmlReader> open, Action<XmlReader> visit)
    {
        try
        {
            using var xml = open(guard);
            while (guard.Read(xml))
                visit(xml);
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
