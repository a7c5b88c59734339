namespace EventLedger.Projections;

public sealed record Replayed(Publication Publication, ClosedDay Day);

/// <summary>Calculates every version of a period's levels again, as a pack's reader does: from given states, and no cache.</summary>
/// <param name="evidence">The log, or as much of it as the reader will have.</param>
/// <param name="record">The family's publications in the whole log.</param>
public sealed class PeriodReplay(
    IEventSource evidence,
    FamilyRecord record,
    LocalDate from,
    LocalDate to,
    Tracing? tracing = null
)
{
    private readonly CloseCache closes = new();
    private readonly Dictionary<long, FamilyState> restated = [];

    /// <summary>Refuses at the first figure that differs from the published one.</summary>
    public static Outcome<List<Replayed>> Of(
        IEventSource evidence,
        IEnumerable<PeriodStanding> standings,
        LocalDate from,
        LocalDate to,
        Tracing? tracing = null
    ) =>
        standings
            .Select(standing => new PeriodReplay(evidence, standing.Record, from, to, tracing).From(standing.Starts))
            .All()
            .Then<List<Replayed>>(runs => runs.SelectMany(days => days).DistinctBy(day => day.Publication.Position).ToList());

    private Outcome<List<Replayed>> From(IReadOnlyList<RunStart> starts) =>
        starts
            .Where(start => start.Restatement is not null)
            .SelectMany(Restatement)
            .Concat(starts.Where(start => start.Restatement is null).SelectMany(Originals))
            .All()
            .Then<List<Replayed>>(days => days.FindAll(day => day.Publication.Day >= from));

    private static FamilyState Resume(RunStart start, Facts facts, string family) =>
        StateReader.Read(start.State, family, facts.Listings)
        ?? throw new InvalidOperationException("A state that was just written cannot be read.");

    private IEnumerable<Outcome<Replayed>> Restatement(RunStart start)
    {
        var (decision, position) = start.Restatement!;
        var facts = new Facts(evidence, closes).AdvanceTo(position);
        var state = restated[position] = Resume(start, facts, record.Family);
        var published = record.Publications.Where(p => p.Restatement?.Position == position).ToDictionary(p => p.Day);
        while (FamilyDay.Next(facts, state) is { } day && day <= to && day <= decision.Through)
        {
            var closed = FamilyDay.Close(facts, state, day, record.CalculationAt(position), day >= from ? tracing : null);
            if (published.TryGetValue(day, out var publication))
                yield return closed.Then(all => Compared(publication, OfficialReplay.Only(decision, all)));
            else if (closed.Refusal is { } refusal)
                yield return refusal;
        }
    }

    private IEnumerable<Outcome<Replayed>> Originals(RunStart start)
    {
        var (facts, state, reached) = (new Facts(evidence, closes), (FamilyState?)null, long.MaxValue);
        foreach (var publication in record.Publications.Where(p => p.Restatement is null && !(p.Day <= start.Day) && p.Day <= to))
        {
            facts.AdvanceTo(publication.Position);
            state ??= Resume(start, facts, record.Family);
            foreach (
                var (decision, position) in record.Restatements.Where(r =>
                    r.Position > reached && r.Position < publication.Position
                )
            )
            {
                var corrected = restated[position];
                foreach (var kept in state.Indices.Where(index => !FamilyRecord.Covers(decision, index.Code)))
                    corrected.Put(kept);
                state = corrected;
            }
            reached = publication.Position;
            yield return FamilyDay
                .Close(
                    facts,
                    state,
                    publication.Day,
                    record.CalculationAt(publication.Position),
                    publication.Day >= from ? tracing : null
                )
                .Then(closed => Compared(publication, closed));
        }
    }

    private Outcome<Replayed> Compared(Publication publication, ClosedDay closed) =>
        Reproduction.Difference(publication, record.Read(publication), closed) is { } problem
            ? problem
            : new Replayed(publication, closed);
}
