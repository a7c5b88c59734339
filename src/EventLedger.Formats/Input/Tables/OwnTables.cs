namespace EventLedger.Formats.Input;

/// <summary>Recognises the ledger's own tables, which have a row for each fact.</summary>
internal static class OwnTables
{
    /// <summary>The row with most names of columns. What stands above it is taken for titles.</summary>
    public static HeadRow? HeaderIn(IReadOnlyList<HeadRow> head) =>
        head.Select(row => (Row: row, Known: row.Cells.Count(cell => Headers.IsKnown(cell))))
            .Where(candidate => candidate.Known > 0 && !candidate.Row.Cells.Any(cell => DateText.Read(cell).IsDate))
            .OrderByDescending(candidate => candidate.Known)
            .ThenByDescending(candidate => candidate.Row.Filled)
            .FirstOrDefault()
            .Row;

    public static TableShape? NamedBy(Sheet sheet) =>
        sheet.Names.Select(TableShape.Named).FirstOrDefault(shape => shape is not null);

    /// <summary>The table whose required columns are all there. A file's name settles a tie, and is never overruled.</summary>
    public static TableShape? ShapeOf(Sheet sheet, HeadRow header)
    {
        var named = NamedBy(sheet);
        var fitting = TableShape
            .All.Select(shape => (Shape: shape, At: Headers.Match(shape, header.Cells)))
            .Where(fit => !Missing(fit.Shape, fit.At).Any())
            .ToList();
        if (named is not null && !fitting.Exists(fit => fit.Shape == named))
            return null;
        var most = fitting.Select(fit => fit.At.Count).DefaultIfEmpty().Max();
        var best = fitting.Where(fit => fit.At.Count == most).Select(fit => fit.Shape).ToList();
        if (named is null ? best.Count <= 1 : best.Contains(named))
            return named ?? best.FirstOrDefault();
        var choices = string.Join(" or ", best.Prepend(named).OfType<TableShape>().Select(shape => shape.Name + ".csv"));
        throw new UnreadableException(
            $"It could be {choices}",
            "Name the file after what it holds, and keep one kind of fact to a file",
            header.Line
        );
    }

    public static Layout LayoutOf(TableShape shape, Sheet sheet, IReadOnlyList<HeadRow> head, HeadRow header, Findings findings)
    {
        var at = Headers.Match(shape, header.Cells);
        CheckOtherColumns(shape, header, at, findings);
        var dates = at.Where(field => shape.Column(field.Key).Type == CellType.Date).Select(field => field.Value);
        var firstDates = head.Where(row => row.Line > header.Line).SelectMany(row => dates.Select(column => row[column]));
        return new(shape, header, [new(at)], $"{shape.Name}, with {ColumnsInWords(header, at)}")
        {
            OwnForm =
                sheet.Separator == ','
                && at.All(field => Spelling.Fold(field.Key) == Spelling.Fold(header[field.Value]))
                && firstDates.All(cell => DateText.Iso(cell) is not null || !DateText.Read(cell).IsDate),
            OtherNumbers = [.. header.Cells.Index().Where(cell => Headers.IsOtherPrice(cell.Item)).Select(cell => cell.Index)],
        };
    }

    public static string ColumnsInWords(HeadRow header, IReadOnlyDictionary<string, int> at) =>
        string.Join(
            ", ",
            at.OrderBy(field => field.Value)
                .Select(field => header[field.Value] == field.Key ? field.Key : $"'{header[field.Value]}' as {field.Key}")
        );

    /// <summary>Says what the nearest table lacks.</summary>
    public static UnreadableException Unrecognised(Sheet sheet, HeadRow? header)
    {
        var cells = header?.Cells ?? [];
        var nearest = NamedBy(sheet)
            ?? TableShape
                .All.Where(shape => Headers.Match(shape, cells).Count >= 2)
                .MaxBy(shape => 2 * Headers.Match(shape, cells).Count - Missing(shape, Headers.Match(shape, cells)).Count());
        if (nearest is null || header is null)
            return new(
                "It has no header row that shows what it holds",
                nearest is null
                    ? $"Give it the columns of one of these tables: {string.Join(", ", TableShape.All.Select(shape => shape.Name))}"
                    : $"Start it with the row {nearest.Header}"
            );
        var at = Headers.Match(nearest, cells);
        var missing = Missing(nearest, at).ToList();
        var slips = cells
            .Where((_, column) => !at.ContainsValue(column))
            .Select(cell => Spelling.Nearest(cell, missing) is { } meant ? $" ('{cell}' may be a slip for {meant})" : null);
        return new(
            $"As a table of {nearest.Name} it lacks {(missing.Count == 1 ? "the column" : "the columns")} {string.Join(", ", missing)}",
            $"Give it the columns {nearest.Header}{slips.FirstOrDefault(slip => slip is not null)}",
            header.Line
        );
    }

    private static IEnumerable<string> Missing(TableShape shape, Dictionary<string, int> at) =>
        shape.Columns.Where(column => column.Required && !at.ContainsKey(column.Name)).Select(column => column.Name);

    private static void CheckOtherColumns(TableShape shape, HeadRow header, Dictionary<string, int> at, Findings findings)
    {
        var absent = shape.Columns.Select(column => column.Name).Where(name => !at.ContainsKey(name)).ToList();
        var used = at.Values.Select(column => Spelling.Fold(header[column])).ToList();
        var unread = new List<string>();
        foreach (var cell in header.Cells.Where((cell, column) => cell.Length > 0 && !at.ContainsValue(column)))
        {
            if (used.Contains(Spelling.Fold(cell)))
                findings.Add(new("It is there twice", "Keep the one that is meant", "column", cell), header.Line);
            else if (!Headers.IsKnown(cell) && Spelling.Nearest(cell, absent) is { } meant)
                findings.Add(
                    new(
                        $"It looks like a slip for {meant}",
                        $"Call it {meant}, or something else if it is not to be read",
                        "column",
                        cell
                    ),
                    header.Line
                );
            else
                unread.Add($"'{cell}'");
        }
        if (unread.Count > 0)
            findings.Warn(
                $"Not read, as {shape.Name} has no such column: {string.Join(", ", unread.Take(20))}{(unread.Count > 20 ? " and more" : "")}"
            );
    }
}
