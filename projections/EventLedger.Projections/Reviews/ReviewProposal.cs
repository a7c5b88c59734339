namespace EventLedger.Projections;

/// <summary>One ranking's companies and what became of each. The Europe family has one for each index; the others share one.</summary>
public sealed record Ranking(string Name, IReadOnlyList<Candidate> Companies, Selection Selection);

/// <summary>What the rule book makes of a review, with the overrides on record worked in.</summary>
public sealed record ReviewProposal(ReviewSelected Outcome, IReadOnlyList<Ranking> Rankings)
{
    /// <param name="atCutOff">The family's official state at the close of the cut-off day. At a launch it may lack indices.</param>
    public static Outcome<ReviewProposal> Make(
        History history,
        FamilyState atCutOff,
        ReviewDates dates,
        bool withOverrides = true,
        CalculationVersion calculation = CalculationVersions.Newest
    ) =>
        CannotCalculateException.Guard(
            () => $"The {dates.Month.Iso()} review of {atCutOff.Family}",
            () => new Reviewer(history, atCutOff, dates, calculation, withOverrides).Propose()
        );

    /// <summary>The lines of indices that start on a day without a given composition: an annual review, all on that day's close.</summary>
    public static Outcome<IReadOnlyList<Composition>> AtLaunch(History history, FamilyState before, LocalDate day) =>
        CannotCalculateException.Guard(
            () => $"The first selection of {before.Family}",
            () => FirstSelection(history, before, day)
        );

    private static IReadOnlyList<Composition> FirstSelection(History history, FamilyState before, LocalDate day)
    {
        const CalculationVersion Newest = CalculationVersions.Newest;
        var facts = history.Facts;
        var starting = facts
            .Indices.Launched(before.Family)
            .Where(index => index.Kind == IndexKind.Basket && facts.Indices.LaunchOf(index.Code)!.Fact.Date == day)
            .ToList();
        var selecting = starting
            .Where(index => index.Review is not null && facts.Indices.Compositions(index.Code).Exactly(day) is null)
            .Select(index => index.Code)
            .ToHashSet();
        if (selecting.Count == 0)
            return [];

        var members = before.Copy();
        foreach (var index in starting.Where(index => !selecting.Contains(index.Code)))
        {
            var lines = facts.Indices.Compositions(index.Code).Exactly(day)?.Fact.Lines ?? [];
            members.Put(new(index.Code) { Portfolio = new(lines.Select(line => new Pricing(facts, index).Line(line, day))) });
        }
        var selected = new Reviewer(
            history,
            members,
            new(day.ToYearMonth(), Annual: true, day, day, day, day),
            Newest,
            withOverrides: false,
            selecting
        )
            .Propose()
            .Outcome;
        var portfolios = ComingComposition.Roll(
            facts,
            selected,
            ComingComposition.Cap(facts, selected, day, Newest),
            day,
            Newest
        );
        return
        [
            .. selecting
                .Order(StringComparer.Ordinal)
                .Select(code => new Composition(
                    code,
                    day,
                    [.. portfolios[code].Lines.Select(line => line.Holding.AsConstituent())]
                )),
        ];
    }
}
