namespace EventLedger.Projections;

/// <summary>The corporate actions in force, by id and by ex-date.</summary>
public sealed class ActionBook(Listings listings)
{
    private readonly Dictionary<string, Stated<CorporateAction>> byId = [];
    private readonly Timeline<List<Stated<CorporateAction>>> byExDate = new();
    private readonly Dictionary<string, Stated<LateActionRuled>> rulings = [];
    private (LocalDate After, LocalDate Through, DueActions Actions)? lastDue;

    public Stated<CorporateAction>? Find(string id) => byId.GetValueOrDefault(id);

    /// <summary>A ruling lapses when the action's ex-date changes, or it is withdrawn.</summary>
    public Stated<LateActionRuled>? Ruling(string id) => rulings.GetValueOrDefault(id);

    public IEnumerable<Stated<CorporateAction>> Between(LocalDate after, LocalDate through) =>
        byExDate.Between(after, through).SelectMany(day => day);

    /// <summary>What a family applies between two closes, in order. One that it catches up on has that day as its ex-date.</summary>
    public DueActions Due(string family, LocalDate previous, LocalDate day)
    {
        // Without a ruling every family has the same, and families close side by side.
        if (rulings.Count == 0 && lastDue is var (after, through, same) && after == previous && through == day)
            return same;
        LocalDate? CatchUpOn(string id) =>
            rulings.Count == 0 ? null : Ruling(id)?.Fact.CatchUps.FirstOrDefault(catchUp => catchUp.Family == family)?.Date;

        var due = Between(previous, day).Where(action => CatchUpOn(action.Fact.Id) is null).ToList();
        foreach (var id in rulings.Keys)
        {
            if (CatchUpOn(id) is { } moved && moved.IsIn(previous, day))
                due.Add(byId[id] with { Fact = byId[id].Fact with { ExDate = moved } });
        }
        lastDue = (previous, day, new(due, listings));
        return lastDue.Value.Actions;
    }

    internal void Set(string id, CorporateAction? action, long position)
    {
        lastDue = null;
        if (byId.Remove(id, out var old))
        {
            byExDate.Exactly(old.Fact.ExDate)!.Remove(old);
            Tell(old.Fact, present: false);
            if (old.Fact.ExDate != action?.ExDate)
                rulings.Remove(id);
        }
        if (action is null)
            return;
        var stated = byId[id] = new(action, position);
        if (byExDate.Exactly(action.ExDate) is { } sameDay)
            sameDay.Add(stated);
        else
            byExDate.Set(action.ExDate, [stated]);
        Tell(action, present: true);
    }

    internal void Rule(LateActionRuled ruling, long position) => rulings[ruling.Action] = new(ruling, position);

    private void Tell(CorporateAction action, bool present)
    {
        var listing = listings[action.Instrument];
        listing.SetAction(action, present);
        if (action.Type is ActionType.Split or ActionType.Bonus)
            listings.Changes.Add(listing.Ordinal);
        if (action is { Type: ActionType.SpinOff, Other: { } child })
            listings[child].SetAction(action, present);
    }
}
