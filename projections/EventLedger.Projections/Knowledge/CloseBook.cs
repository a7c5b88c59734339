namespace EventLedger.Projections;

/// <summary>The closes by day. A day is read from the log only when something asks for it.</summary>
public sealed class CloseBook(IEventSource log, Listings listings, CloseCache cache)
{
    private readonly Timeline<List<long>> events = new();

    // How far each search has got, so that an instrument that no longer trades is not sought through all history each time.
    private readonly Dictionary<int, (LocalDate Through, ClosingPrice? Latest)> searched = [];

    /// <summary>The days that have had a close, even if it was withdrawn since.</summary>
    public IReadOnlyList<LocalDate> Days => events.Dates;

    /// <summary>The last day that has a close.</summary>
    public LocalDate? LastDay => LastDayBy(Dates.Latest);

    public LocalDate? LastDayBy(LocalDate through) =>
        Days.Reverse().Cast<LocalDate?>().FirstOrDefault(day => day <= through && Has(day!.Value));

    /// <summary>Only a day of several events can have lost its closes, so no other is read.</summary>
    public bool Has(LocalDate day) => events.Exactly(day) is { } positions && (positions.Count == 1 || !On(day)!.IsEmpty);

    public DayCloses? On(LocalDate day) => events.Exactly(day) is { } positions ? cache.Get(day, positions, log, listings) : null;

    /// <summary>The exit by which an instrument has left as of a day. Null if there is none, or if it has traded since.</summary>
    public CorporateAction? StandingExit(Listing listing, LocalDate day) =>
        listing.LastExit(day) is { } exit && !(Latest(listing, day)?.Date >= exit.ExDate) ? exit : null;

    public DayCloses? DayBefore(LocalDate day) => events.IndexAt(day.PlusDays(-1)) is >= 0 and var at ? Load(at) : null;

    /// <summary>Oldest first.</summary>
    public IEnumerable<DayCloses> Between(LocalDate after, LocalDate through)
    {
        for (int at = events.IndexAt(after) + 1, last = events.IndexAt(through); at <= last; at++)
            yield return Load(at);
    }

    public ClosingPrice? Latest(Listing listing, LocalDate onOrBefore)
    {
        var known = searched.TryGetValue(listing.Ordinal, out var search) && !(search.Latest?.Date > onOrBefore);
        var latest = known ? search.Latest : null;
        for (var at = events.IndexAt(onOrBefore); at >= 0 && !(known && events.Dates[at] <= search.Through); at--)
        {
            if (Load(at).Of(listing) is { } found)
            {
                latest = found.Fact;
                break;
            }
        }
        searched[listing.Ordinal] = (known ? LocalDate.Max(search.Through, onOrBefore) : onOrBefore, latest);
        return latest;
    }

    /// <summary>The last close before a day, if it is at most that many calendar days older.</summary>
    public ClosingPrice? Recent(Listing listing, LocalDate before, int days)
    {
        var oldest = before.PlusDays(-days);
        for (var at = events.IndexAt(before.PlusDays(-1)); at >= 0 && events.Dates[at] >= oldest; at--)
        {
            if (Load(at).Of(listing) is { } found)
                return found.Fact;
        }
        return null;
    }

    /// <summary>A day's closes as they stood at an earlier position.</summary>
    public DayCloses? On(LocalDate day, long knownAt) =>
        events.Exactly(day)?.FindAll(position => position <= knownAt) is [_, ..] positions
            ? cache.Get(day, positions, log, listings)
            : null;

    internal void KeepAYear() => cache.KeepAYear();

    internal void Note(LocalDate day, long position)
    {
        if (events.Exactly(day) is { } positions)
            positions.Add(position);
        else
            events.Set(day, [position]);
        searched.Clear();
    }

    private DayCloses Load(int at) => cache.Get(events.Dates[at], events.Values[at], log, listings);
}
