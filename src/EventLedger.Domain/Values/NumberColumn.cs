using System.Collections;
using System.Runtime.CompilerServices;

namespace EventLedger.Domain;

/// <summary>
/// An immutable list of numbers, any of which may be missing, in 8 bytes each. The rare one that is negative or has more than 17
/// digits is kept in a second list. Every number comes back with the places that it went in with.
/// </summary>
[CollectionBuilder(typeof(NumberColumn), nameof(Create))]
public sealed class NumberColumn : IReadOnlyList<decimal?>, IEquatable<NumberColumn>
{
    private const int PlaceBits = 5;
    private const int KeptWhole = (1 << PlaceBits) - 1;
    private const ulong Missing = KeptWhole - 1;

    private readonly ulong[] packed;
    private readonly List<decimal>? whole;

    private NumberColumn(ulong[] packed, List<decimal>? whole) => (this.packed, this.whole) = (packed, whole);

    public int Count => packed.Length;

    public bool HasGaps => packed.AsSpan().Contains(Missing);

    public bool IsBlank => !packed.AsSpan().ContainsAnyExcept(Missing);

    public decimal? this[int index] => packed[index] == Missing ? null : Number(index);

    public static NumberColumn Create(ReadOnlySpan<decimal?> numbers)
    {
        var column = new Builder(numbers.Length);
        foreach (var number in numbers)
            column.Add(number);
        return column.Finish();
    }

    /// <summary>Zero for one that is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal Number(int index) => Unpack(packed[index], whole);

    public bool Equals(NumberColumn? other) => other is not null && this.SequenceEqual(other);

    public override bool Equals(object? obj) => Equals(obj as NumberColumn);

    public override int GetHashCode() => Count;

    public IEnumerator<decimal?> GetEnumerator() => Enumerable.Range(0, Count).Select(at => this[at]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", this.Select(number => number?.Plain()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static decimal Unpack(ulong one, List<decimal>? whole) =>
        (one & KeptWhole) < Missing ? Decimals.Of(one >> PlaceBits, (int)(one & KeptWhole))
        : one == Missing ? 0
        : whole![(int)(one >> PlaceBits)];

    /// <param name="expected">How many numbers to make room for.</param>
    public sealed class Builder(int expected)
    {
        private ulong[] packed = GC.AllocateUninitializedArray<ulong>(expected);
        private List<decimal>? whole;

        public int Count { get; private set; }

        public decimal? this[int index]
        {
            get => packed.AsSpan(0, Count)[index] is var one && one == Missing ? null : Unpack(one, whole);
            set => packed.AsSpan(0, Count)[index] = value is { } number ? Pack(number) : Missing;
        }

        public void Add(decimal? number) => Append(number is { } given ? Pack(given) : Missing);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(decimal number) => Append(Pack(number));

        /// <summary>The builder starts anew.</summary>
        public NumberColumn Finish()
        {
            var column = new NumberColumn(Count == packed.Length ? packed : packed[..Count], whole);
            (packed, whole, Count) = ([], null, 0);
            return column;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Append(ulong one)
        {
            if (Count == packed.Length)
                Array.Resize(ref packed, Count + Count / 4 + 8);
            packed[Count++] = one;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ulong Pack(decimal number) =>
            number.FewDigits() is var digits && digits >> (64 - PlaceBits) == 0 && !decimal.IsNegative(number)
                ? digits << PlaceBits | number.Scale
                : KeepWhole(number);

        private ulong KeepWhole(decimal number)
        {
            (whole ??= []).Add(number);
            return (ulong)(whole.Count - 1) << PlaceBits | KeptWhole;
        }
    }
}
