namespace EventLedger.Log;

internal static class Ahead
{
    private const int Batch = 64;

    /// <summary>The same items, each batch made on another core while the one before is used. A short sequence needs no thread.</summary>
    public static IEnumerable<T> MadeAhead<T>(this IEnumerable<T> items)
    {
        using var batches = items.Chunk(Batch).GetEnumerator();
        var next = Task.FromResult(batches.MoveNext());
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var batch = batches.Current;
                next = batch.Length < Batch ? Task.FromResult(false) : Task.Run(batches.MoveNext);
                foreach (var item in batch)
                    yield return item;
            }
        }
        finally
        {
            // The source must not be disposed of while it runs.
            Task.WaitAny(next);
        }
    }
}
