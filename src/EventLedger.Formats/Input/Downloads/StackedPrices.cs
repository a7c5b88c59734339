namespace EventLedger.Formats.Input;

/// <summary>yfinance's two rows of headers, in either order: one says Close or Volume, the other gives the ticker.</summary>
internal static class StackedPrices
{
    public static Layout? LayoutOf(Sheet sheet, DownloadInstrument instrument, Findings findings)
    {
        var heading = WideTables.Heading(sheet);
        var labelled = heading is [.., var label] && WideTables.IsDateLabel(label);
        if (
            heading.SkipLast(labelled ? 1 : 0).ToList() is not [.., var upper, var lower]
            || upper.Cells.Count != lower.Cells.Count
        )
            return null;
        var (fields, tickers) = IsFields(upper) ? (upper, lower) : (lower, upper);
        if (!IsFields(fields) || !(labelled || Headers.IsNameOf("ticker", tickers[0])) || tickers.Cells.Skip(1).Contains(""))
            return null;

        var groups = Enumerable
            .Range(1, fields.Cells.Count - 1)
            .GroupBy(at => tickers[at])
            .Select(columns => GroupOf(fields, [.. columns]).With("instrument", columns.Key))
            .ToList();
        var about = Words.Counted(groups.Count, "ticker");
        if (groups is [var only] && instrument.Of(sheet, only.Given["instrument"], findings) is var (id, source))
            (groups, about) = ([only.With("instrument", id)], $"instrument {id}, {source}");
        if (!fields.Places(Headers.IsAdjustedClose).Any())
            findings.Warn(PriceHistory.MayBeAdjusted);
        return new(
            TableShape.Prices,
            fields with
            {
                Line = heading[^1].Line,
            },
            groups,
            $"prices, with each ticker's Close and Volume; {about}"
        )
        {
            HasGaps = true,
            OwnForm = sheet.Separator == ',' && sheet.Below(heading[^1]).All(row => DateText.Iso(row[0]) is not null),
            OtherNumbers = [.. fields.Places(Headers.IsOtherPrice)],
        };
    }

    private static bool IsFields(SheetRow row) =>
        row.Cells.Skip(1).Any(cell => Spelling.Fold(cell) == "close" || Headers.IsAdjustedClose(cell));

    private static ColumnGroup GroupOf(SheetRow fields, List<int> columns)
    {
        var found = Headers.Match(TableShape.Prices, columns.ConvertAll(at => fields[at]));
        if (!found.ContainsKey("close"))
            throw PriceHistory.OnlyAdjusted(fields);
        var at = found
            .Where(field => field.Key is "close" or "volume")
            .ToDictionary(field => field.Key, field => columns[field.Value]);
        at["date"] = 0;
        return new(at);
    }
}
