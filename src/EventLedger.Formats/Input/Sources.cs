namespace EventLedger.Formats.Input;

/// <summary>One thing to read: a table, a TOML file or messages. A zip file or a workbook can hold several.</summary>
/// <param name="Part">Its name inside the file; blank if it is the whole file.</param>
internal sealed record Source(string Part, Sheet? Sheet, Decoding? Toml = null, Decoding? Messages = null);

/// <summary>Tells a file's format by its bytes, because files are often given the wrong ending.</summary>
internal static class Sources
{
    public static List<Source> Of(Content content, ReadOptions options, Findings findings)
    {
        var sources = Of(content, options, findings, inZip: false, new());
        return sources.Count switch
        {
            0 => throw new UnreadableException("It holds no data", "Remove it, or fetch it again"),
            1 => [sources[0] with { Part = "" }],
            _ => sources,
        };
    }

    private static List<Source> Of(Content content, ReadOptions options, Findings findings, bool inZip, Allowance allowance)
    {
        if (content.Start.Span is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new UnreadableException(
                "It is an old .xls workbook, or one with a password",
                "Save it as .xlsx without a password, or as CSV"
            );
        if (content.Start.Span is [0x1F, 0x8B, ..])
            throw new UnreadableException("It is packed with gzip", "Unpack it first");
        if (!Archive.IsZip(content))
            return [TextOf(content, Decoding.Of(content, options, findings))];

        var parts = Archive.Unpack(content, allowance);
        if (Workbook.IsOne(parts))
            return
            [
                .. WithoutNotes(Workbook.Sheets(content, parts, allowance, findings), findings)
                    .Select(sheet => new Source("/" + sheet.Names[0], sheet)),
            ];
        if (parts.Exists(part => part.Name is "mimetype" or "[Content_Types].xml"))
            throw new UnreadableException("It is an office document, but not an .xlsx workbook", "Save it as .xlsx or as CSV");
        if (inZip)
            throw new UnreadableException("It holds another zip file", "Unpack it first");

        var sources = new List<Source>();
        foreach (var (name, bytes) in parts.Where(part => IsData(part.Name)).OrderBy(part => part.Name, StringComparer.Ordinal))
        {
            var inner = Of(
                new Content(new(name, bytes.Length, () => new MemoryStream(bytes))),
                options,
                findings,
                inZip: true,
                allowance
            );
            sources.AddRange(inner.Select(source => source with { Part = $"/{name}{source.Part}" }));
        }
        return sources;
    }

    private static bool IsData(string entry) => InputFiles.IsData(entry) && !entry.Split('/').Any(InputFiles.IsHidden);

    private static Source TextOf(Content content, Decoding text) =>
        content.Name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? new("", null, text)
        : MessageFiles.IsOne(text) ? new("", null, Messages: text)
        : EcbXml.IsXml(content, text) ? new("", EcbXml.SheetOf(content, text))
        : new("", DelimitedRows.SheetOf(text, content.Stem));

    /// <summary>Beside other sheets, one that has no table of three columns and no dated row holds notes.</summary>
    private static List<Sheet> WithoutNotes(List<Sheet> sheets, Findings findings)
    {
        var notes = sheets.FindAll(sheet =>
            TableShape.Named(sheet.Names[0]) is null
            && !(sheet.Header?.Cells.Count(cell => Headers.IsKnown(cell)) >= 2)
            && !sheet.Head.Any(row => row.Filled > 2 || (row.Filled == 2 && row.HasDateAt(0)))
        );
        if (notes.Count == sheets.Count)
            return sheets;
        foreach (var sheet in notes)
            findings.Warn($"The sheet '{sheet.Names[0]}' holds no table, and is not read");
        return sheets.FindAll(sheet => !notes.Contains(sheet));
    }
}
