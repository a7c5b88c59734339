using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Projections;

/// <summary>The canonical bytes of an index state, as docs/calculation.md lays them out. Published hashes depend on every one.</summary>
public sealed class StateWriter
{
    private const int LongestNumber = 16;

    [ThreadStatic]
    private static StateWriter? reused;

    [ThreadStatic]
    private static IncrementalHash? sha256;

    private byte[] bytes = new byte[4096];
    private int length;

    private StateWriter() { }

    /// <summary>The holdings enter by their own hash, because they change rarely.</summary>
    public static string Hash(IndexState index, LocalDate day)
    {
        var writer = reused ??= new();
        if (index.Portfolio.HoldingsHash is null)
        {
            writer.length = 0;
            writer.Holdings(index.Portfolio);
            index.Portfolio.HoldingsHash = writer.Digest().ToArray();
        }
        writer.length = 0;
        writer.Head(index, day);
        writer.Raw(index.Portfolio.HoldingsHash);
        writer.Prices(index.Portfolio, day);
        return Convert.ToHexStringLower(writer.Digest());
    }

    /// <summary>A whole family, with the holdings written out, for <see cref="StateReader"/>.</summary>
    public static byte[] Write(FamilyState family)
    {
        var writer = new StateWriter();
        writer.Whole((ulong)family.Count);
        foreach (var index in family.Indices)
        {
            writer.Head(index, family.Day!.Value);
            writer.Holdings(index.Portfolio);
            writer.Prices(index.Portfolio, family.Day.Value);
        }
        return writer.bytes[..writer.length];
    }

    /// <summary>Of what is written, which it overwrites. Setting up a hash costs more than most states do, so one is kept.</summary>
    private ReadOnlySpan<byte> Digest()
    {
        sha256 ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        sha256.AppendData(bytes, 0, length);
        return bytes.AsSpan(0, sha256.GetHashAndReset(bytes));
    }

    private void Head(IndexState index, LocalDate day)
    {
        Text(index.Code);
        Date(day);
        Date(index.PublishedFrom);
        foreach (var figure in (ReadOnlySpan<decimal>)[index.Level, index.Net, index.Gross, index.Divisor])
            Number(figure);
        Whole((ulong)index.Rates.Count);
        foreach (var rate in index.Rates)
        {
            Text(rate.Currency.ToString());
            Number(rate.PerEur);
        }
        Whole((ulong)index.Entitlements.Count);
        foreach (var entitlement in index.Entitlements)
        {
            Text(entitlement.Action);
            Number(entitlement.Amount);
            Number(entitlement.PointsPerUnit);
        }
    }

    private void Holdings(Portfolio portfolio)
    {
        Whole((ulong)portfolio.Lines.Count);
        foreach (var line in portfolio.Span)
        {
            if (line.Written is { } written)
            {
                Raw(written);
                continue;
            }
            var start = length;
            Text(line.Instrument);
            Text(line.Holding.Currency.ToString());
            Number(line.Holding.Shares);
            Number(line.Holding.FreeFloat);
            Number(line.Holding.Capping);
            Text(line.Holding.SpunOffFrom ?? "");
            line.Written = bytes[start..length];
        }
    }

    private void Prices(Portfolio portfolio, LocalDate day)
    {
        Reserve(portfolio.Span.Length * 3 * LongestNumber);
        var (target, at) = (bytes, length);
        foreach (var line in portfolio.Span)
            at = Put(target, Put(target, Put(target, at, line.Price), Age(line.ClosedOn, day)), Age(line.AdjustedOn, day));
        length = at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Age(LocalDate? date, LocalDate day) =>
        date is not { } then ? 0
        : then == day ? 1
        : 1 + (ulong)Period.DaysBetween(then, day);

    private void Date(LocalDate? date) => Whole(date is { } day ? (ulong)day.Number() : 0);

    private void Number(decimal value)
    {
        Reserve(LongestNumber);
        length = Put(bytes, length, value);
    }

    private void Whole(ulong value)
    {
        Reserve(LongestNumber);
        length = Put(bytes, length, value);
    }

    /// <returns>Where the next byte goes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(byte[] target, int at, decimal value)
    {
        var (few, places) = (value.FewDigits(), value.Scale);
        target[at++] = (byte)(places * 2 + (decimal.IsNegative(value) && few != 0 ? 1 : 0));
        return few < ulong.MaxValue ? Put(target, at, few) : PutMany(target, at, value.Digits());
    }

    private static int PutMany(byte[] target, int at, UInt128 digits)
    {
        for (; digits > ulong.MaxValue; digits >>= 7)
            target[at++] = (byte)(digits & 127 | 128);
        return Put(target, at, (ulong)digits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(byte[] target, int at, ulong value)
    {
        unchecked
        {
            for (; value >= 128; value >>= 7)
                target[at++] = (byte)(value | 128);
            target[at] = (byte)value;
            return at + 1;
        }
    }

    private void Text(string text)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        Whole((ulong)size);
        Reserve(size);
        length += Encoding.UTF8.GetBytes(text, bytes.AsSpan(length));
    }

    private void Raw(byte[] part)
    {
        Reserve(part.Length);
        part.CopyTo(bytes, length);
        length += part.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int more)
    {
        if (length + more > bytes.Length)
            Array.Resize(ref bytes, 2 * (length + more));
    }
}
