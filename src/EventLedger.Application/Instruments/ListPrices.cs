namespace EventLedger.Application;

/// <summary>The recorded closes. In the official view, each as it stood when its day was last published.</summary>
public sealed record ListPrices(string Instrument) : PeriodQuery;

internal sealed class ListPricesHandler(Connection connection) : QueryHandler<ListPrices>(connection)
{
    protected override Outcome<Report> Answer(ListPrices query, Ledger ledger)
    {
        var (facts, published) = (ledger.Facts, new PublishedKnowledge(ledger.Facts));
        if (facts.Instrument(query.Instrument).Refused(out var refusal, out var listing))
            return refusal;
        var closes = facts
            .Closes.Days.Where(day => day >= query.First && day <= query.Last)
            .Select(day => query.View == View.Official ? published.Close(listing, day) : facts.Closes.On(day)!.Of(listing)?.Fact);
        return Report.Of(
            Rows("prices", ["date", "close", "volume"], closes.OfType<ClosingPrice>(), price =>
                [price.Date, price.Close, price.Volume]
            )
        );
    }
}
