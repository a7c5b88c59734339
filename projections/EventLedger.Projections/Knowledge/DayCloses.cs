using System.Runtime.CompilerServices;

namespace EventLedger.Projections;

/// <summary>One day's closes by instrument ordinal, with corrections and withdrawals worked in.</summary>
public sealed class DayCloses
{
    private readonly IReadOnlyList<long> events;

    /// <summary>By ordinal, one more than the row of its close; 0 for none.</summary>
    private readonly int[] rows;
    private readonly NumberColumn closes;
    private readonly NumberColumn? volumes;

    /// <summary>By row, which of the day's events it came from. Null if there is one.</summary>
    private readonly List<long>? positions;

    internal DayCloses(LocalDate date, IReadOnlyList<long> events, IEventSource log, Listings listings, CloseCache cache)
    {
        (Date, this.events) = (date, [.. events]);
        // Nearly every day is one event, whose columns serve as they are.
        if (events is [var only] && log.Read(only) is ClosesRecorded whole)
        {
            (rows, closes, volumes) = (cache.Rows(whole.Instruments, listings), whole.Closes, whole.Volumes);
            return;
        }
        var (allCloses, allVolumes) = (new List<decimal?>(), new List<decimal?>());
        (rows, positions) = (new int[listings.All.Count], []);
        foreach (var position in events)
        {
            var data = log.Read(position);
            if (data is FactWithdrawn withdrawn)
                rows[listings[withdrawn.Fact.Subject].Ordinal] = 0;
            for (var row = 0; data is ClosesRecorded recorded && row < recorded.Closes.Count; row++)
            {
                allCloses.Add(recorded.Closes[row]);
                allVolumes.Add(recorded.Volumes?[row]);
                positions.Add(position);
                rows[listings[recorded.Instruments[row]].Ordinal] = allCloses.Count;
            }
        }
        (closes, volumes) = ([.. allCloses], [.. allVolumes]);
    }

    public LocalDate Date { get; }

    /// <summary>Every close of the day was withdrawn.</summary>
    public bool IsEmpty => !rows.AsSpan().ContainsAnyExcept(0);

    /// <summary>Zero if it has none: a recorded close is always above zero.</summary>
    public decimal Close(int ordinal) => TryClose(ordinal, out var close) ? close : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryClose(int ordinal, out decimal close)
    {
        var row = ordinal < rows.Length ? rows[ordinal] : 0;
        close = row == 0 ? default : closes.Number(row - 1);
        return row != 0;
    }

    public bool Has(int ordinal) => ordinal < rows.Length && rows[ordinal] != 0;

    public decimal? Volume(int ordinal) => Has(ordinal) ? volumes?[rows[ordinal] - 1] : null;

    /// <summary>The volume, or zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal Traded(int ordinal) => Has(ordinal) && volumes is not null ? volumes.Number(rows[ordinal] - 1) : 0;

    public Stated<ClosingPrice>? Of(Listing listing) =>
        Has(listing.Ordinal)
            ? new(
                new(Date, listing.Id, Close(listing.Ordinal), Volume(listing.Ordinal)),
                positions?[rows[listing.Ordinal] - 1] ?? events[0]
            )
            : null;
}

/// <summary>The days read most recently from one log.</summary>
public sealed class CloseCache
{
    private readonly Dictionary<long, DayCloses> byLastEvent = [];
    private readonly Queue<long> arrival = new();
    private (ValueList<string> Names, int[] Rows) lastColumn = ([], []);
    private readonly NameLookup<Listing> named = new();
    private int daysKept = 48;

    /// <summary>From now on it holds more than the year that a velocity looks back over.</summary>
    internal void KeepAYear() => daysKept = 320;

    internal DayCloses Get(LocalDate date, List<long> events, IEventSource log, Listings listings)
    {
        if (byLastEvent.TryGetValue(events[^1], out var day))
            return day;
        if (arrival.Count == daysKept)
            byLastEvent.Remove(arrival.Dequeue());
        day = byLastEvent[events[^1]] = new(date, events, log, listings, this);
        arrival.Enqueue(events[^1]);
        return day;
    }

    /// <summary>One day's instruments are mostly the day before's, which saves looking them up.</summary>
    internal int[] Rows(ValueList<string> names, Listings listings)
    {
        if (names.Equals(lastColumn.Names))
            return lastColumn.Rows;
        var rows = new int[listings.All.Count];
        for (var row = 0; row < names.Count; row++)
            rows[(named.Find(names[row]) ?? named.Add(names[row], listings[names[row]])).Ordinal] = row + 1;
        lastColumn = (names, rows);
        return rows;
    }
}
