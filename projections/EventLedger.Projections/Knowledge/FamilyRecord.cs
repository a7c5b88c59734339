namespace EventLedger.Projections;

public sealed record Publication(string Family, long Position, LocalDate Day, Stated<LevelsRestated>? Restatement);

/// <summary>The restatement or retraction at a position, by which a level stopped being official.</summary>
public sealed record Supersession(long Position, bool IsRetraction);

public sealed record LevelVersion(Publication Publication, IndexLevel Level, Supersession? SupersededBy);

/// <summary>A fact that arrived when the family had already closed the first day that it can touch.</summary>
public sealed record LateFact(long Position, LocalDate Day);

/// <summary>
/// What has been published and decided for one family. After a retraction, all that a calculation reads here is as if the
/// retracted days had never been closed. Only <see cref="EverPublished"/> and <see cref="Versions"/> still have them.
/// </summary>
public sealed class FamilyRecord(string family, IEventSource log)
{
    private readonly List<Publication> publications = [];
    private readonly List<Publication> everPublished = [];
    private readonly List<Stated<LevelsRestated>> everRestated = [];
    private readonly List<Stated<LevelsRetracted>> retractions = [];
    private readonly List<LateFact> lateFacts = [];
    private readonly HashSet<LocalDate> outages = [];
    private readonly SortedDictionary<YearMonth, (long Selected, long? Weighted)> reviews = [];
    private List<Stated<LevelsRestated>> restatements = [];
    private Stated<ReviewSelected>? lastRead;
    private CalculationVersion? firstCalculation;

    public string Family => family;
    public LocalDate? LastClosed { get; private set; }

    /// <summary>Of the days that are closed, in order of position. Those that a restatement superseded are included.</summary>
    public IReadOnlyList<Publication> Publications => publications;

    public IReadOnlyList<Publication> EverPublished => everPublished;

    /// <summary>Each ends where a later retraction cut it off.</summary>
    public IReadOnlyList<Stated<LevelsRestated>> Restatements => restatements;

    public IReadOnlyList<Stated<LevelsRestated>> EverRestated => everRestated;
    public IReadOnlyList<Stated<LevelsRetracted>> Retractions => retractions;

    /// <summary>A newer calculation counts as one, from the first day on which it gives other figures.</summary>
    public IReadOnlyList<LateFact> LateFacts => lateFacts;

    public IEnumerable<YearMonth> Reviews => reviews.Keys;

    public Stated<CalculationAdopted>? Adoption { get; private set; }

    /// <summary>It was published by an older calculation, and nothing has been decided under the newest yet.</summary>
    public bool IsOutdated => CalculationAt(long.MaxValue) < CalculationVersions.Newest;

    public static bool Covers(LevelsRestated restatement, string index) =>
        restatement.Indices.Count == 0 || restatement.Indices.Contains(index);

    public LevelsPublished Read(Publication publication) => (LevelsPublished)log.Read(publication.Position);

    /// <summary>The version by which the family was calculated, and its reviews were proposed, at a position.</summary>
    public CalculationVersion CalculationAt(long position) =>
        Adoption?.Position <= position ? (CalculationVersion)Adoption.Fact.Calculation
        : everPublished is [var first, ..] ? firstCalculation ??= (CalculationVersion)Read(first).Calculation
        : CalculationVersions.Newest;

    public bool HasOutage(LocalDate day) => outages.Contains(day);

    public Supersession? SupersededBy(Publication publication, string index)
    {
        var restated = everRestated.Find(later =>
            later.Position > publication.Position && later.Fact.From <= publication.Day && Covers(later.Fact, index)
        );
        var retracted = RetractionOf(publication.Day, publication.Position);
        return retracted is not null && !(restated?.Position < retracted.Position) ? new(retracted.Position, IsRetraction: true)
            : restated is null ? null
            : new(restated.Position, IsRetraction: false);
    }

    /// <summary>The first retraction after a position that took a day back.</summary>
    public Stated<LevelsRetracted>? RetractionOf(LocalDate day, long after) =>
        retractions.Find(later => later.Position > after && later.Fact.From <= day);

    /// <summary>The publications that are official for an index between two days, both included, in order of day.</summary>
    public IEnumerable<Publication> Official(string index, LocalDate from, LocalDate to) =>
        publications.Where(p =>
            p.Day >= from
            && p.Day <= to
            && (p.Restatement is null || Covers(p.Restatement.Fact, index))
            && SupersededBy(p, index) is null
        );

    /// <summary>Every level that was ever published for the days between two, both included, in order of position.</summary>
    public IEnumerable<LevelVersion> Versions(LocalDate from, LocalDate to) =>
        everPublished
            .Where(p => p.Day >= from && p.Day <= to)
            .SelectMany(p => Read(p).Levels.Select(level => new LevelVersion(p, level, SupersededBy(p, level.Index))));

    /// <summary>Whether an index has been restated since a position.</summary>
    public bool RestatedSince(long position, string index) =>
        restatements.Exists(later => later.Position > position && Covers(later.Fact, index));

    /// <summary>The position of the last restatement of the whole family up to a position, or 0.</summary>
    public long LastWholeRestatement(long position) =>
        restatements.FindLast(r => r.Position <= position && r.Fact.Indices.Count == 0)?.Position ?? 0;

    public Stated<ReviewSelected>? Selection(YearMonth month)
    {
        if (!reviews.TryGetValue(month, out var review))
            return null;
        return lastRead =
            lastRead?.Position == review.Selected ? lastRead : new((ReviewSelected)log.Read(review.Selected), review.Selected);
    }

    public Stated<ReviewWeighted>? Weights(YearMonth month) =>
        reviews.GetValueOrDefault(month).Weighted is { } at ? new((ReviewWeighted)log.Read(at), at) : null;

    internal void Published(long position, LocalDate day)
    {
        // Only a restatement goes back over closed days.
        var restating = day <= LastClosed ? restatements.LastOrDefault() : null;
        publications.Add(new(family, position, day, restating));
        everPublished.Add(publications[^1]);
        LastClosed = day <= LastClosed ? LastClosed : day;
    }

    internal void Restated(LevelsRestated restatement, long position)
    {
        restatements.Add(new(restatement, position));
        everRestated.Add(restatements[^1]);
    }

    internal void Retracted(LevelsRetracted retraction, long position)
    {
        retractions.Add(new(retraction, position));
        publications.RemoveAll(publication => publication.Day >= retraction.From);
        outages.RemoveWhere(day => day >= retraction.From);
        LastClosed = publications.Max(publication => (LocalDate?)publication.Day);
        lateFacts.RemoveAll(late => !(late.Day <= LastClosed));
        restatements =
        [
            .. restatements
                .Where(one => one.Fact.From <= LastClosed)
                .Select(one =>
                    one with
                    {
                        Fact = one.Fact with { Through = LocalDate.Min(one.Fact.Through, LastClosed!.Value) },
                    }
                ),
        ];
    }

    internal void Adopted(CalculationAdopted adoption, long position)
    {
        Adoption = new(adoption, position);
        if (adoption.DiffersFrom is { } day)
            Learned(new(position, day));
    }

    internal void AcceptedOutage(LocalDate day) => outages.Add(day);

    internal void Selected(YearMonth month, long position) => reviews[month] = (position, null);

    internal void Weighted(YearMonth month, long position) =>
        reviews[month] = (reviews.GetValueOrDefault(month).Selected, position);

    internal void Learned(LateFact fact)
    {
        if (fact.Day <= LastClosed)
            lateFacts.Add(fact);
    }
}
