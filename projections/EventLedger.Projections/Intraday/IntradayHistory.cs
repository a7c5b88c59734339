namespace EventLedger.Projections;

/// <summary>How one tick's level came about.</summary>
/// <param name="Exact">Unrounded, with the divisor.</param>
/// <param name="Tape">As it stood at that tick.</param>
/// <param name="TradedShare">The part of its value at the previous close that had traded.</param>
/// <param name="Opening">Its official opening level, if it had one by then.</param>
public sealed record TracedTick(
    LiveLevel Published,
    IndexLevel Exact,
    IndexTrace Trace,
    Tape Tape,
    Session Session,
    decimal TradedShare,
    LiveLevel? Opening
);

/// <summary>Reads what was published during a day.</summary>
public sealed class IntradayHistory(IEventSource log, History history)
{
    private Facts Facts => history.Facts;

    /// <summary>The levels of a day's ticks after a position, in order of time and index. They are read, not calculated.</summary>
    public IEnumerable<LiveLevel> Ticks(LocalDate day, long after = 0)
    {
        var earlier = Facts.Intraday.Starts.LastOrDefault(start => start.Day == day && start.Position <= after).Position;
        IntradayStarted? started = null;
        foreach (var position in Facts.Intraday.Tape(log, day, after))
        {
            var data = log.Read(position);
            if (data is not IntradayPublished tick)
            {
                started = (IntradayStarted)data;
                continue;
            }
            foreach (var level in Tape.LevelsOf(started ??= (IntradayStarted)log.Read(earlier), tick, position))
                yield return level;
        }
    }

    /// <summary>
    /// The official closes of the families that had ticks, as the day's last levels, if they were published after a position. A
    /// dividend point index that has already appeared with that level does not appear again.
    /// </summary>
    public IEnumerable<LiveLevel> Closes(LocalDate day, long after = 0)
    {
        var closes = Facts
            .ClosedFamilies.Where(family => family.LastClosed >= day && family.Publications[^1].Position > after)
            .SelectMany(family => family.Versions(day, day))
            .Where(close => close.SupersededBy is null && close.Publication.Position > after)
            .ToList();
        if (closes.Count == 0)
            return [];
        var families = Facts
            .Intraday.Starts.Where(start => start.Day == day)
            .SelectMany(start => ((IntradayStarted)log.Read(start.Position)).Indices)
            .Select(code => Facts.Indices.Find(code)?.Family)
            .ToHashSet();
        var ranges = Ranges(day);
        return closes
            .Where(close => families.Contains(close.Publication.Family))
            .Select(close => Closing(close.Level, day, close.Publication.Position))
            .Where(close => close.Net is not null || ranges.GetValueOrDefault(close.Index)?.Last != close.Level)
            .OrderBy(close => close.Time)
            .ThenBy(close => close.Index, StringComparer.Ordinal);
    }

    /// <summary>As recorded with the day's closes, by index.</summary>
    public IReadOnlyDictionary<string, DayRange> Ranges(LocalDate day) =>
        Facts
            .Intraday.Ends(day)
            .SelectMany(position => ((IntradayEnded)log.Read(position)).Ranges)
            .DistinctBy(range => range.Index)
            .ToDictionary(range => range.Index);

    /// <summary>The fold of a day's ticks up to a position.</summary>
    /// <param name="withPrices">Without them it has only the ranges, and is quicker.</param>
    public Tape Fold(LocalDate day, bool withPrices, long through = long.MaxValue)
    {
        var tape = new Tape(day, Facts.Listings);
        foreach (var position in Facts.Intraday.Tape(log, day).TakeWhile(position => position <= through))
        {
            var data = log.Read(position);
            if (data is not IntradayPublished tick)
            {
                tape.Start((IntradayStarted)data, position);
                continue;
            }
            if (withPrices)
                tape.Move(tick, position);
            tape.Publish(tick, position);
        }
        return tape;
    }

    /// <summary>Calculates all of a day's ticks again. Null if they are what was published.</summary>
    public Problem? Replay(LocalDate day)
    {
        var audit = new IntradayAudit(log, history, Carried);
        return Facts
            .Intraday.Tape(log, day)
            .Select(position => audit.Check(log.Heading(position).Type, position))
            .FirstOrDefault(problem => problem is not null);
    }

    /// <summary>Calculates an index's last level at or before a time again, from the ledger as it then stood.</summary>
    public Outcome<TracedTick> Explain(IndexDefinition index, LocalDate day, LocalTime time)
    {
        var levels = Ticks(day).TakeWhile(level => level.Time <= time).Where(level => level.Index == index.Code).ToList();
        if (levels is not [.., var published])
            return new Problem(
                $"{index.Code} had no intraday level on {day.Iso()} by then",
                $"'live levels {index.Code} --date {day.Iso()}' lists its levels",
                "time",
                time.Iso()
            );
        var tape = Fold(day, withPrices: true, published.Position);
        var (started, start) = tape.Started!;
        var opened = CalculationVersions
            .Named(started.Calculation, start)
            .Then(calculation =>
                Carried(index.Family, start)
                    .Then(state => OpenedFamily.Of(history.FactsAt(start), state, day, calculation, index.Code))
            );
        if (opened.Refused(out var refusal, out var family))
            return refusal;
        var live = family.Indices.FirstOrDefault(one => one.Index.Code == index.Code);
        // An explanation of any other figure than the published one would mislead.
        if (live?.Levels(tape).SequenceEqual(new[] { published.Level, published.Net, published.Gross }.OfType<decimal>()) != true)
            return new Problem(
                $"Position {published.Position.Plain()}: the level of {index.Code} at {published.Time.Iso()} does not replay",
                Reproduction.Remedy
            );
        var trace = family.Trace ?? new(index.Code, day);
        var exact = live.Reach(tape, trace);
        return new TracedTick(
            published,
            new(index.Code, exact.Level, "", exact.Net, exact.Gross, exact.Divisor),
            trace,
            tape,
            live.Session,
            live.TradedShare(tape).Carry(),
            levels.Find(level => level.Status == LevelStatus.Opening)
        );
    }

    private Outcome<FamilyState> Carried(string family, long position) =>
        new OfficialReplay(history.BeforeRetraction(family, position), family).After(position);

    private LiveLevel Closing(IndexLevel close, LocalDate day, long position)
    {
        var index = Facts.Indices[close.Index];
        var (end, places) = (OpenedFamily.SessionOf(Facts, index, day).End, index.Decimals);
        return new(
            day,
            end,
            index.Code,
            LevelStatus.Closing,
            close.Level.ToPlaces(places),
            close.Net?.ToPlaces(places),
            close.Gross?.ToPlaces(places),
            position
        );
    }
}
