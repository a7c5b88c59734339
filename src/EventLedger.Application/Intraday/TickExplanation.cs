namespace EventLedger.Application;

/// <summary>An intraday level in words and tables. The opening is told as for a close.</summary>
internal sealed class TickExplanation(Ledger ledger, IndexDefinition index, TracedTick tick)
{
    private readonly TracedClose traced = new(
        index,
        tick.Exact,
        tick.Trace,
        [],
        (CalculationVersion)tick.Tape.Started!.Fact.Calculation
    );

    private LiveLevel Level => tick.Published;

    /// <summary>Null if the time is that of the closing level or later, which the close explains.</summary>
    public static Outcome<Report>? Of(Ledger ledger, Explain query, out LocalDate? day)
    {
        day = query.Date;
        if (ledger.Facts.Index(query.Index).Refused(out var refusal, out var index))
            return refusal;
        if (query.View == View.Corrected)
            return new Problem(
                "Intraday levels are not calculated again after a correction",
                "Leave out --view corrected",
                "time",
                query.Time
            );
        day ??= ledger.Facts.Intraday.Starts is [.., var last] ? last.Day : Dates.Earliest;
        if (Amsterdam.Parse(query.Time!, day) is not var (date, time) || date != (query.Date ?? date))
            return new Problem(
                "It is not a time, or not one of that day",
                "Give one such as 10:30:15 in Amsterdam, or 2024-05-07T10:30:15+02:00",
                "time",
                query.Time
            );
        day = date;
        if (!ledger.Facts.Intraday.Has(date))
            return new Problem(
                $"No intraday level is published{(date == Dates.Earliest ? "" : $" for {date.Iso()}")}",
                "Leave it out to explain a close",
                "time",
                query.Time
            );
        if (ledger.Facts.Family(index.Family).LastClosed >= date && time >= OpenedFamily.SessionOf(ledger.Facts, index, date).End)
            return null;
        return new IntradayHistory(ledger.Log, ledger.History)
            .Explain(index, date, time)
            .Then<Report>(tick => new TickExplanation(ledger, index, tick).Tell(time, query.AllLines));
    }

    private Report Tell(LocalTime asked, bool allLines)
    {
        var points = index.Kind == IndexKind.Dividend;
        var envelope = ledger.Log.Envelope(Level.Position);
        var story = new Narrative(traced, ledger.Facts);
        var controls = ledger
            .Facts.Intraday.Controls(Level.Date)
            .Where(one => (one.Fact.Index ?? index.Code) == index.Code && one.Fact.From <= asked)
            .ToList();
        return new()
        {
            Summary =
            [
                $"{index.Code} stood at {Level.Level.Plain()} at {Level.Time.Iso()} on {Level.Date.Iso()}, from {tick.Trace.PreviousClose?.Level.ToPlaces(index.Decimals).Plain() ?? "its base"} at the close before.{(asked == Level.Time ? "" : $" That is its last level by {asked.Iso()}.")}",
                .. points ? story.Points() : [.. story.Opening(), .. Value(), Status()],
                .. controls.Select(one =>
                    $"{ControlPublicationHandler.Describe(one.Fact)} [event {one.Position.Plain()}, by {ledger.Log.Envelope(one.Position).Actor}]: {ledger.Log.Envelope(one.Position).Reason}"
                ),
                "",
                $"Published by {envelope.Actor} at {envelope.RecordedAt.Iso()}, in event {Level.Position.Plain()}, from the ledger as it stood at event {tick.Tape.Started!.Position.Plain()}.",
            ],
            Fields =
            [
                new("index", index.Code),
                new("date", Level.Date),
                new("time", Amsterdam.Iso(Level.Date.At(Level.Time))),
                new("status", Level.Status.Word()),
                new(Places("level", 6), tick.Exact.Level),
                new(Places("net", 6), points ? null : tick.Exact.Net),
                new(Places("gross", 6), points ? null : tick.Exact.Gross),
                new(Places("divisor", 6), points ? null : tick.Exact.Divisor),
            ],
            Tables =
            [
                Lines(allLines),
                .. new ExplanationTables(traced, ledger.Facts)
                    .All(allLines: false)
                    .Where(table => table.Name is "divisor_changes" or "line_changes" or "dividends"),
            ],
        };
    }

    private IEnumerable<string> Value()
    {
        var (lines, exact) = (tick.Trace.Lines, tick.Exact);
        yield return lines.Count == 0
            ? "It has no members, and keeps its last level until it has one."
            : $"{lines.Count(line => TradedBy(line) is not null).Plain()} of its {Words.Counted(lines.Count, "line")} had traded, {tick.TradedShare.Percent()} of its value at the close before; any other stood at its adjusted close. They were worth {tick.Trace.Value.ToPlaces(2).Plain()} {index.Currency}. Divided by {exact.Divisor!.Value.Brief()}, that is {exact.Level.Brief()}.";
        if (tick.Trace.Dividends.Count > 0)
            yield return $"The day's dividends add {tick.Trace.GrossPoints.Brief(4)} points gross and {tick.Trace.NetPoints.Brief(4)} net, so the gross level was {Level.Gross?.Plain()} and the net level {Level.Net?.Plain()}.";
    }

    private string Status()
    {
        var session = tick.Session;
        var rule =
            session.OpeningShare == 0
                ? "its first level is the opening level"
                : $"it opens when every line has traded or, from {session.ShareCountsFrom.Iso()}, {session.OpeningShare.Percent()} of its value";
        var opened = tick.Opening is { } opening
            ? $"It opened at {opening.Time.Iso()}, on {opening.Level.Plain()}"
            : "It had not opened";
        return $"The level is {Level.Status.Word()}. {opened}: unless the operator decides otherwise, {rule} [{session.Clause}].";
    }

    private LocalTime? TradedBy(ClosedLine line) =>
        tick.Tape.Of(ledger.Facts.Listings[line.Figures.Instrument].Ordinal) is { Price: not 0, Since: var since } ? since : null;

    private Table Lines(bool all) =>
        Rows(
            "movers",
            [
                "instrument",
                "name",
                Places("opening_price", 4),
                Places("price", 4),
                "currency",
                "traded_by",
                Places("rate", 6),
                Percent("weight"),
                Places("points", 4),
            ],
            tick.Trace.Lines.OrderByDescending(line => Math.Abs(line.Points)).Take(all ? int.MaxValue : 10),
            line =>
                [
                    line.Figures.Instrument,
                    ledger.Facts.Listings[line.Figures.Instrument].On(Level.Date).Name,
                    line.OpeningPrice,
                    line.Figures.Price,
                    line.Figures.Currency.ToString(),
                    TradedBy(line)?.Iso(),
                    line.Rate,
                    line.Weight,
                    line.Points,
                ],
            all ? "Each line's part in the move" : "Who moved it most"
        );
}
