namespace EventLedger.Application;

/// <summary>Keeps a close from publishing a level that a waiting change would have made different.</summary>
internal sealed class DueChanges(Ledger ledger)
{
    private readonly List<(PendingChange Change, IFact Fact, bool CatchUp)> waiting =
    [
        .. PendingChange.All(ledger.Log).SelectMany(change => FactsOf(change, ledger.Facts)),
    ];

    private readonly List<(PendingChange Change, string Family)> retractions =
    [
        .. PendingChange
            .All(ledger.Log)
            .SelectMany(change =>
                change.Events.Select(draft => draft.Data).OfType<LevelsRetracted>().Select(one => (change, one.Family))
            ),
    ];

    public Refusal? Before(FamilyState state, LocalDate day)
    {
        if (retractions.Find(one => one.Family == state.Family) is ({ } change, _))
            return Waits(state, day, change, "would retract its last days");
        var due = waiting
            .Where(one => Touches(one.Fact, state) && (one.CatchUp || IsDue(one.Fact, state.Day ?? Dates.Earliest, day)))
            .DistinctBy(one => one.Change)
            .ToList();
        return due.Count == 0
            ? null
            : new([.. due.SelectMany(one => Waits(state, day, one.Change, $"concerns the {FactText.Of(one.Fact)}").Problems)]);
    }

    private static Refusal Waits(FamilyState state, LocalDate day, PendingChange change, string what) =>
        new(
            $"{state.Family} on {day.Iso()} cannot be closed: change {change.Position.Plain()} by {change.Envelope.Actor} is not approved, and {what}",
            $"Have a second person use 'approve {change.Position.Plain()}', or reject it"
        );

    /// <summary>The facts that a change states, and those that it would replace, withdraw or catch up on.</summary>
    private static IEnumerable<(PendingChange, IFact, bool)> FactsOf(PendingChange change, Facts facts)
    {
        var late = change
            .Events.Select(draft => draft.Data)
            .OfType<LateActionRuled>()
            .Where(ruling => ruling.CatchUps.Count > 0)
            .Select(ruling => new FactKey(FactKind.Action, ruling.Action))
            .ToList();
        var stated = change.Events.SelectMany(draft => draft.Facts).ToList();
        var keys = stated
            .Select(fact => fact.Key())
            .Concat(late)
            .Concat(change.Events.Select(draft => draft.Data).OfType<FactWithdrawn>().Select(one => one.Fact));
        return stated
            .Where(fact => !fact.Equals(facts.Find(fact.Key())?.Fact))
            .Concat(keys.Select(key => facts.Find(key)?.Fact).OfType<IFact>().Except(stated))
            .Select(fact => (change, fact, late.Contains(fact.Key())));
    }

    private static bool IsDue(IFact fact, LocalDate previous, LocalDate day) =>
        fact switch
        {
            Composition given => given.Date >= previous && given.Date < day,
            IndexDefinition or RuleBookVersion { Effective: null } => true,
            _ => fact.FirstDay().IsIn(previous, day),
        };

    private bool Touches(IFact fact, FamilyState state)
    {
        var (facts, indices) = (ledger.Facts, ledger.Facts.Indices.Launched(state.Family));
        bool MayHold(string instrument) =>
            facts.Listings.Find(instrument) is { } listing
            && (
                state.Holds(listing)
                || indices.Any(index => index.Kind != IndexKind.Dividend && index.Covers(listing.Latest.Market))
            );
        return fact switch
        {
            CorporateAction action => MayHold(action.Instrument),
            ClosingPrice or ShareCount or FreeFloatNotice or Shareholdings or InstrumentProfile => MayHold(fact.Key().Subject),
            Composition or IndexDefinition => indices.Any(index => index.Code == fact.Key().Subject),
            Launch launch => facts.Indices.FindOrBuiltIn(launch.Index)?.Family == state.Family,
            Cessation or PreOpeningClose => facts.FamilyOf(fact.Key()) == state.Family,
            RuleBookVersion version => version.Book == state.Family || indices.Any(index => index.Books().Contains(version.Book)),
            EligibilityDecision decision => decision.Family == state.Family,
            _ => true,
        };
    }
}
