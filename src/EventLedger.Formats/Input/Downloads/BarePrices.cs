namespace EventLedger.Formats.Input;

/// <summary>ABC Bourse's rows, which have no header: instrument, date, open, high, low, close and volume.</summary>
internal static class BarePrices
{
    private static readonly SheetRow Header = new(0, ["instrument", "date", "open", "high", "low", "close", "volume"]);

    public static Layout? LayoutOf(Sheet sheet)
    {
        // Most rows must fit, not all: a bad row is then reported as that, and not as an unknown kind of file.
        if (2 * sheet.Head.Count(Fits) <= sheet.Head.Count)
            return null;
        var titles = sheet.Head.TakeWhile(row => row.Filled == 1 && !row.HasDateAt(1)).Select(row => row.Line);
        return new(
            TableShape.Prices,
            Header with
            {
                Line = titles.LastOrDefault(),
            },
            [new(Headers.Match(TableShape.Prices, Header.Cells))],
            $"prices without a header, in ABC Bourse's order: {string.Join(", ", Header.Cells)}"
        )
        {
            UsualDates = DateOrder.DayFirst,
            OtherNumbers = [2, 3, 4],
        };
    }

    /// <summary>Nothing names the columns, so the open and the close must lie between the high and the low.</summary>
    private static bool Fits(SheetRow row) =>
        row.Cells.Count == Header.Cells.Count
        && row.HasDateAt(1)
        && ".,".Any(mark =>
            row.Cells.Skip(2).Select(cell => NumberOf(cell, mark)).ToList() is [{ } open, { } high, { } low, { } close, not null]
            && low <= Math.Min(open, close)
            && Math.Max(open, close) <= high
        );

    private static decimal? NumberOf(string cell, char mark) =>
        NumberText.Read(cell, mark, grouped: true, 0, out var value) == NumberFault.None ? value : null;
}
