namespace EventLedger.Formats.Input;

internal static class Layouts
{
    /// <summary>What a sheet holds. Some downloads hold two things, closes and dividends.</summary>
    public static IReadOnlyList<Layout> Of(Sheet sheet, DownloadInstrument instrument, Findings findings)
    {
        var mayBePrices = sheet.Named is null || sheet.Named == TableShape.Prices;
        if (mayBePrices && StackedPrices.LayoutOf(sheet, instrument, findings) is { } stacked)
            return [stacked];
        if (sheet.Header is { } header)
        {
            if (sheet.Named is null && header.Cells.Contains("level") && header.Cells.Contains("divisor"))
                throw new UnreadableException(
                    "It holds index levels, which are calculated and never imported",
                    "Check them with the compare command"
                );
            if ((EquitiesList.LayoutOf(sheet, header) ?? EcbSeries.LayoutOf(sheet, header)) is { } download)
                return [download];
            if (OwnTables.ShapeOf(sheet, header) is { } shape)
                return [OwnTables.LayoutOf(shape, sheet, header, findings)];
            if (mayBePrices && PriceHistory.LayoutsOf(sheet, header, instrument, findings) is { Count: > 0 } history)
                return history;
        }
        return
        [
            (mayBePrices ? BarePrices.LayoutOf(sheet) : null)
                ?? WideTables.LayoutOf(sheet, findings)
                ?? throw OwnTables.Unrecognised(sheet),
        ];
    }
}
