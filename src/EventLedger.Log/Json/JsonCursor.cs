using System.Buffers;
using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace EventLedger.Log.Json;

/// <summary>
/// Reads JSON in the one layout that the log writes: members in their order, and no white space. Knowing what comes next
/// makes it several times as fast as a general reader. Anything else throws what <see cref="IsMalformed"/> recognises.
/// </summary>
internal ref struct JsonCursor(ReadOnlySpan<byte> json)
{
    private const int DigitsInALong = 18;
    private const int DateLength = 10;

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("-.0123456789"u8);

    public ReadOnlySpan<byte> Rest { get; private set; } = json;

    public static bool IsMalformed(Exception fault) =>
        fault is JsonException or FormatException or OverflowException or ArgumentException or InvalidOperationException;

    public bool Take(scoped ReadOnlySpan<byte> literal)
    {
        if (!Rest.StartsWith(literal))
            return false;
        Rest = Rest[literal.Length..];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char mark)
    {
        if (Rest.IsEmpty || Rest[0] != mark)
            return false;
        Rest = Rest[1..];
        return true;
    }

    [UnscopedRef]
    public ref JsonCursor Expect(scoped ReadOnlySpan<byte> literal)
    {
        if (!Take(literal))
            throw Unexpected(Encoding.UTF8.GetString(literal));
        return ref this;
    }

    public readonly void End()
    {
        if (!Rest.IsEmpty)
            throw Unexpected("the end");
    }

    /// <summary>Steps to an array's next item. False once the array is closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextItem(bool first) => !Take(']') && (first || Take(',') ? true : throw Unexpected("a comma"));

    public string Text()
    {
        var reader = new Utf8JsonReader(Rest);
        if (Rest is not [(byte)'"', ..] || !reader.Read())
            throw Unexpected("text");
        Rest = Rest[(int)reader.BytesConsumed..];
        return reader.GetString()!;
    }

    public long Integer() => Number() is { Scale: 0 } whole ? (long)whole : throw new JsonException("A count has a fraction.");

    /// <summary>Exact, and with the places that are written. Most numbers fit a long, and take the short way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public decimal Number()
    {
        var (digits, length, point) = (0L, 0, -1);
        var text = Rest;
        unchecked
        {
            for (; length < text.Length; length++)
            {
                var digit = text[length] - '0';
                if ((uint)digit <= 9)
                    digits = digits * 10 + digit;
                else if (text[length] == '.' && point < 0)
                    point = length;
                else
                    break;
            }
            var whole = point < 0 ? length : point;
            if (length > DigitsInALong || whole == 0 || point == length - 1 || (whole > 1 && text[0] == '0'))
                return AnyNumber();
            Rest = text[length..];
            return new((int)digits, (int)(digits >> 32), 0, isNegative: false, (byte)(point < 0 ? 0 : length - point - 1));
        }
    }

    public LocalDate Date()
    {
        if (Rest.Length < DateLength + 2 || Rest[0] != '"' || Rest[DateLength + 1] != '"')
            throw Unexpected("a date");
        var date = ParseDate(Rest.Slice(1, DateLength));
        Rest = Rest[(DateLength + 2)..];
        return date;
    }

    /// <summary>In UTC, with seven places.</summary>
    public Instant Time()
    {
        if (!Take('"') || !Utf8Parser.TryParse(Rest, out DateTimeOffset time, out var length, 'O') || Rest[length - 1] != 'Z')
            throw Unexpected("a time");
        Rest = Rest[length..];
        Expect("\""u8);
        return Instant.FromDateTimeOffset(time);
    }

    public static LocalDate ParseDate(ReadOnlySpan<byte> text) =>
        text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _]
            ? new(Digits(text[..4]), Digits(text[5..7]), Digits(text[8..]))
            : throw new JsonException("A date is not written as YYYY-MM-DD.");

    private static int Digits(ReadOnlySpan<byte> text)
    {
        var value = 0;
        foreach (var digit in text)
            value = char.IsAsciiDigit((char)digit)
                ? value * 10 + digit - '0'
                : throw new JsonException("A date is not in digits.");
        return value;
    }

    /// <summary>Writing the number back shows that it is valid JSON, and that parsing did not round it.</summary>
    private decimal AnyNumber()
    {
        var text = Rest[..Math.Max(0, Rest.IndexOfAnyExcept(NumberBytes))];
        Span<byte> again = stackalloc byte[32];
        if (
            !Utf8Parser.TryParse(text, out decimal value, out _)
            || !Utf8Formatter.TryFormat(value, again, out var length)
            || !text.SequenceEqual(again[..length])
        )
            throw Unexpected("an exact number");
        Rest = Rest[length..];
        return value;
    }

    private readonly JsonException Unexpected(string wanted) =>
        new($"It has '{Encoding.UTF8.GetString(Rest[..Math.Min(Rest.Length, 24)])}' in place of {wanted}.");
}
