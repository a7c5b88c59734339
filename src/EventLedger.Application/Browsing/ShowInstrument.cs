namespace EventLedger.Application;

/// <summary>An instrument on a day: what it is, its notices so far, and its line in each index. No history is replayed.</summary>
/// <param name="Date">By default the last close.</param>
public sealed record ShowInstrument(string Instrument, LocalDate? Date = null) : Query;

internal sealed class ShowInstrumentValidator : AbstractValidator<ShowInstrument>
{
    public ShowInstrumentValidator() => RuleFor(query => query.Date).IsPlausible();
}

internal sealed class ShowInstrumentHandler(Connection connection) : QueryHandler<ShowInstrument>(connection)
{
    protected override Outcome<Report> Answer(ShowInstrument query, Ledger ledger)
    {
        var (facts, through) = (ledger.Facts, query.Date ?? Dates.Latest);
        if (facts.Instrument(query.Instrument).Refused(out var refusal, out var listing))
            return refusal;
        var closes = facts
            .ClosedFamilies.Where(family => ShowHistoryHandler.MayHold(facts, family.Family, listing))
            .SelectMany(family =>
                family.ClosedOnOrBefore(through) is { } day
                    ? ledger.History.Days(family.Family, query.Figures, day, day, new(Lines: true))
                    : []
            );
        if (closes.All().Refused(out refusal, out var days))
            return refusal;
        var lines =
            from trace in days.SelectMany(day => day.PublishedTraces)
            from line in trace.Lines
            where line.Figures.Instrument == listing.Id
            select (trace, line);
        var profile = listing.On(through);
        return new Report
        {
            Fields =
            [
                new("instrument", listing.Id),
                new("name", profile.Name),
                new("isin", profile.Isin),
                new("ticker", profile.Ticker),
                new("currency", profile.Currency.ToString()),
                new("market", profile.Market),
                new("country", profile.Country),
                new("kind", profile.Kind.Word()),
            ],
            Tables =
            [
                Rows(
                    "memberships",
                    ["index", "date", Places("shares", 0), Places("free_float", 2), Places("capping", 6), Percent("weight")],
                    lines.OrderBy(one => one.trace.Index, StringComparer.Ordinal),
                    one =>
                        [
                            one.trace.Index,
                            one.trace.Day,
                            one.line.Figures.Shares,
                            one.line.Figures.FreeFloat,
                            one.line.Figures.Capping,
                            one.line.Weight,
                        ]
                ),
                ShowHistoryHandler.Notices(facts, listing, new(listing.Id) { To = query.Date }),
            ],
        };
    }
}
