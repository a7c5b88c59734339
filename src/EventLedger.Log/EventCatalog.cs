using System.Text;

namespace EventLedger.Log;

/// <summary>The types of event that can be written and read. Any other stops the reader: an event is never skipped.</summary>
public sealed class EventCatalog
{
    private readonly Dictionary<string, EventType> byName;
    private readonly Dictionary<Type, EventType> byClass;

    public EventCatalog(IEnumerable<EventType> types)
    {
        Types = [.. types];
        Names = [.. Types.Select(type => type.Name)];
        byName = Types.ToDictionary(type => type.Name, StringComparer.Ordinal);
        byClass = Types.ToDictionary(type => type.Class);
        BulkNames = Types.Where(type => type.IsBulk).Select(type => type.Name).ToHashSet(StringComparer.Ordinal);
    }

    public static EventCatalog Standard { get; } = new(StandardEvents.All());

    /// <summary>Sets up the readers on another core, for a process that will soon open a log.</summary>
    public static void WarmUp() => new Thread(StandardEvents.PrepareUsual) { IsBackground = true }.Start();

    public IReadOnlyList<EventType> Types { get; }

    public IReadOnlyList<string> Names { get; }

    internal IReadOnlySet<string> BulkNames { get; }

    public string NameOf(Type type) => Of(type).Name;

    /// <exception cref="UnreadableEventException">It is damaged, or of an unknown type or version.</exception>
    public ILedgerEvent Decode(StoredEvent stored) =>
        Find(stored.Position, stored.Type, stored.Version).Decode(stored.Position, stored.Version, stored.Bytes);

    /// <summary>An event in the form in which a proposal holds it.</summary>
    public ProposedEvent Wrap(ILedgerEvent data, string? source, string? reason)
    {
        var type = Of(data.GetType());
        return new(type.Name, type.VersionFor(data), Encoding.UTF8.GetString(type.Encode(data)), source, reason);
    }

    /// <param name="position">Of the proposal.</param>
    /// <exception cref="UnreadableEventException">It is damaged, or of an unknown type or version.</exception>
    public ILedgerEvent Unwrap(ProposedEvent proposed, long position) =>
        Find(position, proposed.Type, proposed.Version)
            .Decode(position, proposed.Version, Encoding.UTF8.GetBytes($"{{\"type\":0,\"data\":{proposed.Content}}}"));

    internal EventType Of(Type type) =>
        byClass.GetValueOrDefault(type) ?? throw new ArgumentException($"{type} is not in the event catalog.", nameof(type));

    internal EventType Find(long position, string name, int version) =>
        byName.TryGetValue(name, out var type) && version >= 1 && version <= type.Version
            ? type
            : throw new UnreadableEventException(
                position,
                $"Event {position.Plain()} is version {version.Plain()} of '{UnreadableEventException.Printable(name)}', "
                    + "which this version of EventLedger does not know. If a newer version wrote it, upgrade."
            );
}
