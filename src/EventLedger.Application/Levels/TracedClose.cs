namespace EventLedger.Application;

/// <summary>One index's close, and how it came about.</summary>
internal sealed record TracedClose(
    IndexDefinition Index,
    IndexLevel Level,
    IndexTrace Trace,
    ValueList<string> RuleBooks,
    CalculationVersion Calculation
)
{
    /// <param name="date">By default the last close.</param>
    public static Outcome<TracedClose> Find(Ledger ledger, string code, LocalDate? date, View view)
    {
        if (ledger.Facts.Index(code).Refused(out var refusal, out var index))
            return refusal;
        if (ledger.Facts.LastClose(index) is not { } last)
            return new Problem("No day of it is closed yet", "Run 'close' first", "index", index.Code);
        var (day, calendar) = (date ?? last, ledger.Facts.CalendarOf(index.Family));
        if (Checks.Date("date", day) is { } implausible)
            return implausible;
        if (ledger.History.Days(index, view, day, day, new(index.Code, Lines: true)).All().Refused(out refusal, out var days))
            return refusal;
        if (days is [var closed] && closed.Level(index.Code) is { } level)
            return new TracedClose(index, level, closed.Trace(index.Code)!, closed.RuleBooks, closed.Calculation);
        var launch = ledger.Facts.Indices.LaunchOf(index.Code)?.Fact.Date;
        var (fault, remedy) =
            ledger.Facts.Indices.HasEnded(index.Code, day)
                ? ($"{index.Code} had ended by then", $"Its last close is {last.Iso()}")
            : day > last
            && ledger.Facts.Family(index.Family).Retractions.LastOrDefault(one => one.Fact.From <= day && day <= one.Fact.Through)
                is { } retraction
                ? (
                    $"Event {retraction.Position.Plain()} retracted that day",
                    $"To see what was published, add --known-at {(retraction.Position - 1).Plain()}"
                )
            : day > last ? ("That day is not closed yet", $"The last close is {last.Iso()}")
            : day < launch ? ($"It is before the launch of {index.Code}", $"Its first close is {launch.Value.Iso()}")
            : !calendar.IsOpen(day)
                ? ("It is not a trading day", $"Ask for {calendar.Previous(day).Iso()} or {calendar.Next(day).Iso()}")
            : ($"{index.Code} has no {view.Word()} level on that day", $"'levels {index.Code}' lists its days");
        return new Problem(fault, remedy, "date", day.Iso());
    }

    /// <summary>An index's closes in a period, without the lines' weights.</summary>
    public static Outcome<List<TracedClose>> Between(Ledger ledger, IndexDefinition index, PeriodQuery period) =>
        ledger
            .History.Days(index, period.Figures, period.First, period.Last, new(index.Code))
            .Where(day => day.Refusal is not null || day.Value.Level(index.Code) is not null)
            .Select(day =>
                day.Then<TracedClose>(closed => new TracedClose(
                    index,
                    closed.Level(index.Code)!,
                    closed.Trace(index.Code)!,
                    closed.RuleBooks,
                    closed.Calculation
                ))
            )
            .All();
}
