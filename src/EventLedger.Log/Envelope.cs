using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EventLedger.Log.Json;

namespace EventLedger.Log;

/// <summary>Who sent a command, and its name.</summary>
/// <param name="Key">The sender's idempotency key.</param>
public sealed record Author(string Actor, string Command, string? Approver = null, string? Key = null);

/// <summary>All of an event's line but its data.</summary>
/// <param name="CommandStart">The position of the command's first event.</param>
/// <param name="Previous">The hash of the event before; null for the first.</param>
/// <param name="Register">The hash of the <see cref="Log.Register"/> up to and including this event.</param>
/// <param name="Sealed">It is the last event of its command, and its line ends with the SHA-256 of the rest of the line.</param>
public sealed record Envelope(
    long Position,
    string Type,
    int Version,
    Instant RecordedAt,
    string Actor,
    string? Approver,
    string? Source,
    string? Reason,
    string Command,
    long CommandStart,
    string? Key,
    string? Previous,
    string Register,
    bool Sealed
)
{
    /// <summary>The limit on one event's line. A day's closes of a million instruments fit.</summary>
    public const int LargestLine = 64 * 1024 * 1024;

    private const int HashDigits = 64;

    private static ReadOnlySpan<byte> DataMark => ",\"data\":"u8;

    private static ReadOnlySpan<byte> SealMark => ",\"seal\":\""u8;

    private static int SealLength => SealMark.Length + HashDigits + 2;

    /// <summary>Reads the envelope without parsing the data.</summary>
    /// <exception cref="UnreadableEventException">The line is not laid out as an event.</exception>
    public static Envelope Of(StoredEvent stored) => Parse(stored.Position, stored.Bytes);

    internal static Envelope Parse(long position, ReadOnlySpan<byte> line)
    {
        try
        {
            var json = new JsonCursor(line[..DataRange(line).Start]);
            var envelope = new Envelope(
                json.Expect("{\"position\":"u8).Integer(),
                json.Expect(",\"type\":"u8).Text(),
                (int)json.Expect(",\"version\":"u8).Integer(),
                json.Expect(",\"recordedAt\":"u8).Time(),
                json.Expect(",\"actor\":"u8).Text(),
                json.Take(",\"approver\":"u8) ? json.Text() : null,
                json.Take(",\"source\":"u8) ? json.Text() : null,
                json.Take(",\"reason\":"u8) ? json.Text() : null,
                json.Expect(",\"command\":"u8).Text(),
                json.Expect(",\"commandStart\":"u8).Integer(),
                json.Take(",\"key\":"u8) ? json.Text() : null,
                json.Take(",\"previous\":"u8) ? json.Text() : null,
                json.Expect(",\"register\":"u8).Text(),
                IsSealed(line)
            );
            json.Expect(DataMark).End();
            return envelope;
        }
        catch (Exception fault) when (JsonCursor.IsMalformed(fault))
        {
            throw UnreadableEventException.Damaged(position, fault);
        }
    }

    /// <summary>Where the data lies in a line. No text can hold the mark, as its quotes would be escaped.</summary>
    internal static Range DataRange(ReadOnlySpan<byte> line)
    {
        var mark = line.IndexOf(DataMark);
        var (start, end) = (mark + DataMark.Length, line.Length - (IsSealed(line) ? SealLength : 1));
        return mark >= 0 && start < end && line[start] == '{' && line[end - 1] == '}' && line[^1] == '}'
            ? start..end
            : throw new JsonException("It is not a whole event.");
    }

    internal static bool SealHolds(ReadOnlySpan<byte> sealedLine) =>
        sealedLine[^SealLength..].SequenceEqual(Seal(sealedLine[..^SealLength]));

    /// <summary>The event as it is stored: this envelope around data that is already JSON.</summary>
    internal StoredEvent Around(ReadOnlySpan<byte> data, string? subject, LocalDate? day)
    {
        var heading = EventJson.Write(this, static (json, envelope) => envelope.WriteHeading(json));
        var end = heading.Length + DataMark.Length + data.Length;
        var line = GC.AllocateUninitializedArray<byte>(RequireFit(Type, end + (Sealed ? SealLength : 1)));
        heading.CopyTo(line, 0);
        DataMark.CopyTo(line.AsSpan(heading.Length));
        data.CopyTo(line.AsSpan(end - data.Length));
        (Sealed ? Seal(line.AsSpan(0, end)) : "}"u8).CopyTo(line.AsSpan(end));
        return new(Position, Type, Version, subject, day, RecordedAt, Convert.ToHexStringLower(MerkleTree.Leaf(line)), line);
    }

    internal static int RequireFit(string type, int length) =>
        length <= LargestLine
            ? length
            : throw new StoreException(
                $"An event of type {type} would take {length.Plain()} bytes, and the limit is {LargestLine.Plain()}. "
                    + "Nothing was written. Split the input into smaller deliveries."
            );

    private static bool IsSealed(ReadOnlySpan<byte> line) =>
        line.Length > SealLength && line.EndsWith("\"}"u8) && line[^SealLength..].StartsWith(SealMark);

    private static byte[] Seal(ReadOnlySpan<byte> before) =>
        [.. SealMark, .. Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(before))), .. "\"}"u8];

    private void WriteHeading(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("position"u8, Position);
        json.WriteString("type"u8, Type);
        json.WriteNumber("version"u8, Version);
        json.WriteString("recordedAt"u8, RecordedAt.ToDateTimeUtc().ToString("O", provider: null));
        json.WriteString("actor"u8, Actor);
        json.WriteIfGiven("approver"u8, Approver);
        json.WriteIfGiven("source"u8, Source);
        json.WriteIfGiven("reason"u8, Reason);
        json.WriteString("command"u8, Command);
        json.WriteNumber("commandStart"u8, CommandStart);
        json.WriteIfGiven("key"u8, Key);
        json.WriteIfGiven("previous"u8, Previous);
        json.WriteString("register"u8, Register);
    }
}
