namespace EventLedger.Formats.Input;

/// <summary>What one sheet, or one TOML file, holds.</summary>
internal sealed record ReadPart(string Understood, IReadOnlyList<ReadFact> Facts, IReadOnlyList<DayOfCloses> Closes);

internal static class TableReader
{
    public static ReadPart Read(Sheet sheet, ReadOptions options, Findings findings)
    {
        var head = sheet.Head();
        var header = OwnTables.HeaderIn(head);
        if (header is null || OwnTables.ShapeOf(sheet, header) is not { } shape)
            throw OwnTables.Unrecognised(sheet, header);
        using var scan = new TableScan(sheet, OwnTables.LayoutOf(shape, sheet, head, header, findings), options, findings);
        var closes = shape == TableShape.Prices ? CloseReader.Read(scan) : [];
        var facts = shape == TableShape.Prices ? [] : Grouping.Join(shape.Kind, Facts(scan), findings);
        return new(scan.Finish(), facts, closes);
    }

    private static List<ReadFact> Facts(TableScan scan)
    {
        var facts = new List<ReadFact>();
        while (scan.MoveNext())
        {
            foreach (var group in scan.Layout.Groups)
            {
                var fact = FactRows.Read(scan.Layout.Shape.Kind, scan.Row.Start(group));
                if (scan.Accepts(fact.Problems()))
                    facts.Add(new(fact, scan.Row.Line));
            }
        }
        return facts;
    }
}
