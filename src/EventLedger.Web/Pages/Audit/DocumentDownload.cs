namespace EventLedger.Web.Pages;

/// <summary>An attached document. It is sent as bytes to save, whatever it is, so that it can never run as a page of this site.</summary>
public sealed class DocumentDownload : ConsolePage
{
    protected override async Task<string> Load()
    {
        using var content = new MemoryStream();
        if ((await Visit.Need(new GetDocument(Visit.Number, content))).Text("name") is { } name)
            Visit.Instead = Results.File(content.ToArray(), "application/octet-stream", name);
        return "Document";
    }
}
