namespace EventLedger.Log;

public static class StoredHashes
{
    /// <summary>By the chain, it stands for the whole log up to there, which a restored backup may have replaced.</summary>
    /// <returns>Null if no event has that position.</returns>
    public static string? HashAt(this IEventStore store, long position) =>
        position > 0 ? store.Read(position - 1, position).FirstOrDefault()?.Hash : null;
}
