namespace EventLedger.Formats.Input;

/// <summary>Turns files into facts. What needs the ledger, such as an unknown instrument or a conflict, is not judged here.</summary>
public static class DeliveryReader
{
    /// <summary>Each table of a workbook or zip file that holds several is a file of its own, named as in book.xlsx/prices.</summary>
    public static Delivery Read(IReadOnlyList<InputFile> files, ReadOptions options)
    {
        var findings = new Findings();
        var read = new List<ReadFile>();
        foreach (var file in files)
        {
            if (findings.Reading(file.Name, () => new Content(file)) is not { } content)
                continue;
            var sources = findings.Reading(file.Name, () => Sources.Of(content, options, findings)) ?? [];
            foreach (var source in sources)
            {
                var alone = files.Count == 1 && sources.Count == 1;
                if (findings.Reading(file.Name + source.Part, () => Read(source, options, alone, findings)) is not { } part)
                    continue;
                var received = content.Received with { Name = content.Received.Name + source.Part };
                read.Add(
                    new(received, part.Understood, part.Facts, part.Closes)
                    {
                        Path = file.Name + source.Part,
                        Listed = part.Listed,
                        Messages = part.Messages,
                    }
                );
            }
        }
        return new(read, findings.Problems, findings.Warnings);
    }

    private static ReadPart Read(Source source, ReadOptions options, bool alone, Findings findings) =>
        source.Sheet is { } sheet ? TableReader.Read(sheet, options, alone, findings)
        : source.Messages is { } messages ? MessageFiles.Read(messages)
        : TomlFacts.Read(source.Toml!, findings);
}
