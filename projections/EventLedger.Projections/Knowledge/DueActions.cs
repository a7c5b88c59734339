namespace EventLedger.Projections;

/// <summary>The actions that apply between two closes, in order. Every index goes through them, so each is looked up once.</summary>
public sealed class DueActions
{
    private readonly List<(Stated<CorporateAction> Action, LocalDate Day)> late;
    private readonly Listings listings;
    private readonly int[] ordinals;

    /// <param name="late">The actions that are caught up on, as they are recorded, each with the day on which it is.</param>
    internal DueActions(
        List<Stated<CorporateAction>> onTime,
        List<(Stated<CorporateAction> Action, LocalDate Day)> late,
        Listings listings
    )
    {
        List<Stated<CorporateAction>> actions =
        [
            .. onTime,
            .. late.Select(one => one.Action with { Fact = one.Action.Fact with { ExDate = one.Day } }),
        ];
        actions.Sort((a, b) => CorporateAction.Order.Compare(a.Fact, b.Fact));
        (All, ordinals, this.late, this.listings) = (actions, new int[actions.Count], late, listings);
        for (var at = 0; at < actions.Count; at++)
            ordinals[at] = listings[actions[at].Fact.Instrument].Ordinal;
        Leavers = actions.FindAll(action => action.Fact.IsExit() || action.Fact.Type == ActionType.SpinOff);
        CaughtUp =
            late.Count == 0 ? [] : [.. late.Select(one => one.Action).OrderBy(action => action.Fact, CorporateAction.Order)];
    }

    /// <summary>One that is caught up on has that day as its ex-date.</summary>
    public IReadOnlyList<Stated<CorporateAction>> All { get; }

    /// <summary>Those that are caught up on, with their real ex-dates and in the order of those.</summary>
    internal IReadOnlyList<Stated<CorporateAction>> CaughtUp { get; }

    /// <summary>Those by which a line can leave: removals, takeovers and spin-offs.</summary>
    internal List<Stated<CorporateAction>> Leavers { get; }

    /// <summary>The same, with each target before a bidder that leaves too.</summary>
    internal List<Stated<CorporateAction>> TargetsFirst =>
        field ??=
            Leavers.Count < 2
                ? Leavers
                : [.. Leavers.OrderByDescending(action => action.Fact.IsExit() ? Chain(action.Fact).Count() : 1)];

    /// <summary>The ordinal of each action's instrument.</summary>
    internal ReadOnlySpan<int> Ordinals => ordinals;

    internal bool IsCaughtUp(CorporateAction action) => late.Count > 0 && late.Exists(one => one.Action.Fact.Id == action.Id);

    /// <summary>An instrument's first exit. A second one finds the line gone.</summary>
    internal CorporateAction? ExitOf(string instrument) =>
        Leavers.Find(action => action.Fact.IsExit() && action.Fact.Instrument == instrument)?.Fact;

    /// <summary>An instrument's exit, then that of the bidder whose shares it offers, and so on, until one would come again.</summary>
    internal IEnumerable<CorporateAction> Chain(CorporateAction exit)
    {
        var seen = new HashSet<string>();
        for (
            var link = ExitOf(exit.Instrument);
            link is not null && seen.Add(link.Instrument);
            link = link.New is null ? null : ExitOf(link.Other!)
        )
            yield return link;
    }

    internal DueActions Only(IReadOnlySet<string> instruments) =>
        new(
            [.. All.Where(action => instruments.Contains(action.Fact.Instrument) && !IsCaughtUp(action.Fact))],
            late.FindAll(one => instruments.Contains(one.Action.Fact.Instrument)),
            listings
        );
}
