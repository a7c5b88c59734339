namespace EventLedger.Application;

/// <summary>Records the choice for actions that came after their ex-date was closed, and carries it out.</summary>
internal static class LateActionRulings
{
    public const string Remedy =
        "Choose, with a --reason: --late restate publishes those days again, --late next-day applies it from the next open day, and --correct records it for a later choice";

    private const int LeastGapInBasisPoints = 1;

    public static Outcome<Report> Rule(Ledger ledger, IReadOnlyList<string> ids, LateChoice choice, string reason)
    {
        var late = new List<(Stated<CorporateAction> Action, List<string> Families)>();
        foreach (var action in ids.Select(id => ledger.Facts.Actions.Find(id)!))
        {
            if (LateActions.Lacking(ledger.History, action).Refused(out var refusal, out var families))
                return refusal;
            if (families.Count > 0)
                late.Add((action, families));
        }
        if (late.Count == 0)
            return new Report().Warning(
                "No published level lacks these actions, so there is nothing to restate or to catch up on."
            );
        return choice == LateChoice.NextDay ? CatchUp(ledger, late, reason) : Restate(ledger, late, reason);
    }

    private static Outcome<Report> Restate(
        Ledger ledger,
        List<(Stated<CorporateAction> Action, List<string> Families)> late,
        string reason
    )
    {
        foreach (var (action, _) in late)
            ledger.Stage(new LateActionRuled(action.Fact.Id, LateChoice.Restate, []), reason: reason);
        var families = late.SelectMany(one => one.Families).Distinct().Order(StringComparer.Ordinal);
        return Restating.Publish(
            ledger,
            new(new HashSet<string>(), [.. families]),
            late.Min(one => one.Action.Fact.ExDate),
            reason
        );
    }

    private static Outcome<Report> CatchUp(
        Ledger ledger,
        List<(Stated<CorporateAction> Action, List<string> Families)> late,
        string reason
    )
    {
        var (facts, said) = (ledger.Facts, new List<string>());
        var onTime = late.SelectMany(one => one.Families)
            .Distinct()
            .ToDictionary(family => family, family => NextLevels(ledger, family));
        foreach (var (action, families) in late)
        {
            foreach (var family in families)
            {
                if (LateActions.WhyNoCatchUp(facts, family, action) is { } why)
                    return new Problem(
                        $"{family} cannot apply {action.Fact.Id} from its next day, because {why}",
                        "Restate instead",
                        "late",
                        LateChoice.NextDay.Word()
                    );
            }
            var days = families.ConvertAll(family => new CatchUp(
                family,
                facts.CalendarOf(family).Next(facts.Family(family).LastClosed!.Value)
            ));
            ledger.Stage(new LateActionRuled(action.Fact.Id, LateChoice.NextDay, [.. days]), reason: reason);
            said.AddRange(
                days.Select(day =>
                    $"{day.Family} applies {action.Fact.Id} on {day.Date.Iso()}. Its levels since {action.Fact.ExDate.Iso()} stand."
                )
            );
        }
        return Report.Saying(said) with
        {
            Warnings = [.. onTime.SelectMany(family => Gaps(facts, family.Value, NextLevels(ledger, family.Key)))],
        };
    }

    /// <summary>The family's first open day in the corrected view, at the latest prices. Empty if it cannot be calculated yet.</summary>
    private static List<DatedLevel> NextLevels(Ledger ledger, string family)
    {
        var next = ledger.Facts.CalendarOf(family).Next(ledger.Facts.Family(family).LastClosed!.Value);
        return
        [
            .. new CorrectedRun(ledger.History, family, ledger.Facts.Position, next, CalculationVersions.Newest)
                .Through(next, next)
                .Where(day => day.Refusal is null)
                .SelectMany(day => day.Value.Levels.Select(level => new DatedLevel(next, level))),
        ];
    }

    /// <summary>A catch-up mends the line, but not what the days between did with its wrong weight.</summary>
    private static IEnumerable<string> Gaps(Facts facts, List<DatedLevel> onTime, List<DatedLevel> caughtUp) =>
        from gap in LevelDifference.Between(onTime, caughtUp)
        where Math.Abs(gap.BasisPoints ?? 0) >= LeastGapInBasisPoints
        let places = facts.Indices[gap.Index].Decimals
        select $"Catching up leaves a lasting gap in {gap.Index}, because its prices or lines have changed since the ex-date. At the latest prices it gives {LevelDifference.Of(gap.After, gap.Figure)!.Value.ToPlaces(places).Plain()} on {gap.Day.Iso()}{(gap.Figure is Figure.Net or Figure.Gross ? $" ({gap.Figure.Word()})" : "")}, and --late restate would give {LevelDifference.Of(gap.Before, gap.Figure)!.Value.ToPlaces(places).Plain()}.";
}
