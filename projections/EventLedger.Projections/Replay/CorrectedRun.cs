namespace EventLedger.Projections;

/// <summary>A family's days, all calculated from the facts at one position, by one version of the calculation.</summary>
public sealed class CorrectedRun
{
    private readonly History history;
    private readonly long knownAt;
    private readonly CalculationVersion calculation;

    /// <param name="first">The first day that will be asked for.</param>
    public CorrectedRun(History history, string family, long knownAt, LocalDate first, CalculationVersion calculation)
    {
        (this.history, this.knownAt, this.calculation) = (history, knownAt, calculation);
        var record = history.Facts.Family(family);

        // A published state is also the corrected one, unless a fact for one of its days arrived after that day was closed.
        bool IsUntouched(Publication publication)
        {
            var since = record.LastWholeRestatement(publication.Position);
            return publication.Day < first
                && (publication.Position <= knownAt || publication.Restatement?.Position == knownAt)
                && !record.LateFacts.Any(late => late.Position > since && late.Position <= knownAt && late.Day <= publication.Day)
                && (calculation == record.CalculationAt(knownAt) || !(history.NewestDiffersFrom(family) <= publication.Day));
        }
        State = history.Snapshot(family, IsUntouched)?.State ?? new(family);
    }

    public FamilyState State { get; }

    /// <summary>Goes on to a day, and yields those from <paramref name="from"/>. It ends at the first refusal.</summary>
    public IEnumerable<Outcome<ClosedDay>> Through(LocalDate last, LocalDate from, Tracing? tracing = null)
    {
        while (FamilyDay.Next(history.FactsAt(knownAt), State) is { } day && day <= last)
        {
            var closed = FamilyDay.Close(history.FactsAt(knownAt), State, day, calculation, day >= from ? tracing : null);
            if (day >= from || closed.Refusal is not null)
                yield return closed;
            if (closed.Refusal is not null)
                yield break;
        }
    }
}
