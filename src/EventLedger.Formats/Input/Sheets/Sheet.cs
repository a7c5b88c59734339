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
    decimal? NumberAt(int column) => null;
}

/// <summary>One of the first rows of a sheet, without the blank cells at its end.</summary>
internal sealed record HeadRow(int Line, IReadOnlyList<string> Cells)
{
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The first rows that are not blank.</summary>
    public static List<HeadRow> Read(IRows rows)
    {
        var head = new List<HeadRow>();
        while (head.Count < Limits.HeadRows && rows.MoveNext())
        {
            var width = rows.Width;
            while (width > 0 && rows[width - 1].IsEmpty)
                width--;
            if (width > 0)
                head.Add(new(rows.Line, [.. Enumerable.Range(0, width).Select(at => rows[at].ToString())]));
        }
        return head;
    }
}

/// <summary>A table that can be read from the top more than once: a text file, or one sheet of a workbook.</summary>
/// <param name="Names">What may tell its kind and its instrument: a sheet's name, then the file's without its ending.</param>
/// <param name="Format">In words.</param>
internal sealed record Sheet(IReadOnlyList<string> Names, string Format, Func<IRows> Open, char? Separator = null)
{
    public List<HeadRow> Head()
    {
        using var rows = Open();
        return HeadRow.Read(rows) is { Count: > 0 } head
            ? head
            : throw new UnreadableException("It is empty", "Remove it, or fetch it again");
    }
}
