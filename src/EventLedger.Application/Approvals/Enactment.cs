namespace EventLedger.Application;

/// <summary>Stages an approved change on the ledger as it is now. It refuses unless that is still the change that was proposed.</summary>
internal sealed class Enactment(Ledger ledger, PendingChange pending)
{
    private readonly Intake intake = new(
        ledger,
        new Resent
        {
            Correct = pending.Change.Correction,
            ConfirmDuplicates = pending.Change.Duplicates,
            Reason = pending.Envelope.Reason,
        }
    );

    private Facts Facts => ledger.Facts;

    public Outcome<Report> Run()
    {
        var rules = new ActionRules(intake);
        var actions = pending
            .Events.SelectMany(draft => draft.Facts)
            .OfType<CorporateAction>()
            .Where(action => Facts.Listings.Find(action.Instrument) is not null);
        var arriving = actions.Select(action => new Statement(action)).ToList();
        if (rules.WithoutRepeats(arriving).Count < arriving.Count)
            return Stale(intake.Warnings[0].TrimEnd('.'));
        foreach (var draft in pending.Events.Where(draft => draft.Data is not (LateActionRuled or LevelsRestated)))
        {
            if (Stage(draft) is { } problem)
                return problem;
        }
        intake.CheckState();
        if (intake.Problems.Count > 0)
            return new Refusal(intake.Problems);
        var only = intake.Staged is [{ Fact: CorporateAction action }] ? action : null;
        if (only is not null)
            intake.Count(FactKind.Action).New++;
        return (
            only is null
                ? Corrections.Settle(intake).Then<Report>(report => new Report { Warnings = intake.Warnings }.And(report))
                : ActionEffects.Report(intake, only)
        ).Then(Publish);
    }

    private static Problem Stale(string fault) => new(fault, "Propose it again");

    private Problem? Stage(Draft draft)
    {
        var since = draft
            .Facts.Select(fact => (Fact: fact, Event: ChangedSince(fact.Key())))
            .Where(one => one.Event is not null)
            .ToList();
        if (since.Find(one => !one.Fact.Equals(Facts.Find(one.Fact.Key())?.Fact)) is { Event: { } position } conflict)
            return Stale($"Event {position.Plain()} has changed the {conflict.Fact.Key()} since");
        if (WhyStale(draft.Data) is { } why)
            return Stale(why);
        if (draft.Data is ReviewSelected selected)
            CalculationUpgrade.Record(ledger, selected.Family);

        // Two deliveries that wait at the same time often overlap. What the first has recorded is not recorded again.
        var fresh = draft.Facts.Except(since.Select(one => one.Fact)).ToList();
        if (since.Count == 0 || fresh.Count > 0)
            ledger.Stage(since.Count > 0 ? FactEvents.Of(fresh) : draft.Data, draft.Source, draft.Reason);
        if (draft.Data is IFactsRecorded)
            intake.Staged.AddRange(fresh.Select(fact => new Statement(fact)));
        return draft.Data is ReviewSelected review && Facts.Family(review.Family).LastClosed >= review.Dates.Weighting
            ? ReviewApproval.Weigh(ledger, review.Family, review.Dates.Month)?.Problems[0]
            : null;
    }

    private long? ChangedSince(FactKey key) =>
        (Facts.Find(key)?.Position ?? Facts.Superseded(key).Max(old => (long?)old.Until)) is { } position
        && position > pending.Position
        && position <= intake.Before
            ? position
            : null;

    private string? WhyStale(ILedgerEvent data)
    {
        string? Passed(string family, YearMonth month) =>
            ReviewSchedule.In(Facts, family, month)?.Effective < Facts.Family(family).LastClosed
                ? $"The {month.Iso()} review has taken effect"
                : null;
        switch (data)
        {
            case FactWithdrawn { Fact: var key }:
                return ChangedSince(key) is not null || Facts.Find(key) is not { } old
                        ? $"The {key} has been changed or withdrawn since"
                    : WithdrawHandler.WhyNeeded(old.Fact, Facts) is { } why ? $"The {key} cannot be withdrawn: {why}"
                    : null;
            case LevelsRetracted retraction:
                return Retraction.Of(Facts, retraction.Family, retraction.From) == retraction
                    ? null
                    : $"The closed days of {retraction.Family} have changed since";
            case OutageAccepted or DoubtsAccepted:
                return Facts.Family(data.Subject()!).LastClosed >= data.Day()
                    ? $"{data.Subject()} has closed {data.Day()?.Iso()} since"
                    : null;
            case Recorded<ReviewOverride> overrides:
                return overrides.Facts.Select(one => Passed(one.Family, one.Review)).FirstOrDefault(passed => passed is not null);
            case ReviewSelected { Family: var family, Dates: var dates } review:
                var today = ledger
                    .History.OfficialState(family, dates.CutOff)
                    .Then(members => ReviewProposal.Make(ledger.History, members, dates));
                return Passed(family, dates.Month)
                    ?? (
                        today.Refusal is null && today.Value.Outcome == review ? null : "The review would now select other lines"
                    );
            default:
                return null;
        }
    }

    /// <summary>Rulings and restatements are worked out again, because more days may have been closed in the meantime.</summary>
    private Outcome<Report> Publish(Report recorded)
    {
        var rulings = pending
            .Events.Where(draft => draft.Data is LateActionRuled)
            .Select(draft => (Ruling: (LateActionRuled)draft.Data, draft.Reason))
            .ToList();
        var decisions = pending
            .Events.Where(draft => draft.Data is LevelsRestated)
            .Select(draft => (Decision: (LevelsRestated)draft.Data, draft.Reason))
            .ToList();
        if (rulings.Count + decisions.Count == 0)
            return recorded;
        if (
            rulings
                .Find(one =>
                    Facts.Actions.Find(one.Ruling.Action) is null
                    || ChangedSince(new(FactKind.Action, one.Ruling.Action)) is not null
                )
                .Ruling is
            { } lapsed
        )
            return Stale($"The action {lapsed.Action} has been changed or withdrawn since");
        IEnumerable<Outcome<Report>> steps = rulings is [var (first, reason), ..]
            ? [LateActionRulings.Rule(ledger, [.. rulings.Select(one => one.Ruling.Action)], first.Choice, reason!)]
            : decisions.Select(one =>
                Restating.Publish(
                    ledger,
                    new(one.Decision.Indices.ToHashSet(), [one.Decision.Family]),
                    one.Decision.From,
                    one.Reason!
                )
            );
        if (steps.All().Refused(out var refusal, out var reports))
            return refusal;
        var through = decisions.ToDictionary(one => one.Decision.Family, one => one.Decision.Through);
        return FourEyes.FiguresOf(ledger.Log, through) == pending.Change.Figures
            ? reports.Aggregate((all, next) => all.And(next))
            : Stale("It would publish other levels than were proposed");
    }

    private sealed record Resent() : RecordingCommand("approve");
}
