namespace EventLedger.Projections;

/// <summary>Cached family states, each as it was right after the publication at a position.</summary>
public interface ISnapshots
{
    bool Has(Publication publication);

    byte[]? Load(Publication publication);
}

public static class Snapshots
{
    /// <summary>Every replay starts from the first event.</summary>
    public static ISnapshots None { get; } = new Nothing();

    /// <summary>One a month keeps every query within some twenty days of a start. It must hold nothing that is not published.</summary>
    public static bool IsDue(Facts facts, FamilyState state, LevelsPublished published) =>
        facts.CalendarOf(state.Family).Next(published.Date).Month != published.Date.Month
        && state.Count == published.Levels.Count;

    /// <summary>Null unless the state is the very one whose hashes were published, so a damaged cache can cost only time.</summary>
    public static FamilyState? Open(byte[]? bytes, LevelsPublished published, Listings listings) =>
        bytes is not null
        && StateReader.Read(bytes, published.Family, listings) is { } state
        && state.Day == published.Date
        && state
            .Indices.Select(index => StateWriter.Hash(index, published.Date))
            .SequenceEqual(published.Levels.Select(level => level.State))
            ? state
            : null;

    private sealed class Nothing : ISnapshots
    {
        public bool Has(Publication publication) => false;

        public byte[]? Load(Publication publication) => null;
    }
}
