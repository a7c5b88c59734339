namespace EventLedger.Application;

/// <param name="Indices">Empty for all.</param>
/// <param name="Precise">As carried, instead of rounded as published.</param>
/// <param name="Versions">Every version that was ever published, with when and why it was superseded or retracted.</param>
public sealed record ListLevels(IReadOnlyList<string> Indices, bool Precise = false, bool Versions = false) : PeriodQuery;

internal sealed class ListLevelsValidator : AbstractValidator<ListLevels>
{
    public ListLevelsValidator() =>
        RuleFor(query => query.Versions)
            .Must((query, versions) => !versions || query.View != View.Corrected)
            .Otherwise("Only published levels have versions", "Leave out --view corrected");
}

internal sealed class ListLevelsHandler(Connection connection) : QueryHandler<ListLevels>(connection)
{
    protected override Outcome<Report> Answer(ListLevels query, Ledger ledger)
    {
        if (ledger.Facts.Choose(query.Indices).Refused(out var refusal, out var choice))
            return refusal;
        if (query.Versions)
            return Versions(query, ledger, choice);
        if (
            choice
                .Families.Select(family => ledger.History.Levels(family, query.Figures, query.First, query.Last))
                .All()
                .Refused(out refusal, out var families)
        )
            return refusal;
        var levels = families.SelectMany(family => family).Where(one => choice.Has(one.Level.Index)).Order(DatedLevel.Order);
        var report = Report.Of(
            new DayRanges(ledger).Widen(
                Rows("levels", LevelRows.Columns, levels, one => LevelRows.Of(ledger.Facts, one.Day, one.Level, query.Precise))
            )
        );
        return report.Warning(ledger.Facts.ClosedFamilies.Any() ? null : "No day is closed yet; 'close' publishes the levels.");
    }

    private static Report Versions(ListLevels query, Ledger ledger, IndexChoice choice)
    {
        var envelopes = new Dictionary<long, Envelope>();
        Envelope At(long position) =>
            envelopes.TryGetValue(position, out var known) ? known : envelopes[position] = ledger.Log.Envelope(position);
        var versions = choice
            .Families.SelectMany(family => ledger.Facts.Family(family).Versions(query.First, query.Last))
            .Where(version => choice.Has(version.Level.Index))
            .GroupBy(version => (version.Publication.Day, version.Level.Index))
            .OrderBy(same => same.Key.Day)
            .ThenBy(same => same.Key.Index, StringComparer.Ordinal)
            .SelectMany(same => same.Index());
        return Report.Of(
            Rows(
                "levels",
                [.. LevelRows.Columns, "version", "event", "published_at", "superseded_by", "superseded_at", "reason", "status"],
                versions,
                one =>
                {
                    var (publication, level, later) = one.Item;
                    var why = later is null ? null : At(later.Position);
                    return
                    [
                        .. LevelRows.Of(ledger.Facts, publication.Day, level, query.Precise),
                        one.Index + 1,
                        publication.Position,
                        At(publication.Position).RecordedAt,
                        later?.Position,
                        why?.RecordedAt,
                        why?.Reason,
                        later.Status(),
                    ];
                }
            )
        );
    }
}

internal static class LevelRows
{
    public static string Status(this Supersession? later) =>
        later is null ? "official"
        : later.IsRetraction ? "retracted"
        : "superseded";

    public static IReadOnlyList<Column> Columns { get; } = ["date", "index", "level", "net", "gross", Places("divisor", 6)];

    public static object?[] Of(Facts facts, LocalDate day, IndexLevel close, bool precise)
    {
        var decimals = facts.Indices[close.Index].Decimals;
        decimal? Shown(decimal? level) => precise ? level : level?.ToPlaces(decimals);
        return [day, close.Index, Shown(close.Level), Shown(close.Net), Shown(close.Gross), close.Divisor];
    }
}
