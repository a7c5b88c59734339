namespace EventLedger.Application;

/// <summary>Delays the opening, suspends publication, marks levels as indicative, or ends any of those. It lasts for the day at most.</summary>
/// <param name="Indices">Empty for all.</param>
/// <param name="Date">By default the trading day after the last close.</param>
/// <param name="At">In Amsterdam. By default it holds from the next tick.</param>
/// <param name="Until">When normal publication resumes, if that is known.</param>
public sealed record ControlPublication(
    Intervention Control,
    IReadOnlyList<string> Indices,
    LocalDate? Date = null,
    LocalTime? At = null,
    LocalTime? Until = null
) : LedgerCommand("live");

internal sealed class ControlPublicationValidator : AbstractValidator<ControlPublication>
{
    public ControlPublicationValidator()
    {
        RuleFor(command => command.Reason).IsGiven("a departure from normal publication needs one");
        RuleFor(command => command.Date).IsPlausible();
        RuleFor(command => command.Until)
            .Null()
            .When(command => command.Control == Intervention.Resume)
            .Otherwise("A resumption has no end", "Leave it out");
    }
}

internal sealed class ControlPublicationHandler(Connection connection) : CommandHandler<ControlPublication>(connection)
{
    public static string Describe(IntradayControlled decision) =>
        $"{decision.Index ?? "All indices"}: "
        + decision.Control switch
        {
            Intervention.Delay => "the opening is delayed",
            Intervention.Suspend => "publication is suspended",
            Intervention.Indicative => "levels are indicative",
            _ => "publication is normal",
        }
        + $" from {(decision.From == LocalTime.Midnight ? "the start" : decision.From.Iso())} on {decision.Date.Iso()}";

    protected override Outcome<Report> Decide(ControlPublication command, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (facts.Choose(command.Indices).Refused(out var refusal, out var choice))
            return refusal;
        var families = choice.Families.Select(facts.Family).Where(family => family.LastClosed is not null).ToList();
        if (families.Max(family => FamilyDay.Next(facts, family)) is not { } next)
            return new Problem("No index has a close to start from", "Run 'close' first");
        var day = command.Date ?? next;
        if (!families.Exists(family => family.LastClosed < day && facts.CalendarOf(family.Family).IsOpen(day)))
            return new Problem(
                "It is closed already, or no trading day",
                "Give a day that is still to be published",
                "date",
                day.Iso()
            );

        var ticks = facts.Intraday.Tape(ledger.Log, day).Select(position => (long?)position).LastOrDefault() is { } last
            ? ledger.Log.Read(last) as IntradayPublished
            : null;
        if (command.At <= ticks?.Time)
            return new Problem(
                $"Levels are published through {ticks.Time.Iso()}, and stand",
                "Give a later time, or none for the next tick",
                "at",
                command.At.Value.Iso()
            );
        var from = command.At ?? ticks?.Time.PlusSeconds(1) ?? LocalTime.Midnight;
        if (command.Until <= from)
            return new Problem(
                "It is not after the time from which the decision holds",
                $"Give a time after {from.Iso()}",
                "until",
                command.Until.Value.Iso()
            );
        if (
            command.Control == Intervention.Delay
            && ticks is not null
            && new IntradayHistory(ledger.Log, ledger.History).Fold(day, withPrices: false).Ranges is var ranges
            && choice.Codes.Order(StringComparer.Ordinal).FirstOrDefault(code => ranges.GetValueOrDefault(code)?.Open is not null)
                is { } open
        )
            return new Problem("It has opened already", "Use 'live suspend' or 'live indicative'", "index", open);

        var decisions = choice
            .Codes.Order(StringComparer.Ordinal)
            .DefaultIfEmpty()
            .Select(index => new IntradayControlled(day, from, command.Control, index))
            .ToList();
        if (command.Until is { } until)
            decisions.AddRange(decisions.ConvertAll(decision => decision with { From = until, Control = Intervention.Resume }));
        decisions.ForEach(decision => ledger.Stage(decision, "entered", command.Reason));
        return Report.Saying([.. decisions.Select(decision => Describe(decision) + ".")]);
    }
}
