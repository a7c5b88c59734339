namespace EventLedger.Application;

/// <summary>An action tried on every family: as rehearsed if its day is still open, and as corrected if not.</summary>
/// <param name="Traces">Of the indices that it touches.</param>
/// <param name="Failures">By family, why its effect there is not known.</param>
internal sealed record ActionTrial(List<IndexTrace> Traces, List<(string Family, Problem Why)> Failures)
{
    public static ActionTrial Of(Ledger ledger, CorporateAction action)
    {
        var trial = new ActionTrial([], []);
        foreach (var family in ledger.Facts.ClosedFamilies.ToList())
        {
            if (On(ledger, family, action).Refused(out var refusal, out var traces))
                trial.Failures.AddRange(refusal.Problems.Select(problem => (family.Family, problem)));
            else
                trial.Traces.AddRange(traces.Where(trace => trace.Mentions(action.Id)));
        }
        return trial;
    }

    private static Outcome<IReadOnlyList<IndexTrace>> On(Ledger ledger, FamilyRecord family, CorporateAction action)
    {
        var due = ledger.Facts.Actions.CatchUp(family.Family, action.Id) ?? action.ExDate;
        var day = ledger.Facts.CalendarOf(family.Family).OnOrAfter(due);
        if (day > family.LastClosed)
            return ledger
                .History.Carried(family.Family)
                .Then(state => Rehearsal.Of(ledger.Facts, state, action with { ExDate = due }));
        return ledger
            .History.Corrected(family.Family, day, day, new())
            .All()
            .Then<IReadOnlyList<IndexTrace>>(days => days.SelectMany(one => one.Traces).ToList());
    }
}
