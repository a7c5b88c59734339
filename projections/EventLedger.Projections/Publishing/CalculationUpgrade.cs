namespace EventLedger.Projections;

/// <summary>Takes a family that an earlier release began over to the newest calculation.</summary>
public static class CalculationUpgrade
{
    /// <summary>The source of an event that came with the release.</summary>
    public const string BuiltIn = "built in";

    /// <summary>Stages what must be on record before the newest calculation decides anything for a family. Mostly that is nothing.</summary>
    public static void Record(IDraft draft, string family)
    {
        var (history, newest) = (draft.History, CalculationVersions.Newest);
        foreach (var book in history.Facts.Indices.Launched(family).SelectMany(index => index.Books()).Distinct().ToList())
        {
            if (history.Facts.Rules.Unrecorded(book) is [_, ..] parameters)
                draft.Stage(
                    new RuleBookSupplemented(book, parameters),
                    BuiltIn,
                    $"Version {newest.Plain()} of the calculation reads these from the ledger"
                );
        }
        if (history.Facts.Family(family).IsOutdated)
            draft.Stage(new CalculationAdopted(family, (int)newest, FirstDifference(history, family, newest)), BuiltIn);
    }

    /// <summary>Whether the facts that came late after a position change a level even by the family's first version.</summary>
    public static bool LateFactsMatter(History history, string family, long since)
    {
        var record = history.Facts.Family(family);
        var late = record.LateFacts.Where(fact => fact.Position > since && fact.Position != record.Adoption?.Position);
        if (late.Min(fact => (LocalDate?)fact.Day) is not { } first)
            return false;
        var published = history
            .Levels(family, View.Official, first, Dates.Latest)
            .Value.ToLookup(one => one.Day, one => one.Level);
        return new CorrectedRun(history, family, history.Facts.Position, first, record.CalculationAt(0))
            .Through(record.LastClosed!.Value, first)
            .Any(day => day.Refusal is not null || !published[day.Value.Day].SequenceEqual(day.Value.Levels));
    }

    /// <summary>The first closed day on which a version disagrees with the family's present one, or either cannot calculate.</summary>
    internal static LocalDate? FirstDifference(History history, string family, CalculationVersion newer)
    {
        var (facts, record) = (history.Facts, history.Facts.Family(family));
        if (record.LastClosed is not { } last)
            return null;

        // Until the first late fact, the present version's figures are those that it published.
        var late = record.LateFacts.Min(fact => (LocalDate?)fact.Day) ?? Dates.Latest;
        var published = history
            .Levels(family, View.Official, Dates.Earliest, late.PlusDays(-1))
            .Value.ToLookup(one => one.Day, one => one.Level);
        var run = new CorrectedRun(history, family, facts.Position, Dates.Earliest, newer);
        CorrectedRun? present = null;
        while (FamilyDay.Next(facts, run.State) is { } day && day <= last)
        {
            if (day >= late)
                present ??= new(history, family, facts.Position, day, record.CalculationAt(facts.Position));
            if (
                LevelsOn(run, day) is not { } levels
                || (present is null ? published[day] : LevelsOn(present, day))?.SequenceEqual(levels) != true
            )
                return day;
        }
        return null;
    }

    private static IEnumerable<IndexLevel>? LevelsOn(CorrectedRun run, LocalDate day) =>
        run.Through(day, day).LastOrDefault() is { Refusal: null } closed ? closed.Value.Levels : null;
}
