namespace EventLedger.Projections;

/// <summary>Calculates every tick again from the prices in the log, as a verification passes it.</summary>
/// <param name="carried">A family's official state at a position.</param>
internal sealed class IntradayAudit(IEventSource log, History history, Func<string, long, Outcome<FamilyState>> carried)
{
    private readonly Dictionary<LocalDate, Tape> tapes = [];
    private (TradingDay Day, Tape Tape, List<(FamilyRecord Family, int Closes)> Open)? running;

    public long Levels { get; private set; }

    /// <summary>Null if the event replays, or is no intraday event.</summary>
    public Problem? Check(Type type, long position) =>
        type == typeof(IntradayPublished) ? Check((IntradayPublished)log.Read(position), position)
        : type == typeof(IntradayStarted) ? Check((IntradayStarted)log.Read(position), position)
        : type == typeof(IntradayEnded) ? Check((IntradayEnded)log.Read(position), position)
        : type == typeof(Recorded<PreOpeningClose>) ? Check((Recorded<PreOpeningClose>)log.Read(position), position)
        : null;

    private static Problem Fault(long position, string text) => new($"Position {position.Plain()}: {text}", Reproduction.Remedy);

    private static string Shown(LiveLevel? level) =>
        level is null
            ? "nothing"
            : $"{level.Status.Word()} {string.Join(" / ", new[] { level.Level, level.Net, level.Gross }.Where(one => one is not null).Select(one => one!.Value.Plain()))}";

    private List<string> FamiliesOf(IEnumerable<string> indices, long position) =>
        [.. indices.Select(code => history.FactsAt(position).Indices[code].Family).Distinct()];

    private Problem? Check(IntradayStarted started, long position)
    {
        if (CalculationVersions.Named(started.Calculation, position).Refused(out var unknown, out var calculation))
            return unknown.Problems[0];
        var codes = FamiliesOf(started.Indices, position);
        var families = codes.Select(family =>
            carried(family, position).Then(state => OpenedFamily.Of(history.FactsAt(position), state, started.Date, calculation))
        );
        if (families.All().Refused(out var refusal, out var opened))
            return Fault(position, $"the day does not open. {refusal.Problems[0].Fault}");
        var day = new TradingDay(started.Date, calculation, opened);
        if (day.Started != started)
            return Fault(position, $"the indices or instruments of {started.Date.Iso()} are not those that replay");
        var tape = tapes[started.Date] = tapes.GetValueOrDefault(started.Date) ?? new(started.Date, history.Facts.Listings);
        tape.Start(started, position);
        var records = codes.Select(history.Facts.Family);
        running = (
            day,
            tape,
            [.. records.Select(family => (family, family.EverPublished.Count(close => close.Position < position)))]
        );
        return null;
    }

    private Problem? Check(IntradayPublished tick, long position)
    {
        if (
            running is not var (day, tape, open)
            || tick.Date != tape.Day
            || open.Exists(one => one.Family.EverPublished.ElementAtOrDefault(one.Closes)?.Position < position)
            || (position > tape.Position + 1 && history.FactsAt(position).LastInput > tape.Started!.Position)
        )
            return Fault(position, $"the tick of {tick.Date.Iso()} does not follow a start that holds for it");
        if (tick.Time <= tape.Time)
            return Fault(position, $"{tick.Time.Iso()} on {tick.Date.Iso()} is published twice, or out of order");
        var replayed = day.Complete(tick, position, tape, history.Facts.Intraday.Controls(tick.Date));
        var published = tape.Publish(tick, position);
        Levels += published.Count;
        if (replayed == tick)
            return null;
        var levels = Tape.LevelsOf(day.Started, replayed, position).ToList();
        var index = published.Except(levels).Concat(levels.Except(published)).FirstOrDefault()?.Index ?? "an index";
        return Fault(
            position,
            $"{index} at {tick.Time.Iso()} on {tick.Date.Iso()} was published as {Shown(published.FirstOrDefault(level => level.Index == index))}, but replays as {Shown(levels.Find(level => level.Index == index))}"
        );
    }

    private Problem? Check(Recorded<PreOpeningClose> recorded, long position) =>
        recorded.Facts.FirstOrDefault(close =>
            tapes.GetValueOrDefault(close.Date)?.PreOpeningCloseOf(history.FactsAt(position), close.Index) != close
        )
            is { } wrong
            ? Fault(position, $"the pre-opening close of {wrong.Index} on {wrong.Date.Iso()} is not that of its ticks")
            : null;

    private Problem? Check(IntradayEnded ended, long position) =>
        tapes
            .GetValueOrDefault(ended.Date)
            ?.RangesOf(history.FactsAt(position).Indices, FamiliesOf(ended.Ranges.Select(range => range.Index), position))
            .Equals(ended.Ranges) == true
            ? null
            : Fault(position, $"the open, high and low of {ended.Date.Iso()} are not those of its ticks");
}
