namespace EventLedger.Projections;

/// <summary>The actions that apply between two closes, in order. Every index goes through them, so each is looked up once.</summary>
public sealed class DueActions
{
    private readonly int[] ordinals;

    internal DueActions(List<Stated<CorporateAction>> actions, Listings listings)
    {
        actions.Sort((a, b) => CorporateAction.Order.Compare(a.Fact, b.Fact));
        (All, ordinals) = (actions, new int[actions.Count]);
        for (var at = 0; at < actions.Count; at++)
            ordinals[at] = listings[actions[at].Fact.Instrument].Ordinal;
        Leavers = actions.FindAll(action => action.Fact.IsExit() || action.Fact.Type == ActionType.SpinOff);
    }

    public IReadOnlyList<Stated<CorporateAction>> All { get; }

    /// <summary>Those by which a line can leave: removals, takeovers and spin-offs.</summary>
    internal List<Stated<CorporateAction>> Leavers { get; }

    /// <summary>The ordinal of each action's instrument.</summary>
    internal ReadOnlySpan<int> Ordinals => ordinals;
}
