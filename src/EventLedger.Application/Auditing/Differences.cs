namespace EventLedger.Application;

/// <summary>Where a family's corrected view differs from what is published, and why: late facts, or a newer calculation.</summary>
internal static class Differences
{
    /// <summary>The kind of a matter that may stand for years, so it is listed after the day's work.</summary>
    public const string ByCalculation = "calculation";

    public static IEnumerable<Matter> Of(History history, string family)
    {
        var record = history.Facts.Family(family);
        var since = record.LastWholeRestatement(history.Facts.Position);
        var byCalculation = record.Adoption?.Position < since ? null : history.NewestDiffersFrom(family);
        var newest = $"Version {CalculationVersions.Newest.Plain()} of the calculation";
        if (Restatement.Pending(history, family).Refused(out var refusal, out var pending))
        {
            var (day, kind) = (
                history.FirstDayInDoubt(family, since)!.Value,
                byCalculation is null ? "correction" : ByCalculation
            );
            yield return new(
                day,
                kind,
                family,
                $"{(byCalculation is null ? "The corrected view" : newest)} stops at a closed day. {refusal.Problems[0].ToString().TrimEnd('.')}",
                Overdue: true
            );
            yield break;
        }

        if (pending is not [var first, ..])
            yield break;
        var byFacts = !(first.Day >= byCalculation) || CalculationUpgrade.LateFactsMatter(history, family, since);
        if (byFacts)
            yield return new(
                first.Day,
                "correction",
                family,
                $"Late facts change {DifferenceTables.Count(pending)}; use 'restate', or for a late action 'action decide'"
            );
        if (pending.FindAll(one => one.Day >= byCalculation) is [var soonest, ..] changed)
            yield return new(
                soonest.Day,
                ByCalculation,
                family,
                $"{newest}{(byFacts ? ", with the late facts," : "")} gives other figures than were published, for {DifferenceTables.Count(changed)}: {Example(history.Facts, changed)}. To make them official, use 'restate {family} --from {first.Day.Iso()}'"
            );
    }

    /// <summary>The first difference that shows in a published level, or else the first of all.</summary>
    private static string Example(Facts facts, List<LevelDifference> differences)
    {
        string Shown(LevelDifference one, IndexLevel? close) =>
            LevelDifference.Of(close, one.Figure)?.ToPlaces(facts.Indices[one.Index].Decimals).Plain() ?? "nothing";
        return differences.Find(one => Shown(one, one.Before) != Shown(one, one.After)) is { } first
            ? $"{first.Index} on {first.Day.Iso()} is {Shown(first, first.Before)} and would be {Shown(first, first.After)}"
            : "the lines or the last digits differ, but no level as rounded";
    }
}
