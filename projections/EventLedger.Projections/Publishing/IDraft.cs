namespace EventLedger.Projections;

/// <summary>A log with events that are decided but not yet written. Its history already counts them.</summary>
public interface IDraft
{
    History History { get; }

    /// <returns>The position that the event will have.</returns>
    long Stage(ILedgerEvent data, string? source = null, string? reason = null);

    /// <summary>Whether the recorded outcome of a review stands, whatever has changed since it was approved.</summary>
    bool IsSettled(ReviewDates review) => false;

    /// <summary>Offers the state behind a publication to the cache. It is copied at once.</summary>
    void Keep(long position, FamilyState state);
}

internal static class Drafts
{
    public static void Publish(
        this IDraft draft,
        FamilyState state,
        ClosedDay day,
        long? restatement = null,
        string? reason = null
    )
    {
        var published = new LevelsPublished(state.Family, day.Day, (int)day.Calculation, day.RuleBooks, day.Levels, restatement);
        var position = draft.Stage(published, reason: reason);
        if (Snapshots.IsDue(draft.History.Facts, state, published))
            draft.Keep(position, state);
    }
}
