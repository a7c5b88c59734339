namespace EventLedger.Formats.Input;

/// <summary>What one file may still unfold into. A zip and the workbooks in it share one allowance.</summary>
internal sealed class Allowance
{
    public const string SaveAsCsv = "Save it as CSV";

    private long bytes = Limits.UnzippedBytes;
    private long cells = Limits.WorkbookCells;
    private long text = Limits.WorkbookText;

    public void TakeBytes(long count)
    {
        if (!Take(ref bytes, count))
            throw new UnreadableException(
                $"Unpacked, it is larger than {Limits.InWords(Limits.UnzippedBytes)}",
                "Unpack it, or save it as CSV, and import that"
            );
    }

    public void TakeCells(long count)
    {
        if (!Take(ref cells, count))
            throw new UnreadableException($"It has more than {Limits.WorkbookCells.Plain()} cells", SaveAsCsv);
    }

    public void TakeText(long count)
    {
        if (!Take(ref text, count))
            throw new UnreadableException(
                $"Its cells hold more than {Limits.WorkbookText.Plain()} characters, with a text counted for each use and style",
                SaveAsCsv
            );
    }

    private static bool Take(ref long left, long count) => count >= 0 && (left -= count) >= 0;
}
