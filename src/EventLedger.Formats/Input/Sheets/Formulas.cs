using System.Xml;

namespace EventLedger.Formats.Input;

/// <summary>The library reads an error such as #REF!, or a formula whose result was never stored, as a blank. This refuses them.</summary>
internal sealed class Formulas
{
    private string cell = "";
    private string type = "";
    private string element = "";
    private bool awaited;

    public void See(XmlReader xml)
    {
        element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
        switch (xml.NodeType, element)
        {
            case (XmlNodeType.Element, "c"):
                (cell, type, awaited) = (xml.GetAttribute("r") ?? "?", xml.GetAttribute("t") ?? "", false);
                break;
            case (XmlNodeType.Element, "f"):
                awaited = type != "str";
                break;
            case (XmlNodeType.Text, "v") when type == "e" && xml.Value != "#N/A":
                throw new UnreadableException(
                    new Problem("Its formula fails", "Mend or clear the cell", $"cell {cell}", xml.Value)
                );
            case (XmlNodeType.Text, "v" or "t"):
                awaited = false;
                break;
            case (XmlNodeType.EndElement, _) when awaited && xml.LocalName == "c":
                throw new UnreadableException(
                    new Problem(
                        "Its formula has no stored result",
                        "Open the workbook in a spreadsheet and save it again",
                        $"cell {cell}"
                    )
                );
        }
    }
}
