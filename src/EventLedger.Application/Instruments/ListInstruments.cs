namespace EventLedger.Application;

/// <param name="Search">Part of an id, a name, an ISIN or a ticker.</param>
public sealed record ListInstruments(string? Search = null) : Query;

internal sealed class ListInstrumentsHandler(Connection connection) : QueryHandler<ListInstruments>(connection)
{
    protected override Outcome<Report> Answer(ListInstruments query, Ledger ledger)
    {
        bool Matches(InstrumentProfile row) =>
            new[] { row.Instrument, row.Name, row.Isin, row.Ticker }.Any(text =>
                text?.Contains(query.Search ?? "", StringComparison.OrdinalIgnoreCase) == true
            );
        var found = ledger
            .Facts.Listings.All.Where(listing => listing.Profiles.Values.Any(Matches))
            .OrderBy(listing => listing.Id, StringComparer.Ordinal);
        return Report.Of(
            Rows(
                "instruments",
                ["instrument", "name", "isin", "ticker", "currency", "market", "country", "industry", "kind", "listed"],
                found.Select(listing => listing.Latest),
                row =>
                    [
                        row.Instrument,
                        row.Name,
                        row.Isin,
                        row.Ticker,
                        row.Currency.ToString(),
                        row.Market,
                        row.Country,
                        row.Industry,
                        row.Kind.Word(),
                        row.Listed,
                    ]
            )
        );
    }
}
