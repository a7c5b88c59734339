namespace EventLedger.Application;

/// <summary>The open, high and low of the days that had ticks.</summary>
internal sealed class DayRanges(Ledger ledger)
{
    private readonly IntradayHistory history = new(ledger.Log, ledger.History);
    private (LocalDate Day, IReadOnlyDictionary<string, DayRange> Ranges)? last;
    private Tape? tape;

    /// <summary>Before a family closes a day: records the last prices of its indices that close on their last pre-opening level.</summary>
    public void RecordPreOpeningCloses(FamilyState state, LocalDate day)
    {
        var facts = ledger.Facts;
        if (!facts.Intraday.Has(day))
            return;

        // Few days need the prices, which take long to read. One that was withdrawn is not recorded again.
        tape = tape?.Day == day ? tape : history.Fold(day, withPrices: false);
        var unopened = state
            .Indices.Select(index => tape.PreOpeningCloseOf(facts, index.Code)?.Key())
            .OfType<FactKey>()
            .Where(key => facts.Find(key) is null && facts.Superseded(key).Count == 0)
            .ToList();
        if (unopened.Count > 0 && history.Fold(day, withPrices: true) is var priced)
            unopened.ForEach(key =>
                ledger.Stage(FactEvents.Of([priced.PreOpeningCloseOf(facts, key.Subject)!]), FamilyCloser.ByRuleBook)
            );
    }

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
        var ranges = (tape?.Day == day ? tape : history.Fold(day, withPrices: false)).RangesOf(indices, families.Keys);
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
                    ledger.Facts.Find(new(FactKind.PreOpeningClose, index.Code, day)) is not null
                        ? $" It closes on its last pre-opening level ({Clauses.Bel("3.2")}), not on the recorded closes. If the feed was at fault, use 'withdraw pre-opening-close {index.Code} --date {day.Iso()}', and restate."
                    : close == range.Last ? ""
                    : $" Its last level was {range.Last.Plain()}, but the recorded closes give {close.Value.Plain()}, which is published. Check them against the last trades."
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
