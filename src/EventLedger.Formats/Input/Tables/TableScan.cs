namespace EventLedger.Formats.Input;

/// <summary>One pass over the data rows of a sheet, with the conventions that hold for all of it.</summary>
internal sealed class TableScan : IDisposable
{
    private readonly Sheet sheet;
    private readonly Findings findings;
    private readonly int[] unnamed;
    private readonly int width;
    private readonly string firstHeader;
    private int dataRows;
    private int shortRows;
    private int lastShort;
    private int gaps;
    private int firstGap;

    public TableScan(Sheet sheet, Layout layout, ReadOptions options, Findings findings)
    {
        (this.sheet, Layout, this.findings) = (sheet, layout, findings);
        Dates = new(
            options.Dates,
            AllCells(type => type == CellType.Date).Select(cell => (cell.Text, cell.Line)),
            layout.UsualDates
        );
        Numbers = new(options.Numbers, AllCells(type => type >= CellType.Number)) { OwnForm = layout.OwnForm };
        var read = layout.Groups.SelectMany(group => group.At.Values).ToHashSet();
        // Before the first header there may be row numbers, as pandas writes them.
        unnamed = [.. Enumerable.Range(0, layout.Header.Cells.Count).SkipWhile(IsUnnamed).Where(IsUnnamed)];
        (width, firstHeader) = (layout.Header.Cells.Count, layout.Header[0]);
        Cells = sheet.Open();
        Row = new(Cells, layout.Shape, Dates, Numbers);

        bool IsUnnamed(int at) => layout.Header[at].Length == 0 && !read.Contains(at);
    }

    public Layout Layout { get; }
    public IRows Cells { get; }
    public Row Row { get; }
    public DateConvention Dates { get; }
    public NumberConvention Numbers { get; }

    /// <summary>Passes over blank rows, comments and repeats of the header, and refuses rows with cells under no header.</summary>
    public bool MoveNext()
    {
        while (Cells.MoveNext())
        {
            if (Cells.Line <= Layout.Header.Line || IsNotData())
                continue;
            if (Misfit() is { } problem)
            {
                findings.Add(problem, Cells.Line);
                continue;
            }
            (shortRows, lastShort) = Cells.Width < width ? (shortRows + 1, Cells.Line) : (shortRows, 0);
            dataRows++;
            return true;
        }
        return false;
    }

    /// <summary>Whether the row says that there is no value that day. Such rows are counted for a warning.</summary>
    public bool IsGap(ReadOnlySpan<char> value)
    {
        if (!Spelling.IsNoValue(value, inText: false) || (value.IsEmpty && !Layout.HasGaps))
            return false;
        firstGap = gaps++ == 0 ? Cells.Line : firstGap;
        return true;
    }

    /// <summary>Notes the row's problems and the fact's, and tells whether there were none.</summary>
    public bool Accepts(IEnumerable<Problem> ofFact)
    {
        var problems = Row.ProblemsWith(ofFact);
        foreach (var problem in problems)
            findings.Add(problem, Cells.Line);
        return problems.Count == 0;
    }

    /// <summary>Gives the warnings that concern the whole table, and says what was understood.</summary>
    public string Finish()
    {
        // A download that breaks off can leave 12 of a close of 12.34.
        if (
            Layout.Shape.Kind is FactKind.Close or FactKind.Rate or FactKind.Composition
            && sheet.Separator is not null
            && lastShort > 0
            && shortRows == 1
            && dataRows > 1
        )
            findings.Add(
                new(
                    "The last row has fewer cells than the others, as if the file were cut short",
                    "Fetch it again, or complete the row"
                ),
                lastShort
            );
        if (dataRows == 0)
            findings.Warn("It has a header, but no rows");
        // In a wide table, gaps are what every column has before and after its life.
        var passedOver =
            gaps == 0 ? null : $"{Words.Counted(gaps, "entry", "entries")} with no value, the first on line {firstGap.Plain()}";
        if (passedOver is not null && Layout.Groups.Count == 1)
            findings.Warn($"Passed over {passedOver}");
        if (Numbers.RoundedVolumes)
            findings.Warn("Its volumes are rounded, as in 68.5M, so a velocity calculated from them is not exact");
        return string.Join(
            "; ",
            new[] { sheet.Format, Layout.InWords, Dates.InWords, Numbers.InWords, passedOver }.OfType<string>()
        );
    }

    public void Dispose() => Cells.Dispose();

    private bool IsNotData()
    {
        var first = Cells[0];
        if (first.SequenceEqual(firstHeader) && RepeatsHeader())
            return true;
        return first is [] or ['#', ..] && (first is ['#', ' ', ..] || IsBlankFrom(1));
    }

    private bool RepeatsHeader() => Enumerable.Range(1, width - 1).All(at => Cells[at].SequenceEqual(Layout.Header[at]));

    private bool IsBlankFrom(int column)
    {
        while (column < Cells.Width && Cells[column].IsEmpty)
            column++;
        return column >= Cells.Width;
    }

    private Problem? Misfit()
    {
        // A download may end with a note such as "Source: …", which then counts as an entry with no value.
        if (IsBlankFrom(1) && !(Layout.HasGaps && (DateText.Read(Cells[0]).IsDate || !char.IsAsciiDigit(Cells[0][0]))))
            return new(
                "It stands alone, and is not a row of the table",
                "Remove it, or start it with # and a space",
                Value: Cells[0].ToString()
            );
        foreach (var at in unnamed)
        {
            if (!Cells[at].IsEmpty)
                return UnderNoHeader(at);
        }
        for (var at = width; at < Cells.Width; at++)
        {
            if (!Cells[at].IsEmpty)
                return UnderNoHeader(at);
        }
        return null;
    }

    private Problem UnderNoHeader(int column) =>
        new(
            "It stands under no header",
            sheet.Separator == ','
                ? "Put quotes around a name or number that holds a comma"
                : "Remove it, or give its column a name",
            $"cell {(column + 1).Plain()}",
            Cells[column].ToString()
        );

    private IEnumerable<(string Text, CellType Type, int Line)> AllCells(Func<CellType, bool> wanted)
    {
        var columns = Layout.Typed().Where(column => wanted(column.Type)).ToList();
        using var rows = sheet.Open();
        while (rows.MoveNext())
        {
            foreach (var (at, type) in columns)
            {
                if (rows.Line > Layout.Header.Line && !rows[at].IsEmpty && rows.NumberAt(at) is null)
                    yield return (rows[at].ToString(), type, rows.Line);
            }
        }
    }
}
