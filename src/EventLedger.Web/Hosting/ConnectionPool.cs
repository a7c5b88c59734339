using System.Collections.Concurrent;

namespace EventLedger.Web;

/// <summary>Lends each connection to one request at a time. The last one back goes out first, as its caches are the warmest.</summary>
internal sealed class ConnectionPool(Func<Connection> connect, int size) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private readonly ConcurrentStack<Connection> idle = new();
    private readonly SemaphoreSlim free = new(size);

    /// <exception cref="StoreException">The store failed, or no connection came free in time.</exception>
    public async Task<T> Use<T>(Func<Connection, Task<T>> work, CancellationToken cancellation)
    {
        if (!await free.WaitAsync(LongestWait, cancellation))
            throw new StoreException("The server is busy with other requests. Nothing was written; try again.");
        Connection? connection = null;
        try
        {
            connection = idle.TryPop(out var warm) ? warm : connect();
            var result = await work(connection);
            idle.Push(connection);
            return result;
        }
        catch
        {
            // Work that was cut short may have left a fold half done.
            connection?.Dispose();
            throw;
        }
        finally
        {
            free.Release();
        }
    }

    public void Dispose()
    {
        while (idle.TryPop(out var connection))
            connection.Dispose();
    }
}
