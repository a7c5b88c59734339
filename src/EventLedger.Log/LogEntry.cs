namespace EventLedger.Log;

/// <summary>An event that is not written yet. It has its data either as bytes or as an object.</summary>
internal sealed record StagedEvent(byte[]? Data, ILedgerEvent? Event, string? Source, string? Reason);

/// <summary>What an <see cref="EventLog"/> keeps of one event.</summary>
internal sealed class LogEntry(long position, EventType type, int version, string? subject, LocalDate? day)
{
    private ILedgerEvent? decoded;

    public long Position => position;

    public EventType Type => type;

    public int Version => version;

    public string? Subject => subject;

    public LocalDate? Day => day;

    public byte[]? Line { get; init; }

    public StagedEvent? Staged { get; set; }

    public ILedgerEvent? Decoded => decoded;

    /// <summary>Threads that decode at the same moment all end up with one object.</summary>
    public ILedgerEvent Keep(ILedgerEvent data) => Interlocked.CompareExchange(ref decoded, data, comparand: null) ?? data;
}
