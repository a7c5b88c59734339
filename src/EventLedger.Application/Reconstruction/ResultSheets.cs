namespace EventLedger.Application;

/// <summary>One version of one index's close, and how it came about.</summary>
internal sealed record LevelOnRecord(
    Publication Publication,
    IndexLevel Level,
    IndexTrace Trace,
    ValueList<string> RuleBooks,
    CalculationVersion Calculation,
    Supersession? SupersededBy
);

/// <summary>The tables under results/. Every figure is the calculation's own.</summary>
internal sealed class ResultSheets(Pack pack)
{
    public IReadOnlyList<LevelOnRecord> Versions { get; } =
    [
        .. pack
            .Days.SelectMany(day =>
                day.Day.Levels.Where(level => pack.Scope.Covers(level.Index))
                    .Select(level => new LevelOnRecord(
                        day.Publication,
                        level,
                        day.Day.Trace(level.Index)!,
                        day.Day.RuleBooks,
                        day.Day.Calculation,
                        pack.Ledger.Facts.Family(pack.Scope.Family).SupersededBy(day.Publication, level.Index)
                    ))
            )
            .OrderBy(version => version.Publication.Day)
            .ThenBy(version => version.Level.Index, StringComparer.Ordinal)
            .ThenBy(version => version.Publication.Position),
    ];

    public IEnumerable<PackSheet> All =>
        [
            Levels,
            Lines,
            DivisorChanges,
            ExitPrices,
            Dividends,
            .. pack.Scope.Intraday ? [pack.Intraday.Levels] : Array.Empty<PackSheet>(),
        ];

    public PackSheet Levels =>
        Sheet<LevelOnRecord>(
            "levels",
            "status level net gross exact_level exact_net exact_gross divisor state rule_books restatement",
            version => [version],
            version =>
            {
                var (level, places) = (version.Level, pack.Ledger.Facts.Indices[version.Level.Index].Decimals);
                return
                [
                    version.SupersededBy.Status(),
                    level.Level.ToPlaces(places),
                    level.Net?.ToPlaces(places),
                    level.Gross?.ToPlaces(places),
                    level.Level,
                    level.Net,
                    level.Gross,
                    level.Divisor,
                    level.State,
                    string.Join(", ", version.RuleBooks),
                    version.Publication.Restatement?.Position,
                ];
            }
        );

    public PackSheet Lines =>
        Sheet(
            "lines",
            "instrument shares free_float capping price currency closed_on rate weight",
            version => version.Trace.Lines,
            line =>
            {
                var (instrument, shares, freeFloat, capping, price, currency) = line.Figures;
                return
                [
                    instrument,
                    shares,
                    freeFloat,
                    capping,
                    price,
                    currency.ToString(),
                    line.ClosedOn,
                    line.Rate,
                    line.Weight,
                ];
            }
        );

    public PackSheet DivisorChanges =>
        Sheet(
            "divisor-changes",
            "kind instrument action event value_change divisor_before divisor_after clause working",
            version => version.Trace.Adjustments,
            entry =>
                [
                    entry.Cause.Kind,
                    .. Names(entry.Cause),
                    entry.ValueChange,
                    entry.DivisorBefore,
                    entry.DivisorAfter,
                    entry.Cause.Clause,
                    entry.Cause.Working,
                ]
        );

    public PackSheet ExitPrices =>
        Sheet(
            "exit-prices",
            "instrument action event last_price exit_price points",
            version => version.Trace.Exits,
            exit => [.. Names(exit.Cause), exit.LastPrice, exit.Price, exit.Points]
        );

    public PackSheet Dividends =>
        Sheet(
            "dividends",
            "instrument action event amount index_shares withholding gross_points net_points",
            version => version.Trace.Dividends,
            paid => [.. Names(paid.Cause), paid.Amount, paid.IndexShares, paid.Withholding, paid.GrossPoints, paid.NetPoints]
        );

    private static object?[] Names(Cause cause) => [cause.Instrument, cause.Action, cause.Position];

    private PackSheet Sheet<T>(
        string name,
        string columns,
        Func<LevelOnRecord, IEnumerable<T>> items,
        Func<T, object?[]> cells
    ) =>
        new(
            $"results/{name}.csv",
            ["date", "index", "position", .. columns.Split(' ')],
            Versions.SelectMany(version =>
                items(version)
                    .Select(
                        object?[] (item) =>
                            [version.Publication.Day, version.Level.Index, version.Publication.Position, .. cells(item)]
                    )
            )
        );
}
