namespace EventLedger.Log;

/// <summary>What every store asks of the events that it is given.</summary>
public static class Appending
{
    /// <summary>The same events, checked as they pass for positions that go on from <paramref name="position"/> without a gap.</summary>
    public static IEnumerable<StoredEvent> Following(this IEnumerable<StoredEvent> events, long position) =>
        events.Select(
            (stored, before) =>
                stored.Position == position + before + 1
                    ? stored
                    : throw new ArgumentException("The positions do not follow the expected one.", nameof(events))
        );
}
