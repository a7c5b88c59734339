namespace EventLedger.Formats.Input;

/// <summary>What one sheet, or one TOML file, holds.</summary>
internal sealed record ReadPart(string Understood, IReadOnlyList<ReadFact> Facts, IReadOnlyList<DayOfCloses> Closes)
{
    public IReadOnlyList<ReadFact> Listed { get; init; } = [];
    public IReadOnlyList<ReadMessage> Messages { get; init; } = [];
}

internal static class TableReader
{
    public static ReadPart Read(Sheet sheet, ReadOptions options, bool alone, Findings findings) =>
        Layouts
            .Of(sheet, new(options.Instrument, alone), findings)
            .Select(layout => Read(sheet, layout, options, findings))
            .Aggregate((closes, dividends) => new($"{closes.Understood}; also its dividends", dividends.Facts, closes.Closes));

    private static ReadPart Read(Sheet sheet, Layout layout, ReadOptions options, Findings findings)
    {
        using var scan = new TableScan(sheet, layout, options, findings);
        if (layout.Shape == TableShape.Listing)
        {
            var (listed, prices) = EquitiesList.Read(scan, findings);
            return new(scan.Finish(), [], prices) { Listed = listed };
        }
        if (layout.Shape == TableShape.Prices)
        {
            var closes = CloseReader.Read(scan);
            if (layout.HasGaps && AreBars([.. closes.Select(day => day.Date)]))
                findings.Warn(
                    "It has a row for each week or month. Such downloads put a period's last close beside its first day, "
                        + "so fetch daily prices for days that an index needs"
                );
            return new(scan.Finish(), [], closes);
        }
        var facts =
            layout.Shape == TableShape.Dividends
                ? Dividends(scan, findings)
                : Grouping.Join(layout.Shape.Kind, Facts(scan), findings);
        return new(scan.Finish(), facts, []);
    }

    private static List<ReadFact> Facts(TableScan scan)
    {
        var facts = new List<ReadFact>();
        var value = scan.Layout.HasGaps || scan.Layout.Shape == TableShape.Rates ? scan.Layout.Shape.Columns[2].Name : null;
        while (scan.MoveNext())
        {
            foreach (var group in scan.Layout.Groups)
            {
                var row = scan.Row.Start(group);
                if (value is not null && scan.IsGap(row.Raw(value)))
                    continue;
                var fact = FactRows.Read(scan.Layout.Shape.Kind, row);
                if (scan.Accepts(fact.Problems()))
                    facts.Add(new(fact, row.Line));
            }
        }
        return facts;
    }

    /// <summary>The id is made of the instrument and the ex-date, so that a later download repeats it and adds nothing.</summary>
    private static List<ReadFact> Dividends(TableScan scan, Findings findings)
    {
        var facts = new List<ReadFact>();
        while (scan.MoveNext())
        {
            var row = scan.Row.Start(scan.Layout.Groups[0]);
            // Beside a history of closes, the column is 0 or blank on most days.
            if (
                row.Raw("dividend").IsEmpty
                || scan.IsGap(row.Raw("dividend"))
                || row.Number("dividend") is var amount && amount == 0
            )
                continue;
            var (instrument, exDate) = (row.Text("instrument") ?? "", row.Date("ex_date") ?? Dates.Latest);
            var action = new CorporateAction(
                $"DIV-{instrument}-{exDate.Iso()}",
                ActionType.Dividend,
                instrument,
                exDate,
                amount ?? 1,
                row.Currency("currency")
            );
            if (scan.Accepts(action.Problems()))
                facts.Add(new(action, row.Line));
        }
        if (facts.Count > 0)
            findings.Warn(
                "Downloads restate dividends for later splits, and do not mark special ones. Check those that an index needs"
            );
        return facts;
    }

    /// <summary>The last row is left out, because it is the period that is still running.</summary>
    private static bool AreBars(List<LocalDate> days) =>
        days.Count >= 4
        && (days.SkipLast(1).All(day => day.Day == 1) || days.SkipLast(1).All(day => day.DayOfWeek == days[0].DayOfWeek));
}
