namespace EventLedger.Projections;

/// <summary>The fold of one day's ticks: the prices and rates that stand, and how far each index has got. It calculates nothing.</summary>
public sealed class Tape(LocalDate day, Listings listings)
{
    private int[] ordinals = [];
    private decimal[] columns = [];
    private (decimal Price, LocalTime? Since)[] byOrdinal = [];
    private Dictionary<Currency, decimal> rates = [];
    private Dictionary<string, DayRange> ranges = [];
    private Dictionary<string, LocalTime> lastPreOpening = [];

    public LocalDate Day => day;

    /// <summary>Of the last event that it has taken.</summary>
    public long Position { get; private set; }

    public Stated<IntradayStarted>? Started { get; private set; }

    /// <summary>Of the last tick.</summary>
    public LocalTime? Time { get; private set; }

    /// <summary>In the order of the last start's instruments. Zero if no trade stands.</summary>
    public ReadOnlySpan<decimal> Prices => columns;

    /// <summary>The currencies that have been quoted today. Zero if no quote stands.</summary>
    public IReadOnlyDictionary<Currency, decimal> Rates => rates;

    /// <summary>Of the indices that have had a level.</summary>
    public IReadOnlyDictionary<string, DayRange> Ranges => ranges;

    /// <summary>Is another object whenever a price or a rate has changed.</summary>
    internal object Stamp { get; private set; } = new();

    /// <summary>A tick's levels, by index.</summary>
    public static IEnumerable<LiveLevel> LevelsOf(IntradayStarted started, IntradayPublished tick, long position)
    {
        var statuses = tick.Status.Select(LevelStatuses.Of).ToList();
        if (
            statuses.Count != started.Indices.Count
            || statuses.Count(status => status is not null) != tick.Levels.Count
            || tick.Levels.Any(row => row.Count is not (1 or 3))
        )
            throw Unreadable(position);
        return started
            .Indices.Zip(statuses)
            .Where(one => one.Second is not null)
            .Zip(tick.Levels, (one, row) =>
                new LiveLevel(
                    tick.Date,
                    tick.Time,
                    one.First,
                    one.Second!.Value,
                    row[0],
                    row.Count > 1 ? row[1] : null,
                    row.Count > 1 ? row[2] : null,
                    position
                )
            );
    }

    /// <summary>An instrument's price, and the tick that brought it.</summary>
    public (decimal Price, LocalTime? Since) Of(int ordinal) => ordinal < byOrdinal.Length ? byOrdinal[ordinal] : default;

    /// <summary>The ranges of some families' indices, in order of code.</summary>
    public ValueList<DayRange> RangesOf(IndexShelf indices, IReadOnlyCollection<string> families) =>
        [
            .. ranges
                .Values.Where(range => families.Contains(indices[range.Index].Family))
                .OrderBy(range => range.Index, StringComparer.Ordinal),
        ];

    /// <summary>The prices to close an index on, if its rule book says so and its last tick of the session was still pre-opening.</summary>
    public PreOpeningClose? PreOpeningCloseOf(Facts facts, string code)
    {
        if (
            !lastPreOpening.TryGetValue(code, out var time)
            || facts.Indices.Find(code) is not { } index
            || ranges[code].Open is not null
            || OpenedFamily.SessionOf(facts, index, day).NextTick(time) is not null
            || !facts.Rules.InForce(Session.BookOf(index), index.Family, day).IsOn(Supplements.ClosesOnPreOpening)
        )
            return null;
        var traded = Started!.Fact.Instruments.Zip(columns, (instrument, price) => new LastPrice(instrument, price));
        var quoted = rates
            .Select(rate => new LiveRate(rate.Key, rate.Value))
            .OrderBy(rate => rate.Currency.ToString(), StringComparer.Ordinal);
        return new(code, day, [.. traded.Where(last => last.Price > 0)], [.. quoted.Where(rate => rate.PerEur > 0)]);
    }

    public void Start(IntradayStarted started, long position)
    {
        (Started, Position) = (new(started, position), position);
        ordinals = [.. started.Instruments.Select(id => listings[id].Ordinal)];
        Array.Resize(ref byOrdinal, Math.Max(byOrdinal.Length, listings.All.Count));
        columns = [.. ordinals.Select(ordinal => byOrdinal[ordinal].Price)];
    }

    /// <summary>Takes the first half of a tick, from which its levels follow.</summary>
    public void Move(IntradayPublished tick, long position)
    {
        if (tick is { Prices: "", Rates: null })
            return;
        if (!PriceMoves.TryApply(tick.Prices, columns))
            throw Unreadable(position);
        for (var at = 0; at < columns.Length; at++)
        {
            if (byOrdinal[ordinals[at]].Price != columns[at])
                byOrdinal[ordinals[at]] = (columns[at], tick.Time);
        }
        foreach (var rate in tick.Rates ?? [])
            rates[rate.Currency] = rate.PerEur;
        Stamp = new();
    }

    /// <summary>Takes the second half.</summary>
    public IReadOnlyList<LiveLevel> Publish(IntradayPublished tick, long position)
    {
        var levels = LevelsOf(Started?.Fact ?? throw Unreadable(position), tick, position).ToList();
        foreach (var (_, _, index, status, level, _, _, _) in levels)
        {
            if (status == LevelStatus.PreOpening)
                lastPreOpening[index] = tick.Time;
            var range = ranges.GetValueOrDefault(index) ?? new(index, level);
            ranges[index] = status is LevelStatus.Opening or LevelStatus.Live
                ? new(
                    index,
                    level,
                    range.Open ?? level,
                    Math.Max(range.High ?? level, level),
                    Math.Min(range.Low ?? level, level)
                )
                : range with
                {
                    Last = level,
                };
        }
        (Time, Position) = (tick.Time, position);
        return levels;
    }

    /// <summary>The same tape, for a writer to work on until it is committed, or for a later reading of the same log.</summary>
    public Tape Copy(Listings of) =>
        new(day, of)
        {
            ordinals = ordinals,
            columns = [.. columns],
            byOrdinal = [.. byOrdinal],
            rates = new(rates),
            ranges = new(ranges),
            lastPreOpening = new(lastPreOpening),
            Position = Position,
            Started = Started,
            Time = Time,
            Stamp = Stamp,
        };

    private static CannotCalculateException Unreadable(long position) =>
        new($"The tick at position {position.Plain()} does not fit the start of its day", Reproduction.Remedy);
}
