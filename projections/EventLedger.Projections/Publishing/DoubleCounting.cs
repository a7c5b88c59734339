namespace EventLedger.Projections;

/// <summary>
/// The official state still holds an action that was moved or withdrawn after its day was closed. Until a restatement takes it
/// out, the same action must not be applied on a later day.
/// </summary>
internal static class DoubleCounting
{
    public static Refusal? Check(History history, FamilyState state, LocalDate day)
    {
        var (facts, record) = (history.Facts, history.Facts.Family(state.Family));
        if (state.Day is not { } previous || record.LateFacts.Count == 0)
            return null;
        foreach (var (action, _) in facts.Actions.Due(state.Family, previous, day).All)
        {
            foreach (var old in facts.Superseded().Where(old => IsSame(old.Fact, action)))
            {
                var earlier = (CorporateAction)old.Fact;
                var holder = state.Indices.FirstOrDefault(index =>
                    index.Portfolio.Find(facts.Listings[action.Instrument]) is not null
                    && !record.RestatedSince(old.Until, index.Code)
                    && WasApplied(record, old, index.Code)
                    && !IsAsCorrected(history, state.Family, index.Code, earlier.ExDate)
                );
                if (holder is not null)
                    return new(
                        $"{state.Family} on {day.Iso()} cannot be closed: {holder.Code} has already applied {earlier.Id}, ex {earlier.ExDate.Iso()}, and {action.Id} would count it twice",
                        $"Take the first one out with 'restate {holder.Code} --from {earlier.ExDate.Iso()}', or withdraw {action.Id}"
                    );
            }
        }
        return null;
    }

    /// <summary>The action had no effect, or the index did not hold the line then. No restatement could lift such a stop.</summary>
    private static bool IsAsCorrected(History history, string family, string index, LocalDate from) =>
        Restatement.Plan(history, family, [index], from) is { Refusal: null, Value.Decision: null };

    /// <summary>Under another id, only the same terms within a month are taken for the same action.</summary>
    private static bool IsSame(IFact old, CorporateAction action) =>
        old is CorporateAction earlier
        && !earlier.IsPending()
        && earlier.Instrument == action.Instrument
        && earlier.Type is not (ActionType.Suspension or ActionType.Resumption)
        && (
            earlier.Id == action.Id
            || (
                earlier with { Id = action.Id, ExDate = action.ExDate, Announced = action.Announced } == action
                && action.ExDate <= earlier.ExDate.PlusMonths(1)
            )
        );

    /// <summary>Whether, while those terms held, the index published the close that applied them.</summary>
    private static bool WasApplied(FamilyRecord record, SupersededFact old, string index)
    {
        var exDate = ((CorporateAction)old.Fact).ExDate;
        var before = record
            .Publications.Where(p =>
                p.Position < old.Until && (p.Restatement is null || FamilyRecord.Covers(p.Restatement.Fact, index))
            )
            .ToList();
        var first = before.Find(p => p.Day >= exDate);
        return first is not null
            && before.Exists(p => p.Day < exDate)
            && (
                first.Position > old.Position
                || before.Exists(p => p.Restatement?.Position > old.Position)
                || old.CaughtUp(record.Family, before[^1].Day)
            );
    }
}
