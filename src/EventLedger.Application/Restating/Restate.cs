namespace EventLedger.Application;

/// <summary>Makes the corrected figures official from a day on. The superseded ones stay in the log.</summary>
/// <param name="Indices">Empty for all.</param>
public sealed record Restate(IReadOnlyList<string> Indices, LocalDate From) : LedgerCommand("restate");

internal sealed class RestateValidator : AbstractValidator<Restate>
{
    public RestateValidator()
    {
        RuleFor(command => command.Reason).IsGiven("a restatement needs one");
        RuleFor(command => (LocalDate?)command.From).IsPlausible().OverridePropertyName("from");
    }
}

internal sealed class RestateHandler(Connection connection) : CommandHandler<Restate>(connection)
{
    protected override Outcome<Report> Decide(Restate command, Ledger ledger) =>
        ledger.Log.Position == 0
            ? Lookups.NoLedger(ledger.Connection)
            : ledger
                .Facts.Choose(command.Indices)
                .Then(choice => Restating.Publish(ledger, choice, command.From, command.Reason!));
}

internal static class Restating
{
    public static Outcome<Report> Publish(Ledger ledger, IndexChoice choice, LocalDate from, string reason)
    {
        var (differences, said, warnings) = (new List<LevelDifference>(), new List<string>(), new List<string>());
        foreach (var family in choice.Families)
        {
            ledger.Connection.Progress?.Invoke($"Restating {family}");
            var named = choice.Codes.Where(code => ledger.Facts.Indices[code].Family == family).ToList();
            if (
                Restatement.Plan(ledger.History, family, named, from).Refused(out var refusal, out var plan)
                || (refusal = plan.Publish(ledger, reason)) is not null
            )
                return refusal;
            differences.AddRange(plan.Differences);
            if (plan.Decision is { } decision)
            {
                var which = decision.Indices.Count == 0 ? $"The {family} family" : decision.Indices.ToString();
                said.Add(
                    $"{which}: new versions from {decision.From.Iso()} through {decision.Through.Iso()}, in which {DifferenceTables.Count(plan.Differences)} changed."
                );
            }
            if (plan.Earlier is { } earlier)
                warnings.Add(
                    $"The corrected levels of {family} differ from {earlier.Iso()} on. Those before {from.Iso()} stay as published."
                );
        }
        return new Report
        {
            Summary =
            [
                .. said.DefaultIfEmpty(
                    $"From {from.Iso()} on, the official figures already are the corrected ones. There is nothing to restate."
                ),
            ],
            Tables = DifferenceTables.Of(ledger.Facts, differences),
            Warnings = warnings,
        };
    }
}
