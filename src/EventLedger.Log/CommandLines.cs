namespace EventLedger.Log;

/// <summary>Turns the staged events of one command into the lines that follow a head.</summary>
internal static class CommandLines
{
    /// <summary>Lines are made as the store takes them, so that a large import is not held twice.</summary>
    public static IEnumerable<StoredEvent> Of(List<LogEntry> staged, LogHead head, string? register, Author author, Instant now)
    {
        // A clock that was set back must not reorder what was known when.
        var time = Instant.Max(Instant.FromUnixTimeTicks(now.ToUnixTimeTicks()), head.RecordedAt ?? Instant.MinValue);
        var previous = head.Hash;
        foreach (var entry in staged)
        {
            var (data, kept, source, reason) = entry.Staged!;
            register = Register.Hash(register, entry.Type.Name, entry.Subject, entry.Day);
            var envelope = new Envelope(
                entry.Position,
                entry.Type.Name,
                entry.Version,
                time,
                author.Actor,
                author.Approver,
                source,
                reason,
                author.Command,
                head.Position + 1,
                author.Key,
                previous,
                register,
                Sealed: entry == staged[^1]
            );
            var stored = envelope.Around(data ?? entry.Type.Encode(kept!), entry.Subject, entry.Day);
            previous = stored.Hash;
            yield return stored;
        }
    }
}
