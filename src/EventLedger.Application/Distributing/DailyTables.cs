namespace EventLedger.Application;

/// <summary>The daily file's tables, from the traces of a close and of the day after it.</summary>
internal sealed class DailyTables(Facts facts, IndexTrace close, IndexLevel published, IndexTrace next, decimal? nextDivisor)
{
    public Table[] All() => [Lines(), Changes(), Dividends()];

    /// <summary>Each row carries its level and divisor, so that this table alone, which is the CSV file, is enough to rebuild both.</summary>
    private Table Lines() =>
        new(
            "lines",
            [
                "index",
                "at",
                "date",
                "instrument",
                "isin",
                "name",
                Places("shares", 2),
                Places("free_float", 2),
                Places("capping", 6),
                Places("price", 4),
                "currency",
                Places("rate", 6),
                Percent("weight"),
                Places("level", 6),
                Places("divisor", 6),
            ],
            [
                .. close.Lines.Select(line =>
                    Row("close", close.Day, line.Figures, line.Rate, line.Weight, published.Level, published.Divisor)
                ),
                .. next.Lines.Select(line =>
                    Row(
                        "open",
                        next.Day,
                        line.Figures with
                        {
                            Price = line.OpeningPrice,
                            Currency = line.Opened!.Currency,
                        },
                        line.Opened.Rate,
                        line.Opened.Weight,
                        next.LevelToKeep,
                        nextDivisor
                    )
                ),
            ]
        );

    private Table Changes() =>
        Rows(
            "changes",
            ["kind", "instrument", "action", Places("divisor_before", 6), Places("divisor_after", 6), "clause", "working"],
            next.Adjustments,
            one =>
                [
                    one.Cause.Kind,
                    one.Cause.Instrument,
                    one.Cause.Action,
                    one.DivisorBefore,
                    one.DivisorAfter,
                    one.Cause.Clause,
                    one.Cause.Working,
                ],
            "Changes overnight"
        );

    private Table Dividends() =>
        Rows(
            "dividends",
            [
                "instrument",
                "action",
                Places("amount", 4),
                Percent("withholding"),
                Places("gross_points", 4),
                Places("net_points", 4),
            ],
            next.Dividends,
            one => [one.Cause.Instrument, one.Cause.Action, one.Amount, one.Withholding, one.GrossPoints, one.NetPoints],
            "Going ex-dividend, in the index currency"
        );

    private object?[] Row(
        string at,
        LocalDate day,
        LineFigures line,
        decimal rate,
        decimal weight,
        decimal level,
        decimal? divisor
    )
    {
        var profile = facts.Listings[line.Instrument].On(day);
        var isin = profile.Isin ?? (Isin.IsValid(line.Instrument) ? line.Instrument : null);
        return
        [
            close.Index,
            at,
            day,
            line.Instrument,
            isin,
            profile.Name,
            line.Shares,
            line.FreeFloat,
            line.Capping,
            line.Price,
            line.Currency.ToString(),
            rate,
            weight,
            level,
            divisor,
        ];
    }
}
