namespace EventLedger.Projections;

/// <summary>Calculates a family's publications again, in the order of the log, each from the facts as they then stood and by the version that it names.</summary>
public sealed class OfficialReplay(History history, string family)
{
    private readonly FamilyRecord record = history.Facts.Family(family);
    private FamilyState carried = new(family);
    private long reached;
    private int nextPublication;
    private (long Position, CorrectedRun Run)? restating;

    /// <summary>The state behind the publication that was replayed last.</summary>
    public FamilyState Latest { get; private set; } = new(family);

    /// <summary>Publications must be asked for in order of position.</summary>
    public Outcome<ClosedDay> Replay(Publication publication, LevelsPublished published, Tracing? tracing = null)
    {
        if (publication.Restatement is not { } restatement)
            return After(publication.Position - 1).Then(_ => Step(publication, published, tracing));

        var run = RunFor(restatement, publication.Day);
        Latest = run.State;
        return run.Through(publication.Day, publication.Day, tracing)
            .LastOrDefault()
            ?.Then<ClosedDay>(day => Only(restatement.Fact, day))
            ?? NotDue(publication);
    }

    /// <summary>The part of a family's corrected close that a restatement publishes.</summary>
    public static ClosedDay Only(LevelsRestated restatement, ClosedDay day) =>
        day with
        {
            Levels = [.. day.Levels.Where(level => FamilyRecord.Covers(restatement, level.Index))],
        };

    /// <summary>The state that is carried once every event up to a position has happened.</summary>
    public Outcome<FamilyState> After(long position)
    {
        while (nextPublication < record.Publications.Count && record.Publications[nextPublication].Position <= reached)
            nextPublication++;
        var hasGap = nextPublication < record.Publications.Count && record.Publications[nextPublication].Position <= position;
        if (
            hasGap
            && history.Snapshot(family, p => p.Restatement is null && p.Position > reached && p.Position <= position)
                is var (start, state)
        )
            (carried, reached) = (state, start.Position);

        for (
            ;
            nextPublication < record.Publications.Count
                && record.Publications[nextPublication] is var next
                && next.Position <= position;
            nextPublication++
        )
        {
            if (next.Position <= reached || next.Restatement is not null)
                continue;
            if (Restate(next.Position) is { } failed)
                return failed;
            var published = record.Read(next);
            if (Step(next, published, tracing: null).Refused(out var refusal, out var closed))
                return refusal;
            if (Reproduction.Difference(next, published, closed) is { } difference)
                return difference;
        }
        return Restate(position) is { } stopped ? stopped : carried;
    }

    private Outcome<ClosedDay> Step(Publication publication, LevelsPublished published, Tracing? tracing)
    {
        var facts = history.FactsFor(publication);
        (Latest, reached) = (carried, publication.Position);
        return FamilyDay.Next(facts, carried) == publication.Day
            ? CalculationVersions
                .Named(published.Calculation, publication.Position)
                .Then(calculation => FamilyDay.Close(facts, carried, publication.Day, calculation, tracing))
            : NotDue(publication);
    }

    /// <summary>From a restatement on, the indices that it covers carry the corrected state.</summary>
    private Refusal? Restate(long through)
    {
        foreach (
            var restatement in record.Restatements.Where(restatement =>
                restatement.Position > reached && restatement.Position <= through
            )
        )
        {
            var run = RunFor(restatement, restatement.Fact.Through.PlusDays(1));
            if (run.Through(restatement.Fact.Through, Dates.Latest).FirstOrDefault()?.Refusal is { } refusal)
                return refusal;
            foreach (var index in carried.Indices.Where(index => FamilyRecord.Covers(restatement.Fact, index.Code)).ToList())
                carried.Remove(index.Code);
            foreach (var index in run.State.Indices.Where(index => FamilyRecord.Covers(restatement.Fact, index.Code)))
                carried.Put(index.Copy());
            (carried.Day, reached) = (run.State.Day, restatement.Position);
        }
        return null;
    }

    private CorrectedRun RunFor(Stated<LevelsRestated> restatement, LocalDate first)
    {
        if (restating?.Position != restatement.Position)
            restating = (
                restatement.Position,
                new(history, family, restatement.Position, first, record.CalculationAt(restatement.Position))
            );
        return restating.Value.Run;
    }

    private static Problem NotDue(Publication publication) =>
        new(
            $"Position {publication.Position.Plain()} publishes {publication.Family} for {publication.Day.Iso()}, which was not its next trading day",
            Reproduction.Remedy
        );
}
