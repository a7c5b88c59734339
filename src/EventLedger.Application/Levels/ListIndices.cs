namespace EventLedger.Application;

/// <summary>The ledger's indices, and the built-in ones that it could launch.</summary>
public sealed record ListIndices : Query;

internal sealed class ListIndicesHandler(Connection connection) : QueryHandler<ListIndices>(connection)
{
    protected override bool NeedsEvents => false;

    protected override Outcome<Report> Answer(ListIndices query, Ledger ledger)
    {
        var facts = ledger.Facts;
        var sectors = facts
            .ClosedFamilies.SelectMany(family => family.Read(family.Publications[^1]).Levels)
            .Select(level => level.Index)
            .Concat(facts.Indices.Cessations.Select(end => end.Index))
            .Select(code => facts.Indices[code]);
        var indices = facts
            .Indices.Defined.Concat(sectors)
            .OrderBy(index => index.Code, StringComparer.Ordinal)
            .Concat(BuiltInIndices.All)
            .DistinctBy(index => index.Code);
        return Report.Of(
            Rows(
                "indices",
                [
                    "index",
                    "name",
                    "family",
                    "launched",
                    "currency",
                    "corporate_actions",
                    "isin",
                    "net_code",
                    "gross_code",
                    "base_date",
                    "base_level",
                    "markets",
                    "ends_after",
                ],
                indices,
                index =>
                    [
                        index.Code,
                        index.Name,
                        index.Family,
                        facts.Indices.LaunchOf(index.Code)?.Fact.Date,
                        index.Currency.ToString(),
                        index.Treatments.Word(),
                        index.Reference?.Isin,
                        index.Reference?.NetCode,
                        index.Reference?.GrossCode,
                        index.Reference?.BaseDate,
                        index.Reference?.BaseLevel,
                        index.Markets.Count == 0 ? "any" : string.Join(' ', index.Markets),
                        facts.Indices.EndOf(index.Code),
                    ]
            )
        );
    }
}
