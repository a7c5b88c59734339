namespace EventLedger.Projections;

/// <summary>An approved review that the rules would decide otherwise, because a fact on which it rests has been corrected since.</summary>
/// <param name="Difference">The first thing that would change, in a sentence.</param>
public sealed record OutdatedReview(string Family, ReviewDates Dates, bool HasTakenEffect, string Difference)
{
    /// <summary>A velocity looks back a year, so an older fact seldom reaches a review.</summary>
    private const int MonthsReached = 13;

    public string Text =>
        $"The approved {Dates.Month.Iso()} review of {Family} rests on a fact that has been corrected since. {Difference}. "
        + (
            HasTakenEffect
                ? "The review has taken effect and stands, also in the corrected view; to change the lines, import a composition"
                : $"The approval stands unless you use 'review approve {Family}' again before it takes effect after {Dates.Effective.Iso()}"
        );

    /// <summary>Among the reviews whose lines are in the index or still to come.</summary>
    /// <param name="since">Only corrections after this position count.</param>
    public static IEnumerable<OutdatedReview> Current(History history, string family, long since = 0) =>
        Among(history, family, since, _ => false);

    /// <summary>The same, and among the earlier reviews that came soon after a corrected fact.</summary>
    public static IEnumerable<OutdatedReview> All(History history, string family, long since) =>
        Among(history, family, since, month =>
            history
                .Facts.Family(family)
                .LateFacts.Any(late =>
                    late.Position > since
                    && month >= late.Day.ToYearMonth()
                    && month <= late.Day.ToYearMonth().PlusMonths(MonthsReached)
                )
        );

    private static IEnumerable<OutdatedReview> Among(History history, string family, long since, Func<YearMonth, bool> alsoPast)
    {
        var (facts, record) = (history.Facts, history.Facts.Family(family));
        var corrections = record
            .LateFacts.Where(late => late.Position != record.Adoption?.Position)
            .Concat(record.Restatements.Select(one => new LateFact(one.Position, one.Fact.From)))
            .Where(late => late.Position > since)
            .ToList();
        if (corrections.Count == 0)
            yield break;

        var isCurrent = true;
        foreach (var month in record.Reviews.Reverse().Where(month => isCurrent || alsoPast(month)))
        {
            var selection = record.Selection(month)!;
            var dates = selection.Fact.Dates;
            var hasTakenEffect = record.LastClosed > dates.Effective;
            isCurrent &= !hasTakenEffect;
            var matters = hasTakenEffect
                ? alsoPast(month) || !IsReplaced(facts, selection.Fact)
                : ReviewApproval.WhyNotApproved(facts, family, dates) is null;
            if (
                matters
                && ReviewSchedule.IsNeeded(facts, family, dates)
                && DifferenceOf(history, selection, corrections) is { } difference
            )
                yield return new(family, dates, hasTakenEffect, difference);
        }
    }

    /// <summary>Someone has given new lines since, which is the remedy.</summary>
    private static bool IsReplaced(Facts facts, ReviewSelected selection) =>
        selection.Indices.Any(index => facts.Indices.Compositions(index.Index).NextAfter(selection.Dates.Effective) is not null);

    private static string? DifferenceOf(History history, Stated<ReviewSelected> selection, List<LateFact> corrections)
    {
        var (recorded, dates) = (selection.Fact, selection.Fact.Dates);
        var record = history.Facts.Family(recorded.Family);
        bool IsCorrected(long position, LocalDate day) => corrections.Exists(late => late.Position > position && late.Day <= day);

        if (IsCorrected(selection.Position, dates.CutOff))
        {
            var proposed = history
                .OfficialState(recorded.Family, dates.CutOff)
                .Then(members =>
                    ReviewProposal.Make(history, members, dates, withOverrides: true, record.CalculationAt(selection.Position))
                );
            if (proposed.Refused(out var refusal, out var proposal))
                return refusal.Problems[0].Fault;
            if (SelectionDifference.Between(recorded, proposal.Outcome) is [var first, ..] lines)
                return $"It differs in {Words.Counted(lines.Count, "line")}, such as {first.Instrument} in {first.Index}. {first.Text}";
        }
        if (
            record.Weights(dates.Month) is not { } weights
            || !(record.LastClosed >= dates.Weighting)
            || !IsCorrected(weights.Position, dates.Weighting)
        )
            return null;
        return ComingComposition
                .Weigh(history.Facts, recorded, dates.Weighting, record.CalculationAt(weights.Position))
                .Refused(out var unweighed, out var now)
                ? unweighed.Problems[0].Fault
            : now == weights.Fact ? null
            : "The rules now give other capping factors";
    }
}
