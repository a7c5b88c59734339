namespace EventLedger.Formats.Input;

/// <summary>Rows of cells, read forward. A cell is trimmed, and is valid until the next row.</summary>
internal interface IRows : IDisposable
{
    /// <summary>The line on which the row starts.</summary>
    int Line { get; }
    int Width { get; }

    /// <summary>Empty past the end of the row.</summary>
    ReadOnlySpan<char> this[int column] { get; }

    bool MoveNext();

    /// <summary>The value of a cell that holds a number and not text. Only workbooks have such cells.</summary>
    decimal? NumberAt(int column);
}

/// <summary>A row kept in memory, without the blank cells at its end.</summary>
internal sealed record SheetRow(int Line, IReadOnlyList<string> Cells, IReadOnlyList<decimal?>? Numbers = null)
{
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public bool HasDateAt(int column) => DateText.Read(this[column]).IsDate;

    public decimal? NumberAt(int column) => column < Numbers?.Count ? Numbers[column] : null;

    public IEnumerable<int> Places(Func<string, bool> test) =>
        Cells.Index().Where(cell => test(cell.Item)).Select(cell => cell.Index);
}

/// <summary>A table that can be read from the top more than once: a text file, or one sheet of a workbook.</summary>
/// <param name="Names">What may tell its kind and its instrument: a sheet's name, then the file's without its ending.</param>
/// <param name="Format">In words.</param>
internal sealed record Sheet(IReadOnlyList<string> Names, string Format, Func<IRows> Open, char? Separator = null)
{
    /// <summary>The first rows that are not blank.</summary>
    public IReadOnlyList<SheetRow> Head => field ??= ReadHead();

    /// <summary>The row with most names of columns, if any has one. What stands above it is taken for titles.</summary>
    public SheetRow? Header =>
        field ??= Head.Select(row => (Row: row, Known: row.Cells.Count(cell => Headers.IsKnown(cell))))
            .Where(candidate => candidate.Known > 0 && !candidate.Row.Cells.Any(cell => DateText.Read(cell).IsDate))
            .OrderByDescending(candidate => candidate.Known)
            .ThenByDescending(candidate => candidate.Row.Filled)
            .FirstOrDefault()
            .Row;

    /// <summary>The table that its name stands for.</summary>
    public TableShape? Named => Names.Select(TableShape.Named).FirstOrDefault(shape => shape is not null);

    public IEnumerable<SheetRow> Above(SheetRow row) => Head.Where(other => other.Line < row.Line);

    public IEnumerable<SheetRow> Below(SheetRow row) => Head.Where(other => other.Line > row.Line);

    private List<SheetRow> ReadHead()
    {
        using var rows = Open();
        var head = new List<SheetRow>();
        while (head.Count < Limits.HeadRows && rows.MoveNext())
        {
            var width = rows.Width;
            while (width > 0 && rows[width - 1].IsEmpty)
                width--;
            if (width > 0)
                head.Add(new(rows.Line, [.. Enumerable.Range(0, width).Select(at => rows[at].ToString())]));
        }
        return head.Count > 0 ? head : throw new UnreadableException("It is empty", "Remove it, or fetch it again");
    }
}
