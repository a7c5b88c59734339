namespace EventLedger.Application;

/// <summary>What <see cref="Explain"/> tells in sentences, as figures: the terms of each sum, and the lines of each change.</summary>
public sealed record ShowClose(string Index, LocalDate? Date = null) : Query;

internal sealed class ShowCloseHandler(Connection connection) : QueryHandler<ShowClose>(connection)
{
    protected override Outcome<Report> Answer(ShowClose query, Ledger ledger) =>
        TracedClose.Find(ledger, query.Index, query.Date, query.Figures).Then<Report>(close => Figures(close, ledger.Facts));

    private static Report Figures(TracedClose close, Facts facts)
    {
        var (trace, before) = (close.Trace, close.Trace.PreviousClose);
        string? Name(string? instrument) => instrument is null ? null : facts.Listings[instrument].On(trace.Day).Name;
        return new()
        {
            Fields =
            [
                new("previous", trace.Previous),
                new("previous_level", before?.Level),
                new("previous_net", before?.Net),
                new("previous_gross", before?.Gross),
                new("level_to_keep", trace.LevelToKeep),
                new("value", trace.Value),
                new("gross_points", trace.GrossPoints),
                new("net_points", trace.NetPoints),
                new("level", close.Level.Level),
                new("net", close.Level.Net),
                new("gross", close.Level.Gross),
                new("divisor", close.Level.Divisor),
                new("rule_books", close.RuleBooks.ToString()),
            ],
            Tables =
            [
                Waterfall(close, Name),
                Rows(
                    "changes",
                    ["change", "name", .. DivisorRows.Columns, Places("value_after", 2), "working"],
                    trace.Adjustments.Index(),
                    one =>
                        [
                            one.Index + 1,
                            Name(one.Item.Cause.Instrument),
                            .. DivisorRows.Of(one.Item),
                            one.Item.ValueBefore + one.Item.ValueChange,
                            one.Item.Cause.Working,
                        ]
                ),
                Lines(trace, Name),
                Rows(
                    "exits",
                    [
                        "instrument",
                        "name",
                        Places("last_price", 4),
                        Places("exit_price", 4),
                        Places("points", 4),
                        "event",
                        "clause",
                        "working",
                    ],
                    trace.Exits,
                    exit =>
                        [
                            exit.Cause.Instrument,
                            Name(exit.Cause.Instrument),
                            exit.LastPrice,
                            exit.Price,
                            exit.Points,
                            exit.Cause.Position,
                            exit.Cause.Clause,
                            exit.Cause.Working,
                        ]
                ),
                .. new ExplanationTables(close, facts)
                    .All(allLines: true)
                    .Where(table => table.Name is "dividends" or "movers" or "carried_prices" or "remarks"),
            ],
        };
    }

    private static Table Lines(IndexTrace trace, Func<string?, string?> name) =>
        Rows(
            "lines",
            ["change", "instrument", "name", .. LineChangeRows.Columns],
            trace
                .Adjustments.Index()
                .SelectMany(one =>
                    one.Item.Lines.Where(line => line.Before != line.After)
                        .Select(line => (one.Index, line.Instrument, Line: line))
                ),
            one => [one.Index + 1, one.Instrument, name(one.Instrument), .. LineChangeRows.Of(one.Line)]
        );

    /// <summary>From the previous level to this one. The last step takes what the others leave, so the steps add up exactly.</summary>
    private static Table Waterfall(TracedClose close, Func<string?, string?> name)
    {
        const int MostSteps = 8;
        var (trace, rows) = (close.Trace, new List<object?[]>());
        if (trace.PreviousClose is { Level: var level })
        {
            void Step(string? step, string? instrument, decimal points) => rows.Add([step, instrument, points, level += points]);
            var isPoints = close.Index.Kind == IndexKind.Dividend;
            List<(string? Instrument, decimal Points)> parts = isPoints
                ? [.. trace.Dividends.Select(paid => (paid.Cause.Instrument, paid.GrossPoints))]
                : [.. trace.Lines.Select(line => (line.Figures.Instrument, line.Points))];
            rows.Add([$"Close of {trace.Previous!.Value.Iso()}", null, null, level]);
            if (trace.LevelToKeep != level && (isPoints || trace.Exits.Count > 0))
                Step(
                    isPoints ? "Reset" : Judgements.Sentence([ExplanationTables.StepOf(trace.Exits)]).TrimEnd('.'),
                    null,
                    trace.LevelToKeep - level
                );
            foreach (
                var (instrument, points) in parts
                    .OrderByDescending(part => Math.Abs(part.Points))
                    .Take(MostSteps)
                    .OrderByDescending(part => part.Points)
            )
                Step(name(instrument), instrument, points);
            if (parts.Count > MostSteps)
                Step(Words.Counted(parts.Count - MostSteps, "other line"), null, close.Level.Level - level);
        }
        rows.Add([$"Close of {trace.Day.Iso()}", null, null, close.Level.Level]);
        return new("bridge", ["step", "instrument", Places("points", 4), Places("level", 4)], rows);
    }
}
