using System.Globalization;
using System.Xml;

namespace EventLedger.Formats.Input;

/// <summary>
/// Counts a workbook's text as the library works through it. It copies all of a cell's text so far for each further run of
/// a style, and goes through a shared text anew for each cell that uses it.
/// </summary>
internal sealed class CellText(Allowance allowance)
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const int SharedDepth = 1;
    private const int CellDepth = 3;

    private readonly List<int> shared = [];
    private int longestShared;
    private int length;
    private bool isCell;
    private bool isShared;
    private bool hasValue;

    public void SeeShared(XmlReader xml)
    {
        if (xml is { NodeType: XmlNodeType.Element, Depth: SharedDepth })
        {
            (length, isShared) = (0, xml is { LocalName: "si", NamespaceURI: Spreadsheet });
            if (isShared)
                shared.Add(0);
        }
        else if (isShared && Extends(xml, SharedDepth))
            (shared[^1], longestShared) = (length, Math.Max(longestShared, length));
    }

    public void SeeSheet(XmlReader xml)
    {
        if (xml is { NodeType: XmlNodeType.Element, Depth: CellDepth })
            (length, isCell, isShared, hasValue) = (0, xml.LocalName == "c", xml.GetAttribute("t") == "s", false);
        else if (isCell && Extends(xml, CellDepth) && isShared && !string.IsNullOrWhiteSpace(xml.Value))
        {
            // A number that is oddly written, or in pieces, could stand for any of them.
            allowance.TakeText(
                !hasValue && int.TryParse(xml.Value, NumberStyles.None, CultureInfo.InvariantCulture, out var at)
                    ? shared.ElementAtOrDefault(at)
                    : longestShared
            );
            hasValue = true;
        }
    }

    /// <summary>Whether the node is more of the text of the element at that depth.</summary>
    private bool Extends(XmlReader xml, int depth)
    {
        if (
            xml.Depth <= depth + 1
            || xml.NodeType
                is not (XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
        )
            return false;
        allowance.TakeText(length += xml.Value.Length);
        return true;
    }
}
