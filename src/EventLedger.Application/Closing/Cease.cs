namespace EventLedger.Application;

/// <summary>Ends an index after a day's close, with the indices that are calculated from it.</summary>
public sealed record Cease(string Index, LocalDate After) : LedgerCommand("cease");

internal sealed class CeaseValidator : AbstractValidator<Cease>
{
    public CeaseValidator()
    {
        RuleFor(command => command.Reason).IsGiven("ending an index needs one");
        RuleFor(command => (LocalDate?)command.After).IsPlausible().OverridePropertyName("after");
    }
}

internal sealed class CeaseHandler(Connection connection) : CommandHandler<Cease>(connection)
{
    protected override Outcome<Report> Decide(Cease command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if (ledger.Facts.Index(command.Index).Refused(out var refusal, out var index))
            return refusal;
        var (facts, end) = (ledger.Facts, new Cessation(index.Code, command.After));
        if (end.Equals(facts.Find(end.Key())?.Fact))
            return Report.Saying($"Already recorded: the {FactText.Of(end)}.");
        if (WhyTooLate(facts, index, end) is { } late)
            return late;
        if (
            Recorder
                .Record(ledger, new Recording { Reason = command.Reason, Correct = true }, end)
                .Refused(out refusal, out var intake)
        )
            return refusal;

        var dependants = facts
            .Indices.Launched(index.Family)
            .Where(one => one.Parent == index.Code && one.Industry is null)
            .Select(one => one.Code)
            .ToList();
        if (index.HasSectors)
            dependants.Add("its sector indices");
        return new Report
        {
            Summary =
            [
                $"{index.Code} ends after the close of {end.After.Iso()}{(dependants.Count == 0 ? "" : $", and with it {string.Join(", ", dependants)}")}. Its levels stay on record.",
                $"To take that back, use 'withdraw cessation {index.Code}'.",
            ],
            Warnings = intake.Warnings,
        };
    }

    /// <summary>An end must not add or remove a level of a day that the family has closed.</summary>
    private static Problem? WhyTooLate(Facts facts, IndexDefinition index, Cessation end)
    {
        var earliest = LocalDate.Min(end.After, facts.Indices.EndOf(index.Code) ?? end.After);
        var reopened = facts.CalendarOf(index.Family).Next(earliest);
        return facts.Family(index.Family).LastClosed is { } last && last >= reopened
            ? new(
                earliest < end.After
                    ? $"{index.Code} ended after {earliest.Iso()}, and its family is closed through {last.Iso()}"
                    : $"{index.Code} is closed through {last.Iso()}",
                $"{(earliest < end.After ? "Open" : $"Give {last.Iso()} or a later day, or open")} the days again first, with 'retract {index.Code} --from {reopened.Iso()}'",
                "after",
                end.After.Iso()
            )
            : null;
    }

    private sealed record Recording() : RecordingCommand("cease");
}
