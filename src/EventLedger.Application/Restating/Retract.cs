namespace EventLedger.Application;

/// <summary>Takes back a family's levels from a day on. They stay on record, and the days are open again.</summary>
/// <param name="Index">Any index of the family.</param>
public sealed record Retract(string Index, LocalDate From) : LedgerCommand("retract");

internal sealed class RetractValidator : AbstractValidator<Retract>
{
    public RetractValidator()
    {
        RuleFor(command => command.Reason).IsGiven("a retraction needs one");
        RuleFor(command => (LocalDate?)command.From).IsPlausible().OverridePropertyName("from");
    }
}

internal sealed class RetractHandler(Connection connection) : CommandHandler<Retract>(connection)
{
    protected override Outcome<Report> Decide(Retract command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if (ledger.Facts.Index(command.Index).Refused(out var refusal, out var index))
            return refusal;
        var (facts, family) = (ledger.Facts, index.Family);
        if (Retraction.Of(facts, family, command.From) is not { } decision)
            return Report
                .Saying($"The {family} family has no closed day from {command.From.Iso()} on, so there is nothing to retract.")
                .And(Report.Of(Table([])));

        var (levels, warnings) = (
            ledger.History.Levels(family, View.Official, decision.From, decision.Through).Value,
            Consequences(ledger, decision).ToList()
        );
        ledger.Stage(decision, reason: command.Reason);
        var last = ledger.Facts.Family(family).LastClosed;
        return new Report
        {
            Summary =
            [
                $"Retracted: {Words.Counted(levels.Count, "level")} of the {family} family, from {decision.From.Iso()} through {decision.Through.Iso()}. They stay on record, but are no longer official.",
                $"{(last is null ? "No day of the family is closed now" : $"Its last close is now {last.Value.Iso()}")}. Mend the inputs of those days before you use 'close' again.",
            ],
            Tables = [Table(levels)],
            Warnings = warnings,
        };
    }

    private static Table Table(IReadOnlyList<DatedLevel> levels) =>
        Rows(
            "retracted",
            ["index", "first_day", "last_day", "days"],
            levels.GroupBy(one => one.Level.Index).OrderBy(index => index.Key, StringComparer.Ordinal),
            index => [index.Key, index.First().Day, index.Last().Day, index.Count()],
            "Levels that are taken back"
        );

    /// <summary>What else was decided on the strength of those days.</summary>
    private static IEnumerable<string> Consequences(Ledger ledger, LevelsRetracted decision)
    {
        var (facts, family) = (ledger.Facts, decision.Family);
        var record = facts.Family(family);
        var reviews = record
            .Reviews.Where(month =>
                month >= decision.From.ToYearMonth() && record.Selection(month)!.Fact.Dates.CutOff >= decision.From
            )
            .ToList();
        if (reviews.Count > 0)
            yield return $"The cut-off of the {FactText.Few(reviews.Select(month => month.Iso()))} review is open again, so each such review must be approved anew.";
        if (decision.Lapsed.Count > 0)
            yield return $"The ex-date of {FactText.Few(decision.Lapsed)} is open again, so the family applies it on that day and no longer catches up on it.";
        foreach (
            var (launch, _) in facts
                .Indices.Launched(family)
                .Select(index => facts.Indices.LaunchOf(index.Code)!)
                .Where(one => one.Fact.Date >= decision.From)
        )
        {
            if (
                facts.Indices.Compositions(launch.Index).Exactly(launch.Date) is { } first
                && ledger.Log.Envelope(first.Position).Source == FamilyCloser.ByRuleBook
            )
                yield return $"The lines that {launch.Index} selected at its launch stay. To select them anew, use 'withdraw composition {launch.Index} --date {launch.Date.Iso()}'.";
        }
        if (facts.Intraday.Starts.Any(start => start.Day >= decision.From))
            yield return "Intraday levels that were published for those days stay as they are.";
    }
}
