namespace EventLedger.Projections;

/// <summary>How instruments traded in the year up to a day.</summary>
internal sealed class Trading(Facts facts, TradingCalendar calendar, LocalDate day)
{
    public LocalDate Day => day;
    public TradingCalendar Calendar => calendar;

    private List<(LocalDate Date, DayCloses? Closes)> Year => field ??= ReadYear();

    /// <summary>Null if it has a close and has not left since; otherwise what follows its name in a sentence.</summary>
    /// <param name="exitsThrough">The last ex-date that counts, if later than the day.</param>
    public string? WhyNotTrading(Listing listing, LocalDate? exitsThrough = null)
    {
        // The listing date spares a search through all history for a company that is yet to come.
        var close =
            listing.On(day).Listed > day && facts.Closes.On(day)?.Has(listing.Ordinal) != true
                ? null
                : facts.Closes.Latest(listing, day);
        if (close is null)
            return "has no close";
        return listing.LastExit(exitsThrough ?? day) is { } exit && exit.ExDate > close.Date
            ? $"left on {exit.ExDate.Iso()} ({exit.Id}) and has not traded since"
            : null;
    }

    /// <param name="listed">Its first trading days from this date are not counted.</param>
    /// <param name="handedDown">The spin-off that made it. Before that, its parent's trading counts as its own (BEL 5.2.3).</param>
    public Velocity Velocity(Listing listing, LocalDate? listed = null, int ignoredDays = 0, CorporateAction? handedDown = null)
    {
        var velocity = new Velocity(Year.Count);
        var countedFrom =
            listed is { } first && first > day.PlusYears(-3)
                ? calendar.Shift(calendar.OnOrAfter(first), ignoredDays)
                : Dates.Earliest;
        var parent = handedDown is null ? null : facts.Listings[handedDown.Instrument];
        Listing SourceOn(LocalDate date) => parent is not null && date < handedDown!.ExDate ? parent : listing;

        // Each day's volume is in another part of memory. A loop that only fetches them need not wait for each in turn.
        Span<decimal> volumes = stackalloc decimal[Year.Count];
        for (var at = 0; at < volumes.Length; at++)
            volumes[at] = Year[at].Closes?.Traded(SourceOn(Year[at].Date).Ordinal) ?? 0;
        for (var at = 0; at < volumes.Length; at++)
        {
            var (date, source) = (Year[at].Date, SourceOn(Year[at].Date));
            if ((source != listing || date.Number() >= countedFrom.Number()) && source.ListedShares(date) is { } shares)
                velocity.Count(volumes[at], shares);
        }
        return velocity;
    }

    /// <summary>For each line that is not its company's most active by turnover in euro, the line that is.</summary>
    public Dictionary<string, string> SecondLines(IEnumerable<Listing> listings)
    {
        var second = new Dictionary<string, string>();
        foreach (
            var company in listings
                .GroupBy(listing => listing.On(day).Company)
                .Where(company => company.Key is not null && company.Skip(1).Any())
        )
        {
            var ranked = company.OrderByDescending(Turnover).ThenBy(listing => listing.Id, StringComparer.Ordinal).ToList();
            foreach (var listing in ranked.Skip(1))
                second[listing.Id] = ranked[0].Id;
        }
        return second;
    }

    private List<(LocalDate Date, DayCloses? Closes)> ReadYear()
    {
        facts.Closes.KeepAYear();
        return [.. Methodology.Velocity.Year(day, calendar).Select(date => (date, facts.Closes.On(date)))];
    }

    private Rational Turnover(Listing listing)
    {
        var traded = Rational.Sum(
            Year.Select(entry =>
                entry.Closes?.Volume(listing.Ordinal) is { } volume
                    ? (Rational)volume * entry.Closes.Close(listing.Ordinal)
                    : Rational.Zero
            )
        );
        return new Converter(facts, RateSeries.Closing, day).Convert(traded, listing.On(day).Currency, Currency.Euro);
    }
}
