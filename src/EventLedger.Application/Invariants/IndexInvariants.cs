namespace EventLedger.Application;

/// <summary>What must hold between an index's definition, its launch, its compositions and its end.</summary>
internal static class IndexInvariants
{
    public static IEnumerable<Violation> Of(Facts facts, IReadOnlySet<FactKey> touched) =>
        touched.Any(key =>
            key.Kind is FactKind.Index or FactKind.Launch or FactKind.Composition or FactKind.Cessation or FactKind.Holiday
        )
            ? facts
                .Indices.Defined.Union(facts.Indices.Families.SelectMany(facts.Indices.Launched))
                .SelectMany(index => OfDefinition(facts, index).Concat(OfLaunch(facts, index)))
                .Concat(facts.Indices.Cessations.Select(end => OfCessation(facts, end)).OfType<Violation>())
            : [];

    private static IEnumerable<Violation> OfDefinition(Facts facts, IndexDefinition index)
    {
        if (
            index.Industry is null
            && IndexShelf.AsSector(index.Code) is var (parent, _)
            && facts.Indices.Find(parent) is { HasSectors: true } whole
        )
            yield return new(
                index.Key(),
                new($"It is the code of a sector index of {parent}", "Choose another", "code", index.Code),
                whole.Key()
            );
        foreach (var (given, _) in index.Kind == IndexKind.Basket ? [] : facts.Indices.Compositions(index.Code).Values)
            yield return new(
                given.Key(),
                new("Its lines follow from the listings or from another index", "Remove its rows", "index", index.Code),
                index.Key()
            );
    }

    private static IEnumerable<Violation> OfLaunch(Facts facts, IndexDefinition index)
    {
        if (facts.Indices.LaunchOf(index.Code)?.Fact is not { } launch)
            yield break;
        var (calendar, points) = (facts.Rules.Calendar(index.Calendar), index.Kind == IndexKind.Dividend);
        var problems = Checks.All(
            Checks.That(
                calendar.IsOpen(launch.Date),
                "date",
                launch.Date.Iso(),
                $"It is not a trading day of the calendar {index.Calendar}",
                $"Launch at the close of {calendar.Previous(launch.Date).Iso()} or {calendar.Next(launch.Date).Iso()}"
            ),
            points ? null : Checks.Positive("level", launch.Level),
            Checks.That(
                !points || (launch.Net ?? launch.Gross) is null,
                "gross",
                (launch.Gross ?? launch.Net)?.Plain(),
                "A dividend point index has only a level",
                "Leave net and gross blank"
            )
        );
        foreach (var problem in problems)
            yield return new(launch.Key(), problem, index.Key(), new(FactKind.Holiday, index.Calendar, launch.Date))
            {
                Identity = $"{launch.Key()} {problem.Field} {problem.Value}",
            };

        // Beside one for the launch, an earlier composition is merely unused.
        var compositions = facts.Indices.Compositions(index.Code);
        if (compositions.At(launch.Date)?.Fact is { } stranded && stranded.Date < launch.Date)
            yield return new(stranded.Key(), IndexRules.BeforeLaunch(stranded, launch.Date), launch.Key());
    }

    private static Violation? OfCessation(Facts facts, Cessation end)
    {
        var index = facts.Indices.Find(end.Index);
        var launch = facts.Indices.LaunchOf(end.Index)
            ?? (index?.Industry is null ? null : facts.Indices.LaunchOf(index.Parent!));
        return end.After >= launch?.Fact.Date
            ? null
            : new(
                end.Key(),
                new(
                    $"{end.Index} is not launched by then",
                    "Give a later day; to keep the index from starting, withdraw its launch",
                    "after",
                    end.After.Iso()
                ),
                new FactKey(FactKind.Launch, end.Index)
            );
    }
}
