namespace EventLedger.Projections;

public enum View
{
    /// <summary>What is published.</summary>
    Official,

    /// <summary>The same days, from the facts as known now and by the newest calculation. Recorded decisions stand.</summary>
    Corrected,
}

/// <summary>A ledger as it stood at one position, from which any day can be calculated again.</summary>
/// <param name="knownAt">Null follows the log as it grows.</param>
public sealed class History(IEventSource log, ISnapshots snapshots, long? knownAt = null, CloseCache? closes = null)
{
    private readonly CloseCache closes = closes ?? new();
    private readonly Dictionary<string, LocalDate?> differences = [];
    private long? knownAt = knownAt;
    private Facts? earlier;

    public Facts Facts => (field ??= new(log, closes)).AdvanceTo(knownAt ?? log.Position);

    public History At(long position) => new(log, snapshots, position, closes);

    /// <summary>The ledger in which what a family had closed at a position is still closed: this one, or that before a retraction.</summary>
    public History BeforeRetraction(string family, long position) =>
        Facts.Family(family).RetractionOf(Dates.Latest, position) is { } retraction ? At(retraction.Position - 1) : this;

    /// <summary>
    /// The first closed day on which the newest calculation gives a family other figures than the one that published it, given
    /// the same facts. Until the ledger has that on record, finding it takes a run through all the family's days.
    /// </summary>
    public LocalDate? NewestDiffersFrom(string family)
    {
        var record = Facts.Family(family);
        if (!record.IsOutdated)
            return record.Adoption?.Fact.DiffersFrom;
        return differences.TryGetValue(family, out var known)
            ? known
            : differences[family] = CalculationUpgrade.FirstDifference(this, family, CalculationVersions.Newest);
    }

    /// <summary>The first day on which the corrected view can differ from the official one, through what came after a position.</summary>
    public LocalDate? FirstDayInDoubt(string family, long since = 0)
    {
        var record = Facts.Family(family);
        var days = record.LateFacts.Where(late => late.Position > since).Select(late => (LocalDate?)late.Day);
        return days.Append(record.IsOutdated ? NewestDiffersFrom(family) : null).Min();
    }

    /// <summary>An index's closes between two days, both included, in order. It ends at the first refusal.</summary>
    public IEnumerable<Outcome<ClosedDay>> Days(
        IndexDefinition index,
        View view,
        LocalDate from,
        LocalDate to,
        Tracing? tracing = null
    ) =>
        view == View.Corrected
            ? Corrected(index.Family, from, to, tracing)
            : Replayed(index.Family, Facts.Family(index.Family).Official(index.Code, from, to), tracing);

    /// <summary>The same for a whole family. Where some indices were restated, a day comes in parts and out of order.</summary>
    public IEnumerable<Outcome<ClosedDay>> Days(
        string family,
        View view,
        LocalDate from,
        LocalDate to,
        Tracing? tracing = null
    ) =>
        view == View.Corrected
            ? Corrected(family, from, to, tracing)
            : Replayed(family, Facts.Family(family).Publications.Where(p => p.Day >= from && p.Day <= to), tracing);

    /// <summary>A family's levels in order of day and index. The official ones are read, not calculated.</summary>
    public Outcome<IReadOnlyList<DatedLevel>> Levels(string family, View view, LocalDate from, LocalDate to)
    {
        if (view == View.Corrected)
        {
            return Corrected(family, from, to)
                .All()
                .Then<IReadOnlyList<DatedLevel>>(days =>
                    days.SelectMany(day => day.Levels.Select(level => new DatedLevel(day.Day, level))).ToList()
                );
        }
        return Facts
            .Family(family)
            .Versions(from, to)
            .Where(version => version.SupersededBy is null)
            .Select(version => new DatedLevel(version.Publication.Day, version.Level))
            .Order(DatedLevel.Order)
            .ToList();
    }

    public IEnumerable<Outcome<ClosedDay>> Corrected(string family, LocalDate from, LocalDate to, Tracing? tracing = null)
    {
        if (Facts.Family(family).LastClosed is not { } last || from > last)
            return [];
        return new CorrectedRun(this, family, Facts.Position, from, CalculationVersions.Newest).Through(
            LocalDate.Min(to, last),
            from,
            tracing
        );
    }

    /// <summary>The official state from which the family's next day starts.</summary>
    public Outcome<FamilyState> Carried(string family) => new OfficialReplay(this, family).After(Facts.Position);

    /// <summary>The official state at the latest close on or before a day.</summary>
    public Outcome<FamilyState> OfficialState(string family, LocalDate day)
    {
        var (record, result) = (Facts.Family(family), new FamilyState(family));
        var latest = Facts
            .Indices.Launched(family)
            .Where(index => !Facts.Indices.HasEnded(index.Code, day))
            .Select(index => (index.Code, Publication: record.Official(index.Code, Dates.Earliest, day).LastOrDefault()));
        var replay = new OfficialReplay(this, family);
        foreach (
            var group in latest
                .Where(index => index.Publication is not null)
                .GroupBy(index => index.Publication!)
                .OrderBy(group => group.Key.Position)
        )
        {
            if (replay.Replay(group.Key, record.Read(group.Key)).Refused(out var refusal, out _))
                return refusal;
            result.Day = group.Key.Day;
            foreach (var index in group.Select(index => replay.Latest.Find(index.Code)).OfType<IndexState>())
                result.Put(index.Copy());
        }
        return result;
    }

    /// <summary>Only forward. A verification goes through the log this way, so that it never knows more than a publication did.</summary>
    internal void MoveTo(long position) => knownAt = position;

    /// <summary>A close reads no fact dated after its day. So unless one for its days came later, today's facts will do.</summary>
    internal Facts FactsFor(Publication publication) =>
        Facts
            .Family(publication.Family)
            .LateFacts.Any(late => late.Position > publication.Position && late.Day <= publication.Day)
            ? FactsAt(publication.Position)
            : Facts;

    /// <summary>Valid until the next call. Calls in rising order cost one fold between them.</summary>
    internal Facts FactsAt(long position)
    {
        if (position >= Facts.LastInput)
            return Facts;
        if (earlier is null || earlier.LastInput > position)
            earlier = new(log, closes);
        return earlier.AdvanceTo(position);
    }

    /// <summary>The state after the last of these publications that has a sound snapshot.</summary>
    internal (Publication Publication, FamilyState State)? Snapshot(string family, Func<Publication, bool> suits)
    {
        var record = Facts.Family(family);
        for (var at = record.Publications.Count - 1; at >= 0; at--)
        {
            var publication = record.Publications[at];
            if (
                snapshots.Has(publication)
                && suits(publication)
                && Snapshots.Open(snapshots.Load(publication), record.Read(publication), Facts.Listings) is { } state
            )
                return (publication, state);
        }
        return null;
    }

    /// <summary>Of each publication, the indices for which it is still official.</summary>
    private IEnumerable<Outcome<ClosedDay>> Replayed(string family, IEnumerable<Publication> publications, Tracing? tracing)
    {
        var (record, replay) = (Facts.Family(family), new OfficialReplay(this, family));
        foreach (var publication in publications)
        {
            var published = record.Read(publication);
            var standing = published.Levels.Where(level => record.SupersededBy(publication, level.Index) is null).ToList();
            if (standing.Count == 0)
                continue;
            // An explanation of any other figure than the published one would mislead.
            var day = replay
                .Replay(publication, published, tracing)
                .Then<ClosedDay>(closed =>
                    Reproduction.Difference(publication, published, closed) is { } problem
                        ? problem
                        : closed with
                        {
                            Levels = [.. standing],
                        }
                );
            yield return day;
            if (day.Refusal is not null)
                yield break;
        }
    }
}
