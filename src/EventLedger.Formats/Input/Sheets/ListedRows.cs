namespace EventLedger.Formats.Input;

/// <summary>Rows that are already in memory.</summary>
internal sealed class ListedRows(IReadOnlyList<HeadRow> rows) : IRows
{
    private int at = -1;

    public int Line => rows[at].Line;
    public int Width => rows[at].Cells.Count;

    public ReadOnlySpan<char> this[int column] => rows[at][column].AsSpan().Trim();

    public bool MoveNext() => ++at < rows.Count;

    public void Dispose() { }
}
