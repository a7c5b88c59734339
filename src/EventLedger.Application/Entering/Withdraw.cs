namespace EventLedger.Application;

/// <summary>Takes a fact back. What was published from it stands until it is restated.</summary>
/// <param name="Subject">An instrument, an action's id, a country, an index; USD/reference for a rate; AEX/ID for a decision.</param>
public sealed record Withdraw(FactKind Kind, string Subject, LocalDate? Date = null) : LedgerCommand("withdraw");

internal sealed class WithdrawValidator : AbstractValidator<Withdraw>
{
    public WithdrawValidator()
    {
        RuleFor(command => command.Reason).IsGiven("a withdrawal needs one");
        RuleFor(command => command.Date).IsPlausible();
    }
}

internal sealed class WithdrawHandler(Connection connection) : CommandHandler<Withdraw>(connection)
{
    protected override Outcome<Report> Decide(Withdraw command, Ledger ledger)
    {
        var (facts, before) = (ledger.Facts, ledger.Log.Position);
        if (KeyOf(command, facts).Refused(out var refusal, out var key))
            return refusal;
        if (facts.Find(key)?.Fact is not { } fact)
        {
            return facts.Superseded(key).Count > 0
                    ? Report.Saying($"The {key} is already withdrawn.").And(Corrections.Report(ledger, before, new([], [])))
                : command.Kind == FactKind.Action ? facts.Action(command.Subject).Refusal!
                : new Refusal(
                    $"The ledger has no {key}",
                    key.Date is null ? "Check the name, or add its --date" : "Check the name and the date"
                );
        }
        if (WhyNeeded(fact, facts) is { } why)
            return new Problem(
                $"The {key} cannot be withdrawn: {why}",
                fact is Launch launch
                    ? $"Take its days back first, with 'retract {launch.Index} --from {launch.Date.Iso()}'"
                    : "Import or enter the right one in its place"
            );

        ledger.Stage(new FactWithdrawn(key), "entered", command.Reason);
        if (Invariants.Check(ledger) is [_, ..] broken)
            return new Refusal([
                .. broken.Select(problem => problem with { Fault = $"The {key} cannot be withdrawn. {problem.Fault}" }),
            ]);
        if (Corrections.ImpactOf(ledger, before).Refused(out refusal, out var impact))
            return new Refusal([.. refusal.Problems.Select(problem => problem with { Fault = $"Without it, {problem.Fault}" })]);
        return (Report.Saying($"Withdrawn: {FactText.Of(fact)}.") with { Warnings = [.. NowAtZero(ledger, fact)] }).And(
            Corrections.Report(ledger, before, impact)
        );
    }

    private static IEnumerable<string> NowAtZero(Ledger ledger, IFact withdrawn) =>
        withdrawn is CorporateAction { Type: ActionType.Resumption } resumption
        && ZeroPrices.RemovalAfter(ledger.Facts.Listings[resumption.Instrument], resumption) is { } removal
            ? ZeroPrices.Removals(ledger.Facts, ActionTrial.Of(ledger, removal).Traces).Select(doubt => doubt.Text + ".")
            : [];

    private static Outcome<FactKey> KeyOf(Withdraw command, Facts facts)
    {
        var (kind, subject, date) = (command.Kind, command.Subject, command.Date);
        return kind switch
        {
            FactKind.Instrument
            or FactKind.Close
            or FactKind.Shares
            or FactKind.FreeFloat
            or FactKind.Shareholdings
            or FactKind.Reassessment => facts.Instrument(subject).Then<FactKey>(listing => new FactKey(kind, listing.Id, date)),
            FactKind.Rate when Currency.Parse(subject) is { } currency => new FactKey(
                kind,
                ExchangeRate.SubjectOf(currency, RateSeries.Closing),
                date
            ),
            FactKind.Tax or FactKind.Composition or FactKind.PreOpeningClose => new FactKey(
                kind,
                subject.ToUpperInvariant(),
                date
            ),
            FactKind.Index or FactKind.Launch or FactKind.Cessation => new FactKey(kind, subject.ToUpperInvariant()),
            FactKind.Holiday => new FactKey(kind, subject.ToLowerInvariant(), date),
            FactKind.Action => new FactKey(kind, subject),
            FactKind.Override => new FactKey(kind, subject, date?.ToYearMonth().OnDayOfMonth(1)),
            _ => new FactKey(kind, subject, date),
        };
    }

    public static string? WhyNeeded(IFact fact, Facts facts) =>
        fact switch
        {
            InstrumentProfile profile when facts.Listings[profile.Instrument].Profiles.Values.Count == 1 =>
                "it is the instrument's only description",
            IndexDefinition index
                when facts.Indices.LaunchOf(index.Code) is not null || facts.Indices.Compositions(index.Code).Values.Count > 0 =>
                "it has a launch or a composition",
            Launch launch when launch.Date <= facts.Family(facts.Indices[launch.Index].Family).LastClosed => "that day is closed",
            RuleBookVersion { Effective: null } => "it is the book's first version",

            _ => null,
        };
}
