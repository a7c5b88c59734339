namespace EventLedger.Projections;

/// <summary>The corporate actions in force, by id and by ex-date. One whose terms are pending is kept apart, and is never due.</summary>
public sealed class ActionBook(Listings listings)
{
    private readonly Dictionary<string, Stated<CorporateAction>> byId = [];
    private readonly Timeline<List<Stated<CorporateAction>>> byExDate = new();
    private readonly Dictionary<string, Stated<LateActionRuled>> rulings = [];
    private readonly SortedSet<CorporateAction> pending = new(CorporateAction.Order);
    private (LocalDate After, LocalDate Through, DueActions Actions)? lastDue;

    /// <summary>In order of ex-date.</summary>
    public IReadOnlyCollection<CorporateAction> Pending => pending;

    /// <summary>Those with pending terms too, in no order.</summary>
    public IEnumerable<Stated<CorporateAction>> All => byId.Values;

    public Stated<CorporateAction>? Find(string id) => byId.GetValueOrDefault(id);

    /// <summary>A ruling lapses when the action's ex-date changes, or it is withdrawn.</summary>
    public Stated<LateActionRuled>? Ruling(string id) => rulings.GetValueOrDefault(id);

    /// <summary>The day on which a family applies a late action in place of its ex-date, if there is one.</summary>
    public LocalDate? CatchUp(string family, string id) =>
        rulings.Count == 0 ? null : Ruling(id)?.Fact.CatchUps.FirstOrDefault(catchUp => catchUp.Family == family)?.Date;

    public IEnumerable<Stated<CorporateAction>> Between(LocalDate after, LocalDate through) =>
        byExDate.Between(after, through).SelectMany(day => day);

    /// <summary>What a family applies between two closes, in order. One that it catches up on has that day as its ex-date.</summary>
    public DueActions Due(string family, LocalDate previous, LocalDate day)
    {
        // Without a ruling every family has the same, and families close side by side.
        if (rulings.Count == 0 && lastDue is var (after, through, same) && after == previous && through == day)
            return same;
        var onTime = Between(previous, day).Where(action => CatchUp(family, action.Fact.Id) is null).ToList();
        var late = new List<(Stated<CorporateAction>, LocalDate)>();
        foreach (var id in rulings.Keys)
        {
            if (CatchUp(family, id) is { } moved && moved.IsIn(previous, day) && !byId[id].Fact.IsPending())
                late.Add((byId[id], moved));
        }
        lastDue = (previous, day, new(onTime, late, listings));
        return lastDue.Value.Actions;
    }

    internal void Set(string id, CorporateAction? action, long position)
    {
        lastDue = null;
        if (byId.Remove(id, out var old))
        {
            if (!pending.Remove(old.Fact))
            {
                byExDate.Exactly(old.Fact.ExDate)!.Remove(old);
                Tell(old.Fact, present: false);
            }
            if (old.Fact.ExDate != action?.ExDate)
                rulings.Remove(id);
        }
        if (action is null)
            return;
        var stated = byId[id] = new(action, position);
        if (action.IsPending())
        {
            pending.Add(action);
            return;
        }
        if (byExDate.Exactly(action.ExDate) is { } sameDay)
            sameDay.Add(stated);
        else
            byExDate.Set(action.ExDate, [stated]);
        Tell(action, present: true);
    }

    internal void Rule(LateActionRuled ruling, long position) => rulings[ruling.Action] = new(ruling, position);

    /// <summary>The family applies these actions on their own ex-dates again.</summary>
    internal void Lapse(string family, IEnumerable<string> ids)
    {
        foreach (var (ruling, position) in ids.Select(Ruling).OfType<Stated<LateActionRuled>>())
            Rule(ruling with { CatchUps = [.. ruling.CatchUps.Where(catchUp => catchUp.Family != family)] }, position);
    }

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
