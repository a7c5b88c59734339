namespace EventLedger.Application;

/// <summary>A row of one of a pack's CSV files.</summary>
/// <param name="Number">Counted from 1, after the header.</param>
internal sealed record SheetRow(PackSheet Sheet, int Number, object?[] Cells)
{
    public object? this[string column] => Sheet.Columns.IndexOf(column) is >= 0 and var at ? Cells[at] : null;
}

/// <summary>One of a pack's CSV files. Its rows are made each time that they are read, because there may be millions.</summary>
internal sealed record PackSheet(string File, List<string> Columns, IEnumerable<object?[]> Cells)
{
    public IEnumerable<SheetRow> Rows => Cells.Select((cells, before) => new SheetRow(this, before + 1, cells));
}
