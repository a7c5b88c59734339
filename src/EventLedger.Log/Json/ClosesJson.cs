using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace EventLedger.Log.Json;

/// <summary>Closes are nearly all of a log's bytes, so they are written and read by hand.</summary>
internal static class ClosesJson
{
    private const int MostInstrumentsKept = 1_000_000;

    private static readonly ConcurrentDictionary<string, Spelling> Spellings = new(StringComparer.Ordinal);
    private static readonly Spelling Start = new("", []);
    private static long spelled;
    private static Column? lastColumn;

    public static void Write(Utf8JsonWriter json, ClosesRecorded day)
    {
        if (day.Closes.Count != day.Instruments.Count || (day.Volumes?.Count ?? day.Closes.Count) != day.Closes.Count)
            throw new ArgumentException("The columns differ in length.", nameof(day));
        json.WriteStartObject();
        json.WriteString("date"u8, day.Date.Iso());
        json.WriteStartArray("instruments"u8);
        foreach (var instrument in day.Instruments.AsSpan())
            json.WriteStringValue(instrument);
        json.WriteEndArray();
        json.WriteStartArray("closes"u8);
        foreach (var close in day.Closes.AsSpan())
            json.WriteNumberValue(close);
        json.WriteEndArray();
        if (day.Volumes is not null)
        {
            json.WriteStartArray("volumes"u8);
            foreach (var volume in day.Volumes.AsSpan())
            {
                if (volume is { } traded)
                    json.WriteNumberValue(traded);
                else
                    json.WriteNullValue();
            }
            json.WriteEndArray();
        }
        json.WriteEndObject();
    }

    /// <summary>The date alone, without the columns.</summary>
    public static (string? Subject, LocalDate? Day) ReadLookUps(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        return (null, json.Expect("{\"date\":"u8).Date());
    }

    public static ClosesRecorded Read(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        var date = json.Expect("{\"date\":"u8).Date();
        var instruments = Instruments(ref json.Expect(",\"instruments\":["u8));
        var closes = Closes(ref json.Expect(",\"closes\":["u8), instruments.Count);
        var volumes = json.Take(",\"volumes\":["u8) ? Volumes(ref json, instruments.Count) : null;
        json.Expect("}"u8).End();
        return new(date, instruments, closes, volumes);
    }

    /// <summary>One day lists much the same instruments as the last, so each is first compared with the likeliest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ValueList<string> Instruments(ref JsonCursor json)
    {
        if (lastColumn is { } same && json.Take(same.Json))
            return same.Instruments;
        var before = json.Rest;
        // The shortest item is two quotes and a comma.
        var column = ArrayPool<string>.Shared.Rent(json.Rest.Length / 3 + 1);
        var (count, last) = (0, Start);
        while (json.NextItem(count == 0))
        {
            if (last.Next is not { } next || !json.Take(next.Json))
                last.Next = next = Spell(ref json);
            (column[count++], last) = (next.Instrument, next);
        }
        return (lastColumn = new(before[..^json.Rest.Length].ToArray(), Keep(column, count))).Instruments;
    }

    private static Spelling Spell(ref JsonCursor json)
    {
        var before = json.Rest;
        var instrument = json.Text();
        if (Spellings.TryGetValue(instrument, out var known))
            return known;
        if (Interlocked.Increment(ref spelled) % MostInstrumentsKept == 0)
            Spellings.Clear();
        return Spellings.GetOrAdd(instrument, new Spelling(instrument, before[..^json.Rest.Length].ToArray()));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ValueList<decimal> Closes(ref JsonCursor json, int count)
    {
        var column = ArrayPool<decimal>.Shared.Rent(count);
        for (var at = 0; at < count; at++)
            column[at] = json.NextItem(at == 0) ? json.Number() : throw ShortColumn();
        json.Expect("]"u8);
        return Keep(column, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ValueList<decimal?> Volumes(ref JsonCursor json, int count)
    {
        var column = ArrayPool<decimal?>.Shared.Rent(count);
        for (var at = 0; at < count; at++)
        {
            if (!json.NextItem(at == 0))
                throw ShortColumn();
            column[at] = json.Rest is [(byte)'n', ..] && json.Take("null"u8) ? null : json.Number();
        }
        json.Expect("]"u8);
        return Keep(column, count);
    }

    private static ValueList<T> Keep<T>(T[] rented, int count)
    {
        var list = ValueList.Create<T>(rented.AsSpan(0, count));
        ArrayPool<T>.Shared.Return(rented);
        return list;
    }

    private static JsonException ShortColumn() => new("A column is shorter than the list of instruments.");

    /// <summary>A list of instruments, and its text through the closing bracket.</summary>
    private sealed record Column(byte[] Json, ValueList<string> Instruments);

    private sealed class Spelling(string instrument, byte[] json)
    {
        public string Instrument => instrument;

        public byte[] Json => json;

        /// <summary>The one that last came after it. It is only a guess, so threads may overwrite it freely.</summary>
        public Spelling? Next { get; set; }
    }
}
