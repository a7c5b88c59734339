namespace EventLedger.Application;

/// <summary>The lines behind a close, by default the last one.</summary>
public sealed record ShowComposition(string Index, LocalDate? Date = null) : Query;

internal sealed class ShowCompositionHandler(Connection connection) : QueryHandler<ShowComposition>(connection)
{
    protected override Outcome<Report> Answer(ShowComposition query, Ledger ledger)
    {
        if (TracedClose.Find(ledger, query.Index, query.Date, query.Figures).Refused(out var refusal, out var close))
            return refusal;
        if (close.Index.Kind == IndexKind.Dividend)
            return new Problem(
                "A dividend point index has no lines of its own",
                $"Ask for {close.Index.Parent}, or use 'dividends {close.Index.Code}'",
                "index",
                close.Index.Code
            );
        var day = close.Trace.Day;
        return Report.Of(
            Rows(
                "composition",
                [
                    "instrument",
                    "name",
                    Places("shares", 0),
                    Places("free_float", 2),
                    Places("capping", 6),
                    Places("price", 4),
                    "currency",
                    Percent("weight"),
                ],
                close.Trace.Lines.OrderByDescending(line => line.Weight),
                line =>
                {
                    var (instrument, shares, freeFloat, capping, price, currency) = line.Figures;
                    return
                    [
                        instrument,
                        ledger.Facts.Listings[instrument].On(day).Name,
                        shares,
                        freeFloat,
                        capping,
                        price,
                        currency.ToString(),
                        line.Weight,
                    ];
                },
                $"{close.Index.Code} at the close of {day.Iso()}: {close.Level.Level.ToPlaces(close.Index.Decimals).Plain()}, {Words.Counted(close.Trace.Lines.Count, "line")}"
            )
        );
    }
}
