namespace EventLedger.Projections;

/// <summary>Keeps a family from closing a day that an action with pending terms would change.</summary>
/// <param name="state">At the previous close. It is read again once the day has been calculated on it.</param>
internal sealed class PendingTerms(Facts facts, FamilyState state, LocalDate day)
{
    private readonly LocalDate? previous = state.Day;

    private readonly List<(CorporateAction Action, bool WasHeld)> gone =
    [
        .. facts
            .Actions.Pending.TakeWhile(action => action.ExDate <= day)
            .Select(action => (action, state.Holds(facts.Listings[action.Instrument]))),
    ];

    public Refusal? BeforeOpening() => Refuse(gone.Where(one => one.WasHeld && one.Action.ExDate > previous));

    /// <summary>A line that has just joined would have brought the action's effect with it.</summary>
    public Refusal? AfterClose() =>
        Refuse(gone.Where(one => previous is not null && !one.WasHeld && state.Holds(facts.Listings[one.Action.Instrument])));

    private Refusal? Refuse(IEnumerable<(CorporateAction Action, bool WasHeld)> waiting) =>
        waiting.Select(one => one.Action).ToList() is [_, ..] actions
            ? new([
                .. actions.Select(action => new Problem(
                    $"{state.Family} on {day.Iso()} cannot be closed: the terms of the {action.Type.Word()} {action.Id} of {action.Instrument}, ex {action.ExDate.Iso()}, are still pending",
                    $"Use 'action amend {action.Id}' to give them with --pending no, or to move the ex-date; or withdraw the action"
                )),
            ])
            : null;
}
