namespace EventLedger.Formats.Input;

/// <summary>Rows that are already in memory.</summary>
internal sealed class ListedRows(IReadOnlyList<SheetRow> rows) : IRows
{
    private int at = -1;

    public int Line => rows[at].Line;
    public int Width => rows[at].Cells.Count;

    public ReadOnlySpan<char> this[int column] => rows[at][column].AsSpan().Trim();

    public bool MoveNext() => ++at < rows.Count;

    public decimal? NumberAt(int column) => rows[at].NumberAt(column);

    public void Dispose() { }
}
