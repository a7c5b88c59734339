namespace EventLedger.Formats.Input;

/// <summary>Recognises the ledger's own tables, which have a row for each fact.</summary>
internal static class OwnTables
{
    private const int UnreadShown = 20;

    /// <summary>The table whose required columns are all there. A file's name settles a tie, and is never overruled.</summary>
    public static TableShape? ShapeOf(Sheet sheet, SheetRow header)
    {
        var fits = TableShape
            .All.Select(shape => (Shape: shape, At: Headers.Match(shape, header.Cells)))
            .Select(fit => (fit.Shape, Found: fit.At.Count, Missing: fit.Shape.Missing(fit.At).Count()))
            .ToList();
        var named = sheet.Named;
        if (named is not null && fits.Exists(fit => fit.Shape == named && fit.Missing > 0))
            return null;
        var most = fits.Where(fit => fit.Missing == 0).Select(fit => fit.Found).DefaultIfEmpty().Max();
        // Actions that lack their ids must not pass for prices. Real price files often have most columns of instruments.
        if (named is null && fits.Exists(fit => fit.Missing == 1 && fit.Found > most && fit.Shape != TableShape.Instruments))
            return null;
        var best = fits.Where(fit => fit.Missing == 0 && fit.Found == most).Select(fit => fit.Shape).ToList();
        if (named is null ? best.Count <= 1 : best.Contains(named))
            return named ?? best.FirstOrDefault();
        var choices = string.Join(" or ", best.Prepend(named).OfType<TableShape>().Select(shape => shape.Name + ".csv"));
        throw new UnreadableException(
            $"It could be {choices}",
            "Name the file after what it holds, and keep one kind of fact to a file",
            header.Line
        );
    }

    public static Layout LayoutOf(TableShape shape, Sheet sheet, SheetRow header, Findings findings)
    {
        var at = Headers.Match(shape, header.Cells);
        var unread = Unread(shape, header, at, findings);
        if (unread.Count > 0)
            findings.Warn(
                $"Not read, as they are not columns of {shape.Name}: {string.Join(", ", unread.Take(UnreadShown).Select(name => $"'{name}'"))}"
                    + (unread.Count > UnreadShown ? " and more" : "")
            );
        return Described(shape, sheet, header, at, findings);
    }

    /// <summary>The layout with those columns, after a check that no data stands above the header.</summary>
    public static Layout Described(TableShape shape, Sheet sheet, SheetRow header, Dictionary<string, int> at, Findings findings)
    {
        var dates = at.Where(field => shape.Column(field.Key).Type == CellType.Date).Select(field => field.Value).ToList();
        var required = at.Where(field => shape.Column(field.Key).Required).Select(field => field.Value).ToList();
        foreach (
            var row in sheet.Above(header).Where(row => required.Count > 1 && required.TrueForAll(column => IsData(row, column)))
        )
            findings.Add(new("It looks like data, but stands above the header", "Move the header above it"), row.Line);

        var perCent = at.Keys.Where(name =>
            shape.Column(name).Type == CellType.Fraction && InPerCent(sheet, header, at[name], findings)
        );
        return new(shape, header, [new(at) { PerCent = [.. perCent] }], $"{shape.Name}, with {Layout.Spelt(header, at)}")
        {
            OwnForm =
                sheet.Separator == ','
                && at.All(field => Spelling.Fold(field.Key) == Spelling.Fold(header[field.Value]))
                && sheet
                    .Below(header)
                    .All(row => dates.TrueForAll(column => DateText.Iso(row[column]) is not null || !row.HasDateAt(column))),
            OtherNumbers = [.. header.Places(cell => Headers.IsOtherPrice(cell) || Headers.IsAdjustedClose(cell))],
        };

        bool IsData(SheetRow row, int column) => dates.Contains(column) ? row.HasDateAt(column) : row[column].Length > 0;
    }

    /// <summary>The headers that are not read. One that is there twice, or looks misspelt, is a problem.</summary>
    public static List<string> Unread(TableShape shape, SheetRow header, Dictionary<string, int> at, Findings findings)
    {
        var absent = shape.Columns.Select(column => column.Name).Where(name => !at.ContainsKey(name)).ToList();
        var used = at.Values.Select(column => Spelling.Fold(header[column])).ToList();
        var unread = new List<string>();
        foreach (var cell in header.Cells.Where((cell, column) => cell.Length > 0 && !at.ContainsValue(column)))
        {
            if (used.Contains(Spelling.Fold(cell)) && !cell.Contains('%', StringComparison.Ordinal))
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
                unread.Add(cell);
        }
        return unread;
    }

    /// <summary>Says what the nearest table lacks.</summary>
    public static UnreadableException Unrecognised(Sheet sheet)
    {
        var cells = sheet.Header?.Cells ?? [];
        var nearest = sheet.Named
            ?? TableShape
                .All.Select(shape => (Shape: shape, At: Headers.Match(shape, cells)))
                .Where(fit => fit.At.Count >= 2 && fit.Shape.Missing(fit.At).Any())
                .OrderByDescending(fit => 2 * fit.At.Count - fit.Shape.Missing(fit.At).Count())
                .FirstOrDefault()
                .Shape;
        if (nearest is null || sheet.Header is null)
            return new(
                "It has no header row that shows what it holds",
                nearest is null
                    ? $"Give it the columns of one of these tables: {string.Join(", ", TableShape.All.Select(shape => shape.Name))}"
                    : $"Start it with the row {nearest.Header}"
            );
        var at = Headers.Match(nearest, cells);
        var missing = nearest.Missing(at).ToList();
        var slip = cells
            .Where((_, column) => !at.ContainsValue(column))
            .FirstOrDefault(cell => Spelling.Nearest(cell, missing) is not null);
        return new(
            $"As a table of {nearest.Name} it lacks {(missing.Count == 1 ? "the column" : "the columns")} {string.Join(", ", missing)}",
            slip is null
                ? $"Give it the columns {nearest.Header}"
                    + (nearest == TableShape.Prices ? "; or dates first, then a column of numbers for each instrument" : "")
                : $"Rename '{slip}', if it is meant for {Spelling.Nearest(slip, missing)}",
            sheet.Header.Line
        );
    }

    /// <summary>Under "Stake %", 45 is 45%. But 0.45 could be meant either way, unless a larger number stands beside it.</summary>
    private static bool InPerCent(Sheet sheet, SheetRow header, int column, Findings findings)
    {
        if (!header[column].Contains('%', StringComparison.Ordinal))
            return false;
        var bare = sheet.Below(header).Select(row => row[column]).Where(cell => NumberText.LooksLikeOne(cell)).ToList();
        if (bare.Count > 0 && !bare.Exists(cell => NumberText.TryPlain(cell.Replace(',', '.'), '.', out var value) && value > 1))
            findings.Add(
                new(
                    "The header says per cent, but the numbers look like fractions",
                    "Take the % out of the header, or add it to each number",
                    "column",
                    header[column]
                ),
                header.Line
            );
        return true;
    }
}
