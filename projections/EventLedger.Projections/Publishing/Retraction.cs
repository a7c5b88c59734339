namespace EventLedger.Projections;

/// <summary>Takes back the days that a family should not have closed.</summary>
public static class Retraction
{
    /// <summary>The decision for the closed days from one on. Null if there are none.</summary>
    public static LevelsRetracted? Of(Facts facts, string family, LocalDate from)
    {
        var days = facts.Family(family).Publications.Select(publication => (LocalDate?)publication.Day).ToList();
        if (days.Where(day => day >= from).Min() is not { } first)
            return null;
        var lastKept = days.Where(day => day < first).Max();
        var lapsed = facts
            .Actions.All.Where(action =>
                facts.Actions.CatchUp(family, action.Fact.Id) is not null && !(action.Fact.ExDate <= lastKept)
            )
            .Select(action => action.Fact.Id);
        return new(family, first, days.Max()!.Value, [.. lapsed.Order(StringComparer.Ordinal)]);
    }
}
