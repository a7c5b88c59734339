namespace EventLedger.Application;

/// <summary>The open, high and low of the days that had ticks.</summary>
internal sealed class DayRanges(Ledger ledger)
{
    private readonly IntradayHistory history = new(ledger.Log, ledger.History);
    private (LocalDate Day, IReadOnlyDictionary<string, DayRange> Ranges)? last;

    /// <summary>Records the ranges of the families that have just closed a day.</summary>
    /// <returns>Warnings.</returns>
    public IEnumerable<string> Record(LocalDate day, IReadOnlyDictionary<string, (int Days, ClosedDay Last)> closed)
    {
        if (!ledger.Facts.Intraday.Has(day))
            return [];
        var families = closed
            .Where(family => family.Value.Last.Day == day)
            .ToDictionary(family => family.Key, family => family.Value.Last);
        var indices = ledger.Facts.Indices;
        var ranges = history.Fold(day, withPrices: false).RangesOf(indices, families.Keys);
        if (ranges.Count > 0)
            ledger.Stage(new IntradayEnded(day, ranges));
        return
        [
            .. from range in ranges
            let index = indices[range.Index]
            let close = families[index.Family].Level(index.Code)?.Level.ToPlaces(index.Decimals)
            where range.Open is null && index.Kind != IndexKind.Dividend && close is not null
            select $"{index.Code} never opened on {day.Iso()}, so it has no opening level."
                + (
                    close == range.Last
                        ? ""
                        : $" By its rule book it closes on its last level, {range.Last.Plain()}, but the recorded closes give {close.Value.Plain()}, which is published. Check them against the last trades."
                ),
        ];
    }

    /// <summary>A table of closes with three more columns, if any of its days had ticks. The close counts towards the high and the low.</summary>
    public Table Widen(Table closes) =>
        ledger.Facts.Intraday.Starts.Count == 0
        || !closes.Rows.Any(row => ledger.Facts.Intraday.Ends((LocalDate)row[0]!).Count > 0)
            ? closes
            : closes with
            {
                Columns = [.. closes.Columns, "open", "high", "low"],
                Rows =
                [
                    .. closes.Rows.Select(row =>
                        (object?[])[.. row, .. Of((LocalDate)row[0]!, (string)row[1]!, (decimal)row[2]!)]
                    ),
                ],
            };

    private object?[] Of(LocalDate day, string code, decimal level)
    {
        last = last?.Day == day ? last : (day, history.Ranges(day));
        if (last!.Value.Ranges.GetValueOrDefault(code) is not { Open: not null } range)
            return [null, null, null];
        var close = level.ToPlaces(ledger.Facts.Indices[code].Decimals);
        return [range.Open, Math.Max(range.High!.Value, close), Math.Min(range.Low!.Value, close)];
    }
}
