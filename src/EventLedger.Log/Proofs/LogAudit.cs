namespace EventLedger.Log;

/// <param name="Text">Whole sentences, which name the position.</param>
public sealed record LogFault(long Position, string Text);

/// <param name="Root">The Merkle root, in hexadecimal, of the events that passed: all of them, if there is no fault.</param>
public sealed record LogAuditResult(string Root, LogFault? Fault);

/// <summary>Checks that a log is whole and agrees with itself. Only a checkpoint can show that it is the same log as before.</summary>
public static class LogAudit
{
    private const int EventsPerReport = 1024;

    /// <summary>Stops at the first fault. Memory does not grow with the log.</summary>
    /// <param name="progress">Is told the position now and then.</param>
    public static LogAuditResult Check(
        IEventStore store,
        long through,
        EventCatalog? catalog = null,
        Action<long>? progress = null
    )
    {
        var root = new RunningRoot();
        LogFault? fault = null;
        try
        {
            Walk(store, through, catalog ?? EventCatalog.Standard, root, progress);
        }
        catch (UnreadableEventException unreadable)
        {
            fault = new(unreadable.Position, unreadable.Message);
        }
        return new(Convert.ToHexStringLower(root.Hash()), fault);
    }

    private static void Walk(IEventStore store, long through, EventCatalog catalog, RunningRoot root, Action<long>? progress)
    {
        Envelope? last = null;
        string? lastHash = null;
        foreach (var stored in store.Read(0, through))
        {
            if (stored.Position != root.Size + 1)
                break;
            var hash = MerkleTree.Leaf(stored.Bytes);
            if (Convert.ToHexStringLower(hash) != stored.Hash)
                throw Fault(stored.Position, "does not match its hash: it was changed after it was recorded");
            var envelope = Envelope.Of(stored);
            if ((Chain(stored, envelope, lastHash) ?? Command(envelope, last) ?? LookUps(stored, envelope, catalog)) is { } text)
                throw Fault(stored.Position, text);
            if (envelope.Register != Register.Hash(last?.Register, stored.Type, stored.Subject, stored.Day))
                throw Fault(
                    stored.Position,
                    "does not hold the hash of the register: it misdescribes itself or an earlier event"
                );
            root.Add(hash);
            (last, lastHash) = (envelope, stored.Hash);
            if (stored.Position % EventsPerReport == 0 || stored.Position == through)
                progress?.Invoke(stored.Position);
        }
        if (root.Size < through)
            throw UnreadableEventException.Missing(root.Size + 1);
        // A reader may stop in the middle of a command, but the log may not.
        if (last is { Sealed: false } && store.Head().Position == through)
            throw Fault(through, "is the last, but does not end its command: the log was cut short");
    }

    private static string? Chain(StoredEvent stored, Envelope envelope, string? lastHash) =>
        envelope.Position != stored.Position
            ? $"says that it is event {envelope.Position.Plain()}: events were removed, added or reordered"
        : envelope.Sealed && !Envelope.SealHolds(stored.Bytes) ? "does not match its seal: it was changed after it was recorded"
        : envelope.Previous != lastHash ? "does not hold the hash of the event before it: one of the two was changed"
        : stored.Bytes.AsSpan().Contains((byte)'\n') ? "is not on one line"
        : null;

    private static string? Command(Envelope envelope, Envelope? last) =>
        envelope.RecordedAt < last?.RecordedAt ? "was recorded earlier than the event before it"
        : last is null or { Sealed: true }
            ? envelope.CommandStart == envelope.Position ? null
                : "continues a command that has ended"
        : envelope.CommandStart != last.CommandStart ? "starts a command before the last one has ended"
        : Sender(envelope) != Sender(last) || envelope.RecordedAt != last.RecordedAt
            ? "differs in its author or time from the rest of its command"
        : null;

    private static Author Sender(Envelope envelope) => new(envelope.Actor, envelope.Command, envelope.Approver, envelope.Key);

    private static string? LookUps(StoredEvent stored, Envelope envelope, EventCatalog catalog)
    {
        var type = catalog.Find(stored.Position, envelope.Type, envelope.Version);
        var (subject, day) = type.LookUps(stored.Position, envelope.Version, stored.Bytes);
        var column =
            stored.Type != envelope.Type ? "type"
            : stored.Version != envelope.Version ? "version"
            : stored.Subject != subject ? "subject"
            : stored.Day != day ? "day"
            : stored.RecordedAt != envelope.RecordedAt ? "time"
            : null;
        return column is null ? null : $"is filed under another {column} than its bytes give: the store was changed";
    }

    private static UnreadableEventException Fault(long position, string text) =>
        new(position, $"Event {position.Plain()} {text}.");
}
