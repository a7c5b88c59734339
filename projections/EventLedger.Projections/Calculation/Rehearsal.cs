namespace EventLedger.Projections;

/// <summary>What an action that is still to come would do, by the steps of a real opening at the last close's prices.</summary>
public static class Rehearsal
{
    /// <summary>
    /// The instrument's other actions up to that day are applied too, because they change its terms' effect. So are those of the
    /// companies that takeovers link it with.
    /// </summary>
    public static Outcome<IReadOnlyList<IndexTrace>> Of(Facts facts, FamilyState lastClose, CorporateAction action) =>
        CannotCalculateException.Guard(() => $"The effect on {lastClose.Family}", () => Open(facts, lastClose.Copy(), action));

    private static IReadOnlyList<IndexTrace> Open(Facts facts, FamilyState state, CorporateAction action)
    {
        if (state.Day is not { } previous)
            return [];
        var day = facts.CalendarOf(state.Family).OnOrAfter(LocalDate.Max(action.ExDate, previous.PlusDays(1)));
        var all = facts.Actions.Due(state.Family, previous, day);
        var due = all.Only(Linked(all.All.Select(one => one.Fact), action.Instrument));
        var openings = FamilyDay.Openings(facts, state, day, CalculationVersions.Newest, code => new(code, day));
        openings.ForEach(opening => CatchUps.Apply(opening, due));
        openings.ForEach(opening => Exits.Reprice(opening, due));
        openings.ForEach(opening => Exits.Leave(opening, due));
        var traces = openings.ConvertAll(opening => opening.Trace!);
        foreach (var opening in openings)
        {
            var index = opening.State!;
            PriceActions.Apply(opening, due);
            Closing.SetDivisor(opening, index);
            var payouts = Dividends.Pay(opening, index.Divisor);
            foreach (var points in FamilyDay.Counting(facts, state, opening.Index.Code))
            {
                traces.Add(new(points.Code, day));
                DividendPoints.Close(facts, points, payouts, due, previous, day, traces[^1]);
            }
        }
        return traces;
    }

    /// <summary>An instrument, and those that the takeovers for shares among some actions link it with.</summary>
    public static HashSet<string> Linked(IEnumerable<CorporateAction> actions, string instrument)
    {
        var offers = actions.Where(action => action is { Type: ActionType.Takeover, New: not null }).ToList();
        HashSet<string> linked = [instrument];
        while (offers.Find(offer => linked.Contains(offer.Instrument) != linked.Contains(offer.Other!)) is { } link)
            linked.UnionWith([link.Instrument, link.Other!]);
        return linked;
    }
}
