using System.Buffers;
using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace EventLedger.Log.Json;

/// <summary>Closes are nearly all of a log's bytes, so they are written and read by hand.</summary>
internal static class ClosesJson
{
    private const int MostInstrumentsKept = 1_000_000;
    private const int LongestNumber = 31;

    private static readonly ConcurrentDictionary<string, Spelling> Spellings = new(StringComparer.Ordinal);
    private static readonly Spelling Start = new("", []);
    private static long spelled;

    [ThreadStatic]
    private static Column? lastColumn;

    [ThreadStatic]
    private static Column? lastWritten;

    public static void Write(Utf8JsonWriter json, ClosesRecorded day)
    {
        if (
            day.Closes.Count != day.Instruments.Count
            || (day.Volumes?.Count ?? day.Closes.Count) != day.Closes.Count
            || day.Closes.HasGaps
        )
            throw new ArgumentException("The columns differ in length.", nameof(day));
        json.WriteStartObject();
        json.WriteString("date"u8, day.Date.Iso());
        json.WritePropertyName("instruments"u8);
        if (lastWritten is not { } same || !same.Instruments.Equals(day.Instruments))
            lastWritten = same = new(EventJson.WriteApart(day.Instruments, Names), day.Instruments);
        json.WriteRawValue(same.Json, skipInputValidation: true);
        json.WritePropertyName("closes"u8);
        Write(json, day.Closes);
        if (day.Volumes is not null)
        {
            json.WritePropertyName("volumes"u8);
            Write(json, day.Volumes);
        }
        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, NumberColumn column)
    {
        var text = ArrayPool<byte>.Shared.Rent(2 + column.Count * (LongestNumber + 1));
        var length = 0;
        text[length++] = (byte)'[';
        for (var at = 0; at < column.Count; at++)
        {
            if (at > 0)
                text[length++] = (byte)',';
            length += Spell(column[at], text.AsSpan(length));
        }
        text[length++] = (byte)']';
        json.WriteRawValue(text.AsSpan(0, length), skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(text);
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
        var closes = Numbers(ref json.Expect(",\"closes\":["u8), instruments.Count, withGaps: false);
        var volumes = json.Take(",\"volumes\":["u8) ? Numbers(ref json, instruments.Count, withGaps: true) : null;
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
        var read = lastColumn = new(before[..^json.Rest.Length].ToArray(), ValueList.Create<string>(column.AsSpan(0, count)));
        ArrayPool<string>.Shared.Return(column);
        return read.Instruments;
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
    private static NumberColumn Numbers(ref JsonCursor json, int count, bool withGaps)
    {
        var column = new NumberColumn.Builder(count);
        for (var at = 0; at < count; at++)
        {
            if (!json.NextItem(at == 0))
                throw ShortColumn();
            if (withGaps && json.Rest is [(byte)'n', ..] && json.Take("null"u8))
                column.Add(null);
            else
                column.Add(json.Number());
        }
        json.Expect("]"u8);
        return column.Finish();
    }

    private static void Names(Utf8JsonWriter json, ValueList<string> names)
    {
        json.WriteStartArray();
        foreach (var name in names.AsSpan())
            json.WriteStringValue(name);
        json.WriteEndArray();
    }

    /// <returns>How many bytes it takes.</returns>
    private static int Spell(decimal? number, Span<byte> text)
    {
        if (number is not { } given)
            return "null"u8.TryCopyTo(text) ? 4 : 0;
        var (digits, places) = (given.FewDigits(), (int)given.Scale);
        if (digits == ulong.MaxValue || decimal.IsNegative(given))
            return Utf8Formatter.TryFormat(given, text, out var written) ? written : 0;
        var count = 1;
        for (var rest = digits; rest >= 10; rest /= 10)
            count++;
        var length = places == 0 ? count : Math.Max(count, places + 1) + 1;
        var point = places == 0 ? -1 : length - 1 - places;
        for (var at = length - 1; at >= 0; at--)
            (text[at], digits) = at == point ? ((byte)'.', digits) : ((byte)('0' + digits % 10), digits / 10);
        return length;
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
