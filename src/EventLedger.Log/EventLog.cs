namespace EventLedger.Log;

/// <summary>A store's events up to one position, and after them those that a command has staged but not yet committed.</summary>
/// <remarks>
/// Several threads may read while one stages, as long as nothing else uses the store meanwhile. The store stays the caller's
/// to dispose of.
/// </remarks>
public sealed class EventLog : IEventSource
{
    private const int WorthAnotherCore = 5000;
    private const int SurelyFits = 50_000;

    private readonly IEventStore store;
    private readonly EventCatalog catalog;
    private readonly ReadAhead reader;
    private readonly List<LogEntry> entries = [];
    private readonly Lock entriesGate = new();
    private readonly Lock storeGate = new();

    private EventLog(IEventStore store, EventCatalog catalog) =>
        (this.store, this.catalog, reader) = (store, catalog, new(store));

    /// <summary>The last position that is in the store.</summary>
    public long Committed { get; private set; }

    /// <summary>The last position, staged events included.</summary>
    public long Position { get; private set; }

    /// <summary>The last event that is in the store. Null for a log that was opened at an earlier position, only to be read.</summary>
    public LogHead? Head { get; private set; }

    /// <summary>Is told the size of each event that <see cref="Read"/> fetches, as any long work does all the time. It may throw.</summary>
    public Action<int>? Pace { get; set; }

    /// <summary>Reads what a fold needs, up to <paramref name="position"/> or else to the head.</summary>
    /// <exception cref="UnreadableEventException">An event is missing, or of an unknown type or version.</exception>
    public static EventLog Open(IEventStore store, long? position = null, EventCatalog? catalog = null) =>
        position is { } earlier ? Open(store, earlier, head: null, catalog) : Open(store, store.Head(), catalog);

    /// <summary>Reads what a fold needs, up to a head that the caller has seen.</summary>
    public static EventLog Open(IEventStore store, LogHead head, EventCatalog? catalog = null) =>
        Open(store, head.Position, head, catalog);

    /// <summary>Drops what is staged. No fold may have read it.</summary>
    public void Unstage()
    {
        lock (entriesGate)
        {
            entries.RemoveRange(entries.Count - (int)(Position - Committed), (int)(Position - Committed));
            Position = Committed;
        }
    }

    /// <summary>Drops what is staged, and takes in what other writers have added.</summary>
    /// <exception cref="StoreException">The store holds another log than was read.</exception>
    public void CatchUp()
    {
        if (!TryCatchUp(store.Head()))
            throw new StoreException(
                "The ledger was restored or replaced while it was in use. Nothing more was written; start again."
            );
    }

    /// <summary>Like <see cref="CatchUp"/>. False if the store's log does not go on from this one.</summary>
    public bool TryCatchUp(LogHead head)
    {
        lock (storeGate)
        {
            Unstage();
            if (head == Head)
                return true;
            if (Head is null || head.Position <= Committed || store.HashAt(Committed) != Head.Hash)
                return false;
            ReadOutline(head.Position);
            Head = head;
            return true;
        }
    }

    public long EndOfTicks(long position) => At(position).Position;

    public EventHeading Heading(long position)
    {
        var entry = At(position);
        return new(position, entry.Type.Class, entry.Subject, entry.Day);
    }

    /// <summary>In order, staged events included. Of a run of ticks, only the last.</summary>
    public List<EventHeading> Headings()
    {
        lock (entriesGate)
            return entries.ConvertAll(entry => new EventHeading(entry.Position, entry.Type.Class, entry.Subject, entry.Day));
    }

    /// <summary>Where the events of one type are, in order, staged ones included. Not for ticks.</summary>
    public List<long> PositionsOf<T>()
        where T : ILedgerEvent
    {
        lock (entriesGate)
            return [.. entries.Where(entry => entry.Type.Class == typeof(T)).Select(entry => entry.Position)];
    }

    public string TypeName(long position) => At(position).Type.Name;

    /// <summary>A bulk event is fetched and decoded each time. Any other is decoded once.</summary>
    public ILedgerEvent Read(long position)
    {
        var entry = At(position);
        if (entry.Decoded is { } known)
            return known;
        var decoded =
            entry.Staged is { } staged ? staged.Event ?? entry.Type.DecodeData(staged.Data)
            : entry.Position != position ? catalog.Decode(Fetch(position))
            : entry.Type.Decode(position, entry.Version, entry.Line ?? Fetch(position).Bytes);
        return entry.Type.IsBulk ? decoded : entry.Keep(decoded);
    }

    /// <summary>A committed event, as the store holds it.</summary>
    public StoredEvent Stored(long position)
    {
        lock (storeGate)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(position, 1);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(position, Committed);
            return reader.Fetch(position, Committed);
        }
    }

    /// <summary>A committed event's envelope.</summary>
    public Envelope Envelope(long position) => Log.Envelope.Parse(position, At(position).Line ?? Stored(position).Bytes);

    /// <summary>Makes the event readable at the position that is returned. Nothing is written until the commit.</summary>
    /// <exception cref="StoreException">It is larger than <see cref="Envelope.LargestLine"/>.</exception>
    public long Stage(ILedgerEvent e, string? source = null, string? reason = null)
    {
        var type = catalog.Of(e.GetType());
        // Closes are smaller as they are than as text, and are spelled during the commit, on another core.
        var data = e is ClosesRecorded { Instruments.Count: <= SurelyFits } ? null : type.Encode(e);
        Log.Envelope.RequireFit(type.Name, data?.Length ?? 0);
        var entry = new LogEntry(Position + 1, type, type.VersionFor(e), e.Subject(), e.Day())
        {
            Staged = new(data, data is null ? e : null, source, reason),
        };
        if (!type.IsBulk)
            entry.Keep(e);
        lock (entriesGate)
        {
            entries.Add(entry);
            return ++Position;
        }
    }

    /// <summary>The source and the reason that an event was staged with.</summary>
    public (string? Source, string? Reason) StagedWith(long position) =>
        At(position).Staged is { } staged
            ? (staged.Source, staged.Reason)
            : throw new ArgumentOutOfRangeException(nameof(position));

    /// <summary>Appends the staged events as one command. False if another writer came first: open the log and decide again.</summary>
    public bool TryCommit(Author author, Instant now)
    {
        lock (storeGate)
        {
            if (Position == Committed)
                return true;
            var head = Head ?? throw new InvalidOperationException("The log was opened at an earlier position.");
            if (store.Head() != head)
                return false;
            var register = Committed == 0 ? null : Envelope(Committed).Register;
            var last = head;
            var lines = CommandLines.Of(entries[^(int)(Position - Committed)..], head, register, author, now).MadeAhead();
            if (!store.TryAppend(head, lines.Select(Passing)))
                return false;
            Head = last;
            while (Committed < Position)
                At(++Committed).Staged = null;
            return true;

            StoredEvent Passing(StoredEvent stored)
            {
                last = LogHead.At(stored);
                return stored;
            }
        }
    }

    private static EventLog Open(IEventStore store, long position, LogHead? head, EventCatalog? catalog)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        var log = new EventLog(store, catalog ?? EventCatalog.Standard) { Head = head };
        log.ReadOutline(position);
        if (log.entries.Count > WorthAnotherCore && log.entries.ToArray() is var all)
            _ = Task.Run(() => DecodeFromTheEnd(all));
        return log;
    }

    /// <summary>Meets the fold, which starts at the other end, half way. At an event that cannot be read it ends, and leaves the fold to report it.</summary>
    private static void DecodeFromTheEnd(LogEntry[] entries)
    {
        for (var at = entries.Length - 1; at >= 0 && entries[at] is { Decoded: null } entry; at--)
        {
            if (entry.Line is { } line)
                entry.Keep(entry.Type.Decode(entry.Position, entry.Version, line));
        }
    }

    private StoredEvent Fetch(long position)
    {
        var stored = Stored(position);
        Pace?.Invoke(stored.Bytes.Length);
        return stored;
    }

    private void ReadOutline(long through)
    {
        foreach (var row in store.OutlineSkippingTicks(Position, through, catalog.BulkNames))
        {
            if (row.Position != Position + 1 && row.Type != Ticks.Type)
                break;
            var type = catalog.Find(row.Position, row.Type, row.Version);
            entries.Add(new(row.Position, type, row.Version, row.Subject, row.Day) { Line = row.Bytes });
            Committed = Position = row.Position;
        }
        if (Position != through)
            throw UnreadableEventException.Missing(Position + 1);
    }

    /// <summary>The last tick of a run stands for those before it, which have the same heading.</summary>
    private LogEntry At(long position)
    {
        lock (entriesGate)
        {
            if (position < 1 || position > Position)
                throw new ArgumentOutOfRangeException(nameof(position));
            var high = (int)Math.Min(position, entries.Count) - 1;
            for (var low = (int)Math.Max(0, position - 1 - (Position - entries.Count)); low < high; )
            {
                var middle = (low + high) / 2;
                (low, high) = entries[middle].Position < position ? (middle + 1, high) : (low, middle);
            }
            return entries[high];
        }
    }
}
