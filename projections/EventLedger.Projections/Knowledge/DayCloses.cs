namespace EventLedger.Projections;

/// <summary>One day's closes by instrument ordinal, with corrections and withdrawals worked in.</summary>
public sealed class DayCloses
{
    private const decimal NoVolume = -1;

    private readonly decimal[] closes;
    private readonly decimal[] volumes;
    private readonly long[]? positions;
    private readonly long firstPosition;

    internal DayCloses(LocalDate date, IReadOnlyList<long> events, IEventSource log, Listings listings, CloseCache cache)
    {
        (Date, firstPosition) = (date, events[0]);
        closes = new decimal[listings.All.Count];
        volumes = new decimal[closes.Length];
        positions = events.Count > 1 ? new long[closes.Length] : null;
        foreach (var position in events)
        {
            var data = log.Read(position);
            if (data is ClosesRecorded recorded)
                Take(recorded, cache.Ordinals(recorded.Instruments, listings), position);
            else
                closes[listings[((FactWithdrawn)data).Fact.Subject].Ordinal] = 0;
        }
    }

    public LocalDate Date { get; }

    /// <summary>Zero if it has none: a recorded close is always above zero.</summary>
    public decimal Close(int ordinal) => ordinal < closes.Length ? closes[ordinal] : 0;

    public bool Has(int ordinal) => ordinal < closes.Length && closes[ordinal] != 0;

    public decimal? Volume(int ordinal) => Has(ordinal) && !decimal.IsNegative(volumes[ordinal]) ? volumes[ordinal] : null;

    public Stated<ClosingPrice>? Of(Listing listing) =>
        Has(listing.Ordinal)
            ? new(
                new(Date, listing.Id, Close(listing.Ordinal), Volume(listing.Ordinal)),
                positions?[listing.Ordinal] ?? firstPosition
            )
            : null;

    private void Take(ClosesRecorded recorded, int[] ordinals, long position)
    {
        var prices = recorded.Closes.AsSpan();
        for (var at = 0; at < ordinals.Length; at++)
        {
            closes[ordinals[at]] = prices[at];
            volumes[ordinals[at]] = recorded.Volumes?[at] ?? NoVolume;
            positions?[ordinals[at]] = position;
        }
    }
}

/// <summary>The days read most recently from one log. It holds more than the year that a velocity looks back over.</summary>
public sealed class CloseCache
{
    private const int DaysKept = 320;

    private readonly Dictionary<long, DayCloses> byLastEvent = [];
    private readonly Queue<long> arrival = new();
    private (ValueList<string> Names, int[] Ordinals) lastColumn = ([], []);

    internal DayCloses Get(LocalDate date, List<long> events, IEventSource log, Listings listings)
    {
        if (byLastEvent.TryGetValue(events[^1], out var day))
            return day;
        if (arrival.Count == DaysKept)
            byLastEvent.Remove(arrival.Dequeue());
        day = byLastEvent[events[^1]] = new(date, events, log, listings, this);
        arrival.Enqueue(events[^1]);
        return day;
    }

    /// <summary>One day's instruments are mostly the day before's, which saves looking them up.</summary>
    internal int[] Ordinals(ValueList<string> names, Listings listings)
    {
        var ordinals = new int[names.Count];
        for (var at = 0; at < ordinals.Length; at++)
            ordinals[at] =
                at < lastColumn.Names.Count && lastColumn.Names[at] == names[at]
                    ? lastColumn.Ordinals[at]
                    : listings[names[at]].Ordinal;
        lastColumn = (names, ordinals);
        return ordinals;
    }
}
