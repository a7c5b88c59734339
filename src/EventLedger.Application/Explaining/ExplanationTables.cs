namespace EventLedger.Application;

/// <summary>A close's trace as tables.</summary>
internal sealed class ExplanationTables(TracedClose close, Facts facts)
{
    private const int Movers = 10;

    private IndexTrace Trace => close.Trace;

    public IReadOnlyList<Table> All(bool allLines) =>
        [Bridge(), DivisorChanges(), LineChanges(), Dividends(), Contributions(allLines), Carried(), Remarks()];

    /// <summary>What a bridge calls the step to the level to keep.</summary>
    public static string StepOf(IEnumerable<ExitPrice> exits) =>
        string.Join(" and ", exits.Select(exit => exit.IsCatchUp ? "late actions" : "exit prices").Distinct());

    private string Name(string instrument) => facts.Listings[instrument].On(Trace.Day).Name;

    private Table Bridge()
    {
        var steps = new List<IReadOnlyList<object?>>();
        if (Trace.PreviousClose is { Level: var before })
        {
            var points = close.Index.Kind == IndexKind.Dividend;
            steps.Add([$"close of {Trace.Previous!.Value.Iso()}", null, before]);
            if (Trace.LevelToKeep != before && (points || Trace.Exits.Count > 0))
                steps.Add([points ? "reset" : StepOf(Trace.Exits), Trace.LevelToKeep - before, before = Trace.LevelToKeep]);
            steps.Add([points ? "dividend points" : "prices and exchange rates", close.Level.Level - before, close.Level.Level]);
        }
        steps.Add([$"close of {Trace.Day.Iso()}", null, close.Level.Level]);
        return new("bridge", ["step", Places("points", 4), Places("level", 4)], steps, "From close to close");
    }

    private Table DivisorChanges() =>
        Rows("divisor_changes", DivisorRows.Columns, Trace.Adjustments, DivisorRows.Of, "Changes before the opening");

    private Table LineChanges() =>
        Rows(
            "line_changes",
            ["instrument", "cause", .. LineChangeRows.Columns],
            Trace.Adjustments.SelectMany(change =>
                change.Lines.Where(line => line.Before != line.After).Select(line => (change.Cause, Line: line))
            ),
            one => [one.Line.Instrument, one.Cause.Kind, .. LineChangeRows.Of(one.Line)],
            "Lines before and after"
        );

    private Table Dividends() =>
        Rows(
            "dividends",
            [
                "instrument",
                "name",
                "action",
                "event",
                Places("amount", 4),
                Places("index_shares", 0),
                Percent("withholding"),
                Places("gross_points", 4),
                Places("net_points", 4),
                "clause",
            ],
            Trace.Dividends,
            paid =>
                [
                    paid.Cause.Instrument,
                    Name(paid.Cause.Instrument!),
                    paid.Cause.Action,
                    paid.Cause.Position,
                    paid.Amount,
                    paid.IndexShares,
                    paid.Withholding,
                    paid.GrossPoints,
                    paid.NetPoints,
                    paid.Cause.Clause,
                ],
            "Dividend points"
        );

    private Table Contributions(bool all) =>
        Rows(
            "movers",
            [
                "instrument",
                "name",
                Places("opening_price", 4),
                Places("price", 4),
                "currency",
                Places("rate", 6),
                Percent("weight"),
                Places("points", 4),
            ],
            Trace
                .Lines.Where(line => all || line.Points != 0)
                .OrderByDescending(line => Math.Abs(line.Points))
                .Take(all ? int.MaxValue : Movers),
            line =>
                [
                    line.Figures.Instrument,
                    Name(line.Figures.Instrument),
                    line.OpeningPrice,
                    line.Figures.Price,
                    line.Figures.Currency.ToString(),
                    line.Rate,
                    line.Weight,
                    line.Points,
                ],
            all ? "Each line's part in the move" : "Who moved it most"
        );

    private Table Carried() =>
        Rows(
            "carried_prices",
            ["instrument", "name", Places("price", 4), "last_close", "why"],
            Trace.Lines.Where(line => line.ClosedOn != Trace.Day),
            line =>
                [
                    line.Figures.Instrument,
                    Name(line.Figures.Instrument),
                    line.Figures.Price,
                    line.ClosedOn,
                    line.ClosedOn is null ? "an estimate, until its first close"
                    : facts.Listings[line.Figures.Instrument].Suspension(Trace.Day) is { } suspension
                        ? $"suspended since {suspension.ExDate.Iso()}"
                    : facts.Listings[line.Figures.Instrument].On(Trace.Day).Market is var market
                    && facts.Rules.IsShut(market, Trace.Day)
                        ? $"a holiday on {market}"
                    : line.Adjusted ? "no close since it was adjusted for an action"
                    : "no close on this day",
                ],
            "Carried prices"
        );

    private Table Remarks() =>
        Rows(
            "remarks",
            ["kind", "subject", "deviation", "remark"],
            Trace.Remarks,
            remark => [remark.Kind, remark.Subject, remark.Deviation, remark.Text],
            "Remarks"
        );
}
