namespace EventLedger.Application;

/// <summary>Who is asking.</summary>
/// <param name="Key">An idempotency key, kept in the envelopes.</param>
/// <param name="Content">A hash of what was sent with that key, by which a repeat is told from another request.</param>
public sealed record Caller(string Actor, string? Approver = null, string? Key = null, string? Content = null);

/// <summary>The way to one ledger. It serves one request at a time.</summary>
/// <param name="openStore">Gives a new instance each time, so that another thread can have its own.</param>
/// <param name="name">What messages call the ledger. It holds no password.</param>
public sealed class Connection(Func<IEventStore> openStore, string name, IClock clock) : IDisposable
{
    private IEventStore? store;
    private (LogHead Head, Ledger Ledger)? lastRead;
    private (string? Hash, Ledger Ledger)? lastEarlier;

    public string Name => name;

    public IClock Clock => clock;

    public Caller Caller { get; set; } = new("unknown");

    /// <summary>Holds the key that signs checkpoints and packs.</summary>
    public KeyFile Keys { get; set; } = KeyFile.At(Environment.GetEnvironmentVariable(KeyFile.Variable));

    /// <summary>Is told what long work is doing.</summary>
    public Action<string>? Progress { get; set; }

    /// <summary>
    /// Is told the size of each large event that is read, and ends the work by throwing. Nothing is read once a command has
    /// begun to commit.
    /// </summary>
    public Action<int>? Pace { get; set; }

    public IEventStore Store => store ??= openStore();

    /// <summary>Where the log stood when its head was last read for a query.</summary>
    public long? LastRead => lastRead?.Head.Position;

    public IEventStore OpenAnother() => openStore();

    /// <summary>A ledger of its own, to stage events on.</summary>
    public Ledger Open() => new(this, EventLog.Open(Store));

    /// <summary>For reading only: it is shared by the queries that come while the log stays the same.</summary>
    public Ledger Read(long? position = null)
    {
        var head = Store.Head();
        if (position < head.Position)
            return Earlier(position.Value);
        if (lastRead is var (before, ledger) && head.Position > before.Position && ledger.Log.TryCatchUp(head))
        {
            // The events that were read are kept. The folds are made again, so that none can be stale.
            lastRead = (head, OnlyTicked(before, head) ? ledger : new(this, ledger.Log));
        }
        if (lastRead?.Head != head)
            lastRead = (head, new(this, EventLog.Open(Store, head)));
        return lastRead.Value.Ledger;
    }

    /// <summary>After work that was cut short, which may have left a fold half done. The events that were read are kept.</summary>
    public void DropFolds() =>
        (lastRead, lastEarlier) = (lastRead is var (head, ledger) ? (head, new(this, ledger.Log)) : null, null);

    public void Dispose() => store?.Dispose();

    internal void ForgetCaches() => (lastRead, lastEarlier) = (null, null);

    /// <summary>The last one is kept, as someone who pages or travels in time asks at one position many times.</summary>
    private Ledger Earlier(long position)
    {
        var hash = Store.HashAt(position);
        if (hash is null || lastEarlier?.Hash != hash)
            lastEarlier = (hash, new(this, EventLog.Open(Store, position)));
        return lastEarlier.Value.Ledger;
    }

    /// <summary>Intraday events change nothing that was read before, so a trading day does not cost the queries their caches.</summary>
    private bool OnlyTicked(LogHead before, LogHead now) =>
        Store
            .OutlineSkippingTicks(before.Position, now.Position, new HashSet<string>(EventCatalog.Standard.Names))
            .All(row => row.Type.StartsWith("intraday-", StringComparison.Ordinal));
}
