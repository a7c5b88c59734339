namespace EventLedger.Projections;

/// <summary>A family's state from which some publications can be calculated again. Each index's hash has been published.</summary>
/// <param name="Restatement">Null for the original publications.</param>
/// <param name="Day">Null if it starts from the launch.</param>
public sealed record RunStart(Stated<LevelsRestated>? Restatement, LocalDate? Day, byte[] State)
{
    internal static RunStart Of(Stated<LevelsRestated>? restatement, FamilyState state) =>
        new(restatement, state.Day, StateWriter.Write(state));
}

/// <summary>A period as it stood at one time, and the states from which its publications of that time follow.</summary>
/// <param name="Retraction">The position of the retraction just before which it stood so. Null for how it stands now.</param>
public sealed record PeriodStanding(FamilyRecord Record, long? Retraction, IReadOnlyList<RunStart> Starts);

/// <summary>Finds where a period can be taken up without the history before it.</summary>
public static class PeriodStarts
{
    /// <summary>The period as it stood before each retraction that reaches into it, and as it stands now, unless none of it is closed.</summary>
    public static Outcome<List<PeriodStanding>> Find(History history, string family, LocalDate from, LocalDate to) =>
        history
            .Facts.Family(family)
            .Retractions.Where(retraction => retraction.Fact.From <= to && retraction.Fact.Through >= from)
            .Select(retraction => (History: history.At(retraction.Position - 1), Until: (long?)retraction.Position))
            .Append((History: history, Until: null))
            .Where(one => one.History.Facts.Family(family).Publications.Any(p => p.Day >= from && p.Day <= to))
            .Select(one =>
                Runs(one.History, family, from, to)
                    .Then<PeriodStanding>(starts => new PeriodStanding(one.History.Facts.Family(family), one.Until, starts))
            )
            .All();

    /// <summary>That of the original publications, and then one for each restatement that reaches into them.</summary>
    private static Outcome<List<RunStart>> Runs(History history, string family, LocalDate from, LocalDate to)
    {
        var record = history.Facts.Family(family);
        if (Original(history, record, from, to).Refused(out var refusal, out var original))
            return refusal;
        return record
            .Restatements.Where(restatement => restatement.Fact.From <= to && !(restatement.Fact.Through <= original.Day))
            .Select(restatement => Restated(history, record, restatement, from))
            .Prepend(original)
            .All();
    }

    private static Outcome<RunStart> Original(History history, FamilyRecord record, LocalDate from, LocalDate to)
    {
        var originals = record.Publications.Where(p => p.Restatement is null && p.Day <= to).ToList();
        var first = originals.Find(p => p.Day >= from) ?? originals.LastOrDefault();
        while (first is not null)
        {
            if (new OfficialReplay(history, record.Family).After(first.Position - 1).Refused(out var refusal, out var state))
                return refusal;
            if (state.Indices.All(index => index.PublishedFrom is null))
                return RunStart.Of(restatement: null, state);

            // A sector index that is not published yet has no hash on record. It started at the end of the year before.
            first = originals.Find(p => p.Day.Year == state.Day!.Value.Year && p.Position < first.Position);
        }
        return RunStart.Of(restatement: null, new(record.Family));
    }

    private static Outcome<RunStart> Restated(
        History history,
        FamilyRecord record,
        Stated<LevelsRestated> restatement,
        LocalDate from
    )
    {
        var published = record
            .Publications.Where(p => p.Position < restatement.Position || p.Restatement?.Position == restatement.Position)
            .ToLookup(p => p.Day);
        RunStart? IfPublished(FamilyState state) =>
            state.Indices.All(index =>
                published[state.Day!.Value]
                    .SelectMany(p => record.Read(p).Levels)
                    .Any(level => level.Index == index.Code && level.State == StateWriter.Hash(index, state.Day.Value))
            )
                ? RunStart.Of(restatement, state)
                : null;

        // A restatement may leave earlier days, or other indices, as they were. Their corrected states were never published.
        var first = LocalDate.Min(LocalDate.Max(restatement.Fact.From, from), restatement.Fact.Through);
        while (true)
        {
            var run = new CorrectedRun(
                history,
                record.Family,
                restatement.Position,
                first,
                record.CalculationAt(restatement.Position)
            );
            var (began, found) = (run.State.Day, IfPublished(run.State));
            foreach (var day in run.Through(first.PlusDays(-1), Dates.Earliest))
            {
                if (day.Refusal is { } refusal)
                    return refusal;
                found = IfPublished(run.State) ?? found;
            }
            if (found is not null)
                return found;
            first = began!.Value;
        }
    }
}
