namespace EventLedger.Projections;

/// <summary>Makes a family's corrected figures official.</summary>
/// <param name="Decision">Null if the official figures are already the corrected ones.</param>
/// <param name="Earlier">The first day before the restatement on which they differ too, and stay as published.</param>
public sealed record Restatement(LevelsRestated? Decision, IReadOnlyList<LevelDifference> Differences, LocalDate? Earlier)
{
    /// <summary>It starts on the first day from <paramref name="from"/> that differs, so that no level is replaced by itself.</summary>
    /// <param name="named">Empty for the whole family.</param>
    public static Outcome<Restatement> Plan(History history, string family, IReadOnlyCollection<string> named, LocalDate from)
    {
        var record = history.Facts.Family(family);
        if (history.FirstDayInDoubt(family) is not { } first)
            return new Restatement(null, [], null);
        if (history.Levels(family, View.Corrected, first, Dates.Latest).Refused(out var refusal, out var corrected))
            return refusal;
        var official = history.Levels(family, View.Official, first, Dates.Latest).Value;

        // A family has one calendar, so a day that comes or goes does so for all.
        var sameDays = official.Select(level => level.Day).ToHashSet().SetEquals(corrected.Select(level => level.Day));
        var indices = sameDays ? WithDependants(history.Facts, family, named) : [];
        var all = LevelDifference.Between(official, corrected).FindAll(one => indices.Count == 0 || indices.Contains(one.Index));
        var differences = all.FindAll(one => one.Day >= from);
        return new Restatement(
            differences.Count == 0 ? null : new(family, indices, differences[0].Day, record.LastClosed!.Value),
            differences,
            all.Find(one => one.Day < from)?.Day
        );
    }

    /// <summary>What late facts and a newer calculation would change, since the family was last restated whole.</summary>
    public static Outcome<List<LevelDifference>> Pending(History history, string family)
    {
        var record = history.Facts.Family(family);
        var since = record.LastWholeRestatement(history.Facts.Position);
        if (history.FirstDayInDoubt(family, since) is not { } first)
            return new List<LevelDifference>();
        return history
            .Levels(family, View.Corrected, first, Dates.Latest)
            .Then<List<LevelDifference>>(corrected =>
                LevelDifference.Between(history.Levels(family, View.Official, first, Dates.Latest).Value, corrected)
            );
    }

    public Refusal? Publish(IDraft draft, string reason)
    {
        if (Decision is not { } decision)
            return null;
        CalculationUpgrade.Record(draft, decision.Family);
        var position = draft.Stage(decision, reason: reason);
        var run = new CorrectedRun(draft.History, decision.Family, position, decision.From, CalculationVersions.Newest);
        foreach (var day in run.Through(decision.Through, decision.From))
        {
            if (day.Refused(out var refusal, out var closed))
                return refusal;
            draft.Publish(run.State, OfficialReplay.Only(decision, closed), position);
        }
        return null;
    }

    /// <summary>A dividend point index follows its underlying. An All-Share family shares its lines, and so goes whole.</summary>
    private static ValueList<string> WithDependants(Facts facts, string family, IReadOnlyCollection<string> named)
    {
        var launched = facts.Indices.Launched(family).ToList();
        var indices = launched.FindAll(index =>
            named.Contains(index.Code) || (index.Parent is { } parent && named.Contains(parent))
        );
        return named.Count == 0 || indices.Count == launched.Count || launched.Exists(index => index.Kind == IndexKind.AllShare)
            ? []
            : [.. indices.Select(index => index.Code)];
    }
}
