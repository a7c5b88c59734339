namespace EventLedger.Projections;

public sealed record Publication(string Family, long Position, LocalDate Day, Stated<LevelsRestated>? Restatement);

public sealed record LevelVersion(Publication Publication, IndexLevel Level, Stated<LevelsRestated>? SupersededBy);

/// <summary>A fact that arrived when the family had already closed the first day that it can touch.</summary>
public sealed record LateFact(long Position, LocalDate Day);

/// <summary>What has been published and decided for one family.</summary>
public sealed class FamilyRecord(string family, IEventSource log)
{
    private readonly List<Publication> publications = [];
    private readonly List<Stated<LevelsRestated>> restatements = [];
    private readonly List<LateFact> lateFacts = [];
    private readonly SortedDictionary<YearMonth, (long Selected, long? Weighted)> reviews = [];
    private Stated<ReviewSelected>? lastRead;

    public string Family => family;
    public LocalDate? LastClosed { get; private set; }

    /// <summary>In order of position, superseded ones included.</summary>
    public IReadOnlyList<Publication> Publications => publications;
    public IReadOnlyList<Stated<LevelsRestated>> Restatements => restatements;
    public IReadOnlyList<LateFact> LateFacts => lateFacts;
    public IEnumerable<YearMonth> Reviews => reviews.Keys;

    public static bool Covers(LevelsRestated restatement, string index) =>
        restatement.Indices.Count == 0 || restatement.Indices.Contains(index);

    public LevelsPublished Read(Publication publication) => (LevelsPublished)log.Read(publication.Position);

    public Stated<LevelsRestated>? SupersededBy(Publication publication, string index) =>
        restatements.Find(later =>
            later.Position > publication.Position && later.Fact.From <= publication.Day && Covers(later.Fact, index)
        );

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
        publications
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
        LastClosed = day <= LastClosed ? LastClosed : day;
    }

    internal void Restated(LevelsRestated restatement, long position) => restatements.Add(new(restatement, position));

    internal void Selected(YearMonth month, long position) => reviews[month] = (position, null);

    internal void Weighted(YearMonth month, long position) =>
        reviews[month] = (reviews.GetValueOrDefault(month).Selected, position);

    internal void Learned(LateFact fact)
    {
        if (fact.Day <= LastClosed)
            lateFacts.Add(fact);
    }
}
