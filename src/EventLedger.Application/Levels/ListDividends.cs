namespace EventLedger.Application;

/// <summary>Each company's part in an index's dividend points, day by day.</summary>
public sealed record ListDividends(string Index) : PeriodQuery;

internal sealed class ListDividendsHandler(Connection connection) : QueryHandler<ListDividends>(connection)
{
    protected override Outcome<Report> Answer(ListDividends query, Ledger ledger) =>
        ledger
            .Facts.Index(query.Index)
            .Then(index => TracedClose.Between(ledger, index, query))
            .Then<Report>(closes =>
                Report.Of(
                    Rows(
                        "dividends",
                        [
                            "date",
                            "instrument",
                            "name",
                            "type",
                            "action",
                            Places("amount", 4),
                            Places("index_shares", 0),
                            Places("gross_points", 4),
                            Places("net_points", 4),
                            Places("points_of_day", 4),
                            "level",
                        ],
                        closes.SelectMany(close => close.Trace.Dividends.Select(paid => (close, paid))),
                        one =>
                            [
                                one.close.Trace.Day,
                                one.paid.Cause.Instrument,
                                ledger.Facts.Listings[one.paid.Cause.Instrument!].On(one.close.Trace.Day).Name,
                                one.paid.Cause.Kind,
                                one.paid.Cause.Action,
                                one.paid.Amount,
                                one.paid.IndexShares,
                                one.paid.GrossPoints,
                                one.paid.NetPoints,
                                one.close.Trace.GrossPoints,
                                one.close.Level.Level.ToPlaces(one.close.Index.Decimals),
                            ]
                    )
                )
            );
}

/// <summary>The level of each dividend point index on the day before each reset.</summary>
/// <param name="Indices">Empty for all.</param>
public sealed record ListSettlements(IReadOnlyList<string> Indices) : Query;

internal sealed class ListSettlementsHandler(Connection connection) : QueryHandler<ListSettlements>(connection)
{
    protected override Outcome<Report> Answer(ListSettlements query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (facts.Choose(query.Indices).Refused(out var refusal, out var choice))
            return refusal;
        if (choice.Codes.FirstOrDefault(code => facts.Indices[code].Kind != IndexKind.Dividend) is { } other)
            return new Problem("Only a dividend point index settles", "Name CACDI, AEXDI or EZBDI", "index", other);
        var rows = new List<IReadOnlyList<object?>>();
        foreach (
            var index in choice
                .Families.SelectMany(facts.Indices.Launched)
                .Where(index => index.Kind == IndexKind.Dividend && choice.Has(index.Code))
        )
        {
            foreach (var day in Settlements.Days(facts, index))
            {
                if (ledger.History.Levels(index.Family, query.Figures, day, day).Refused(out refusal, out var levels))
                    return refusal;
                if (levels.FirstOrDefault(one => one.Level.Index == index.Code) is { } settled)
                    rows.Add([index.Code, day.Year, day, settled.Level.Level.ToPlaces(index.Decimals)]);
            }
        }
        return Report.Of(new("settlements", ["index", "year", "date", "settlement"], rows));
    }
}
