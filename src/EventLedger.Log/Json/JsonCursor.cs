using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const int MostDigits = 29;
    private const int DateLength = 10;

    public delegate T ItemReader<out T>(ref JsonCursor json);

    public ReadOnlySpan<byte> Rest { get; private set; } = json;

    public static bool IsMalformed(Exception fault) =>
        fault is JsonException or FormatException or OverflowException or ArgumentException or InvalidOperationException;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    public ValueList<T> List<T>(ItemReader<T> read)
    {
        Expect("["u8);
        var items = new List<T>();
        while (NextItem(items.Count == 0))
            items.Add(read(ref this));
        return ValueList.Create<T>(CollectionsMarshal.AsSpan(items));
    }

    public ValueList<string> Texts() => List(static (ref item) => item.Text());

    public string Text()
    {
        if (Rest is not [(byte)'"', .. var inside])
            throw Unexpected("text");
        // Texts are short, so a plain loop ends before a vector search has started.
        var length = 0;
        while (length < inside.Length && inside[length] is >= (byte)' ' and <= (byte)'~' and not ((byte)'"' or (byte)'\\'))
            length++;
        if (length < inside.Length && inside[length] == '"')
        {
            Rest = inside[(length + 1)..];
            return Encoding.Latin1.GetString(inside[..length]);
        }
        // Escapes and accents are left to the general reader.
        var reader = new Utf8JsonReader(Rest);
        reader.Read();
        Rest = Rest[(int)reader.BytesConsumed..];
        return reader.GetString()!;
    }

    public T Word<T>()
        where T : struct, Enum
    {
        foreach (var (word, value) in Quoted<T>.Words)
        {
            if (Take(word))
                return value;
        }
        throw Unexpected("a known word");
    }

    public Currency Currency() =>
        Text() is var code && !code.AsSpan().ContainsAnyExceptInRange('A', 'Z')
            ? Domain.Currency.Of(code)
            : throw new JsonException("A currency is not in capitals.");

    public bool Boolean() => Take("true"u8) || (Take("false"u8) ? false : throw Unexpected("true or false"));

    public long Integer() => Number() is { Scale: 0 } whole ? (long)whole : throw new JsonException("A count has a fraction.");

    /// <summary>Exact, and with the places that are written. A close or a volume fits a long, and takes the short way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal Number()
    {
        var text = Rest;
        var (digits, length, places) = (0L, 0, 0);
        unchecked
        {
            for (uint digit; (uint)length < (uint)text.Length && (digit = (uint)(text[length] - '0')) <= 9; length++)
                digits = digits * 10 + digit;
            var whole = length;
            if ((uint)length < (uint)text.Length && text[length] == '.')
            {
                for (uint digit; (uint)++length < (uint)text.Length && (digit = (uint)(text[length] - '0')) <= 9; places++)
                    digits = digits * 10 + digit;
            }
            if (length > DigitsInALong || whole == 0 || (places == 0 && length > whole) || (text[0] == '0' && whole > 1))
                return AnyNumber();
            Rest = text[length..];
            return Decimals.Of((ulong)digits, places);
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

    public YearMonth Month() =>
        Rest is [(byte)'"', _, _, _, _, (byte)'-', _, _, (byte)'"', ..] text && Take(text[..9])
            ? new(Digits(text[1..5]), Digits(text[6..8]))
            : throw Unexpected("a month");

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

    /// <summary>A number that a decimal could hold only by rounding it is refused.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private decimal AnyNumber()
    {
        var negative = Take('-');
        var text = Rest.IndexOfAnyExceptInRange((byte)'.', (byte)'9') is >= 0 and var end ? Rest[..end] : Rest;
        var point = text.IndexOf((byte)'.');
        var (whole, places) = point < 0 ? (text.Length, 0) : (point, text.Length - point - 1);
        if (whole == 0 || whole + places > MostDigits || whole == text.Length - 1 || (whole > 1 && text[0] == '0'))
            throw Unexpected("an exact number");
        // The lowest 32 bits are kept apart, so that each step is two plain multiplications.
        var (high, low) = (0UL, 0UL);
        for (var at = 0; at < text.Length; at++)
        {
            if (at == point)
                continue;
            low = text[at] >= '0' ? low * 10 + (ulong)(text[at] - '0') : throw Unexpected("an exact number");
            (high, low) = (high * 10 + (low >> 32), low & uint.MaxValue);
        }
        Rest = Rest[text.Length..];
        return unchecked(new((int)low, (int)high, (int)(high >> 32), negative, (byte)places));
    }

    private readonly JsonException Unexpected(string wanted) =>
        new($"It has '{Encoding.UTF8.GetString(Rest[..Math.Min(Rest.Length, 24)])}' in place of {wanted}.");

    private static class Quoted<T>
        where T : struct, Enum
    {
        public static readonly (byte[] Word, T Value)[] Words =
        [
            .. Enum.GetValues<T>().Select(value => (Encoding.UTF8.GetBytes($"\"{value.Word()}\""), value)),
        ];
    }
}
