using System.Collections;

namespace EventLedger.Formats.Input;

/// <summary>
/// A list of decimals in half the memory. Each is its digits and its number of places in one long; the rare one with more than
/// 17 digits is kept whole in a second list. Every value comes back exactly as it went in.
/// </summary>
internal sealed class PackedDecimals(int capacity) : IList<decimal>
{
    private const int PlaceBits = 5;
    private const int KeptWhole = (1 << PlaceBits) - 1;
    private const int DigitBits = 63 - PlaceBits;

    private readonly List<long> packed = new(capacity);
    private readonly List<decimal> whole = [];

    public int Count => packed.Count;
    public bool IsReadOnly => false;

    public decimal this[int index]
    {
        get => Unpack(packed[index]);
        set => packed[index] = Pack(value);
    }

    public void Add(decimal item) => packed.Add(Pack(item));

    public void Insert(int index, decimal item) => packed.Insert(index, Pack(item));

    public void RemoveAt(int index) => packed.RemoveAt(index);

    public void Clear() => packed.Clear();

    public int IndexOf(decimal item) => packed.FindIndex(value => Unpack(value) == item);

    public bool Contains(decimal item) => IndexOf(item) >= 0;

    public bool Remove(decimal item)
    {
        var at = IndexOf(item);
        if (at >= 0)
            RemoveAt(at);
        return at >= 0;
    }

    public void CopyTo(decimal[] array, int arrayIndex)
    {
        for (var at = 0; at < Count; at++)
            array[arrayIndex + at] = this[at];
    }

    public IEnumerator<decimal> GetEnumerator() => packed.Select(Unpack).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private long Pack(decimal value)
    {
        if (value.Digits() is var digits && digits >> DigitBits == 0)
            return (decimal.IsNegative(value) ? -(long)digits : (long)digits) << PlaceBits | value.Scale;
        whole.Add(value);
        return (whole.Count - 1L) << PlaceBits | KeptWhole;
    }

    private decimal Unpack(long value)
    {
        var (digits, places) = (Math.Abs(value >> PlaceBits), (byte)(value & KeptWhole));
        return places == KeptWhole ? whole[(int)digits] : new(unchecked((int)digits), (int)(digits >> 32), 0, value < 0, places);
    }
}
