namespace EventLedger.Application;

/// <summary>Each index's latest close on or before a day, its changes, and its levels over the three months before.</summary>
/// <param name="Indices">Empty for all.</param>
public sealed record ShowOverview(IReadOnlyList<string> Indices, LocalDate? Date = null) : Query;

internal sealed class ShowOverviewValidator : AbstractValidator<ShowOverview>
{
    public ShowOverviewValidator() => RuleFor(query => query.Date).IsPlausible();
}

internal sealed class ShowOverviewHandler(Connection connection) : QueryHandler<ShowOverview>(connection)
{
    private const int TrendMonths = 3;

    protected override bool NeedsEvents => false;

    protected override Outcome<Report> Answer(ShowOverview query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (facts.Choose(query.Indices).Refused(out var refusal, out var choice))
            return refusal;
        var (rows, trend) = (new List<object?[]>(), new List<DatedLevel>());
        foreach (
            var family in choice
                .Families.OrderBy(code => facts.Indices.Find(code)?.Kind == IndexKind.AllShare)
                .Select(facts.Family)
        )
        {
            // An index that has ended still has its own pages, as at its last close.
            var end = choice.Codes.Count == 1 ? facts.Indices.EndOf(choice.Codes.First()) : null;
            if (family.ClosedOnOrBefore(LocalDate.Min(query.Date ?? Dates.Latest, end ?? Dates.Latest)) is not { } day)
                continue;
            var yearEnd = family.ClosedOnOrBefore(new(day.Year - 1, 12, 31)) ?? Dates.Earliest;
            if (
                ledger
                    .History.Levels(family.Family, query.Figures, day.PlusMonths(-TrendMonths), day)
                    .Refused(out refusal, out var recent)
                || ledger.History.Levels(family.Family, query.Figures, yearEnd, yearEnd).Refused(out refusal, out var lastYear)
            )
                return refusal;
            foreach (
                var series in recent
                    .Where(one => choice.Has(one.Level.Index))
                    .GroupBy(one => one.Level.Index)
                    .OrderBy(one => one.Key != family.Family)
                    .ThenBy(one => one.Key, StringComparer.Ordinal)
            )
            {
                trend.AddRange(series);
                rows.Add(
                    Row(
                        facts.Indices[series.Key],
                        facts.Indices.EndOf(series.Key),
                        [.. series],
                        lastYear.FirstOrDefault(one => one.Level.Index == series.Key)?.Level.Level
                    )
                );
            }
        }
        return new Report
        {
            Tables =
            [
                new(
                    "indices",
                    [
                        "index",
                        "name",
                        "family",
                        "kind",
                        "isin",
                        "currency",
                        "date",
                        "level",
                        "change",
                        Percent("day"),
                        Percent("year"),
                        "net",
                        "gross",
                        Places("divisor", 6),
                        "ends_after",
                    ],
                    rows
                ),
                Rows("trend", ["date", "index", "level"], trend, one => [one.Day, one.Level.Index, one.Level.Level]),
            ],
        };
    }

    private static object?[] Row(IndexDefinition index, LocalDate? end, List<DatedLevel> series, decimal? lastYear)
    {
        var (day, close) = series[^1];
        var before = series.Count > 1 ? series[^2].Level.Level : (decimal?)null;
        // Dividend points restart from 0, so a percentage of them means nothing.
        decimal? Since(decimal? then) =>
            then is > 0 && index.Kind != IndexKind.Dividend ? (((Rational)close.Level - then.Value) / then.Value).Carry() : null;
        return
        [
            index.Code,
            index.Name,
            index.Family,
            index.Industry is null ? index.Kind.Word() : "sector",
            index.Reference?.Isin,
            index.Currency.ToString(),
            day,
            close.Level.ToPlaces(index.Decimals),
            (close.Level - before)?.ToPlaces(index.Decimals),
            Since(before),
            Since(lastYear),
            close.Net?.ToPlaces(index.Decimals),
            close.Gross?.ToPlaces(index.Decimals),
            close.Divisor,
            end,
        ];
    }
}

internal static class ClosedDays
{
    public static LocalDate? ClosedOnOrBefore(this FamilyRecord family, LocalDate day) =>
        family.Publications.Where(one => one.Day <= day).Max(one => (LocalDate?)one.Day);
}
