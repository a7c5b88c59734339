using System.Text.Json;
using System.Text.Json.Nodes;
using EventLedger.Log.Json;

namespace EventLedger.Log;

/// <summary>One type of event: its name in the log, its current version, and how its data is written and read.</summary>
public sealed class EventType
{
    private readonly Codec codec;
    private readonly Action<JsonObject>[] upcasts;
    private readonly Func<ILedgerEvent, bool>? usesExtension;

    private EventType(
        string name,
        Type type,
        Codec codec,
        Action<JsonObject>[] upcasts,
        Func<ILedgerEvent, bool>? usesExtension = null
    )
    {
        (Name, Class, IsBulk) = (name, type, type.IsAssignableTo(typeof(IBulkEvent)));
        (this.codec, this.upcasts, this.usesExtension) = (codec, upcasts, usesExtension);
    }

    internal delegate ILedgerEvent Reader(ReadOnlySpan<byte> data);

    internal delegate (string? Subject, LocalDate? Day) LookUpReader(ReadOnlySpan<byte> data);

    public string Name { get; }

    public Type Class { get; }

    public bool IsBulk { get; }

    /// <summary>The latest version. Every version from 1 up to it can be read.</summary>
    public int Version => upcasts.Length + 1;

    /// <summary>The next version of this type.</summary>
    /// <param name="upcast">Turns the data of the version before into that of the new one. It keeps the subject and the day.</param>
    public EventType Revised(Action<JsonObject> upcast) => new(Name, Class, codec, [.. upcasts, upcast]);

    /// <summary>
    /// The next version of this type, which only adds members that may be left out. An event that has none of them is still
    /// written as the version before.
    /// </summary>
    internal EventType Extended<TFact>(Func<TFact, bool> hasNewMember)
        where TFact : class, IFact => Extended(data => ((Recorded<TFact>)data).Facts.Any(hasNewMember));

    /// <summary>The same for an event that states no facts.</summary>
    internal EventType Extended(Func<ILedgerEvent, bool> hasNewMember) =>
        new(Name, Class, codec, [.. upcasts, _ => { }], hasNewMember);

    internal int VersionFor(ILedgerEvent data) => usesExtension?.Invoke(data) == false ? Version - 1 : Version;

    /// <summary>The few types that make up most of a log bring quicker ways to read and write their current version.</summary>
    internal static EventType Of<T>(
        string name,
        Reader? read = null,
        LookUpReader? lookUps = null,
        Action<Utf8JsonWriter, T>? write = null
    )
        where T : class, ILedgerEvent
    {
        Reader general = EventJson.Deserialize<T>;
        return new(
            name,
            typeof(T),
            new(read ?? general, general, lookUps, (json, e) => (write ?? EventJson.Serialize)(json, (T)e)),
            []
        );
    }

    internal byte[] Encode(ILedgerEvent data) => EventJson.Write(data, codec.Write);

    /// <summary>From data alone, of the current version.</summary>
    internal ILedgerEvent DecodeData(ReadOnlySpan<byte> data) => codec.Read(data);

    internal ILedgerEvent Decode(long position, int version, ReadOnlySpan<byte> line)
    {
        try
        {
            var data = line[Envelope.DataRange(line)];
            var isCurrent = version >= (usesExtension is null ? Version : Version - 1);
            var decoded = isCurrent ? codec.Read(data) : codec.ReadInAnyOrder(Upcast(data, version));
            return decoded is IFactsRecorded facts && facts.Stated().Count == 0
                ? throw new JsonException("It states no fact.")
                : decoded;
        }
        catch (Exception fault) when (JsonCursor.IsMalformed(fault))
        {
            throw UnreadableEventException.Damaged(position, fault);
        }
    }

    /// <summary>The subject and day that a store keeps beside the line.</summary>
    internal (string? Subject, LocalDate? Day) LookUps(long position, int version, ReadOnlySpan<byte> line)
    {
        try
        {
            if (codec.LookUps is { } quickly && version == Version)
                return quickly(line[Envelope.DataRange(line)]);
            var decoded = Decode(position, version, line);
            return (decoded.Subject(), decoded.Day());
        }
        catch (Exception fault) when (JsonCursor.IsMalformed(fault))
        {
            throw UnreadableEventException.Damaged(position, fault);
        }
    }

    private byte[] Upcast(ReadOnlySpan<byte> data, int version)
    {
        var node = JsonNode.Parse(data, documentOptions: new() { AllowDuplicateProperties = false })!.AsObject();
        foreach (var upcast in upcasts.AsSpan(version - 1))
            upcast(node);
        return EventJson.Write(node, static (json, upcast) => upcast.WriteTo(json));
    }

    private sealed record Codec(
        Reader Read,
        Reader ReadInAnyOrder,
        LookUpReader? LookUps,
        Action<Utf8JsonWriter, ILedgerEvent> Write
    );
}
