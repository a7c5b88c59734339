namespace EventLedger.Web;

/// <summary>
/// Keeps kinds of work apart, so that neither an auditor's replays nor a crowd of readers can keep the day from being closed, and
/// long queries cannot hold up short ones. Work ends soon after its sender has left.
/// </summary>
internal sealed class Lanes(Func<Connection> connect) : IDisposable
{
    /// <summary>About a year of a large market's closes, which is what a review reads.</summary>
    private const long ShortQueryBytes = 12 << 20;

    private readonly ConnectionPool queries = new(connect, Math.Clamp(2 * Environment.ProcessorCount, 4, 16));
    private readonly ConnectionPool longQueries = new(connect, Math.Clamp(Environment.ProcessorCount / 2, 2, 8));
    private readonly ConnectionPool replays = new(connect, size: 2);

    // Two commands at once would only race each other.
    private readonly ConnectionPool commands = new(connect, size: 1);

    /// <param name="work">Is called a second time if the query proves to be long. It has written nothing by then.</param>
    public async Task<Reply> Run(ILedgerRequest request, Func<Connection, Task<Reply>> work, CancellationToken cancellation)
    {
        var lane = request switch
        {
            LedgerCommand { DryRun: false } => commands,
            Verify or Rebuild or Export or Backtest or Reconstruct => replays,
            // A comparison reads a file that any regulator can send.
            Compare or ListDivisors { From: null } or ListDividends { From: null } => longQueries,
            _ => queries,
        };
        // Most queries are short or long by what the ledger holds, which only running them shows.
        return await Attempt(lane, lane == queries ? ShortQueryBytes : long.MaxValue, work, cancellation)
            ?? (await Attempt(longQueries, long.MaxValue, work, cancellation))!;
    }

    public void Dispose()
    {
        foreach (var lane in new[] { queries, longQueries, replays, commands })
            lane.Dispose();
    }

    /// <returns>Null if the work would read more bytes of the log than it is allowed.</returns>
    private static async Task<Reply?> Attempt(
        ConnectionPool lane,
        long allowed,
        Func<Connection, Task<Reply>> work,
        CancellationToken cancellation
    )
    {
        var reply = await lane.Use(
            async connection =>
            {
                connection.Pace = bytes =>
                {
                    if (cancellation.IsCancellationRequested || Interlocked.Add(ref allowed, -bytes) + bytes < 0)
                        throw new OperationCanceledException();
                };
                try
                {
                    return await work(connection);
                }
                catch (OperationCanceledException) when (cancellation.IsCancellationRequested || allowed < 0)
                {
                    connection.DropFolds();
                    return null;
                }
                finally
                {
                    connection.Pace = null;
                }
            },
            cancellation
        );
        if (reply is null)
            cancellation.ThrowIfCancellationRequested();
        return reply;
    }
}
