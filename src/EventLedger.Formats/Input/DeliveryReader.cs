namespace EventLedger.Formats.Input;

/// <summary>Turns files into facts. What needs the ledger, such as an unknown instrument or a conflict, is not judged here.</summary>
public static class DeliveryReader
{
    public static Delivery Read(IReadOnlyList<InputFile> files, ReadOptions options)
    {
        var findings = new Findings();
        var read = files
            .Select(file => findings.Reading(file.Name, () => Read(new Content(file), options, findings)))
            .OfType<ReadFile>()
            .ToList();
        return new(read, findings.Problems, findings.Warnings);
    }

    private static ReadFile Read(Content content, ReadOptions options, Findings findings)
    {
        var text = Decoding.Of(content, options, findings);
        var part = content.Name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            ? TomlFacts.Read(text, findings)
            : TableReader.Read(DelimitedRows.SheetOf(text, Path.GetFileNameWithoutExtension(content.Name)), options, findings);
        return new(content.Received, part.Understood, part.Facts, part.Closes);
    }
}
