using System.Text;

namespace EventLedger.Projections;

/// <summary>Reads what <see cref="StateWriter.Write"/> wrote.</summary>
public sealed class StateReader
{
    private readonly byte[] bytes;
    private int at;

    private StateReader(byte[] bytes) => this.bytes = bytes;

    /// <summary>Null if the bytes are damaged: they come from a cache, which anyone may have changed.</summary>
    public static FamilyState? Read(byte[] bytes, string family, Listings listings)
    {
        try
        {
            var (reader, state) = (new StateReader(bytes), new FamilyState(family));
            for (var left = reader.Count(); left > 0; left--)
                state.Put(reader.Index(state, listings));
            return reader.at == bytes.Length ? state : null;
        }
        catch (Exception fault)
            when (fault
                    is ArgumentException
                        or IndexOutOfRangeException
                        or ArithmeticException
                        or FormatException
                        or CannotCalculateException
            )
        {
            return null;
        }
    }

    private IndexState Index(FamilyState family, Listings listings)
    {
        var code = Text();
        var day = Date() ?? throw new FormatException("A state has no date.");
        family.Day = day;
        var index = new IndexState(code)
        {
            PublishedFrom = Date(),
            Level = Number(),
            Net = Number(),
            Gross = Number(),
            Divisor = Number(),
            Rates = Many(() => new CarriedRate(Currency.Of(Text()), Number())),
            Entitlements = Many(() => new Entitlement(Text(), Number(), Number())),
        };
        var holdings = Many(() => Holding(listings[Text()]));
        index.Portfolio = new(holdings.ConvertAll(holding => new Line(holding, Number(), Age(day), Age(day))));
        return index;
    }

    private Holding Holding(Listing listing) =>
        new(
            listing.Id,
            listing.Ordinal,
            Currency.Of(Text()),
            Number(),
            Number(),
            Number(),
            Text() is { Length: > 0 } parent ? parent : null
        );

    private List<T> Many<T>(Func<T> read)
    {
        var items = new List<T>();
        for (var left = Count(); left > 0; left--)
            items.Add(read());
        return items;
    }

    private LocalDate? Age(LocalDate day) => Count() is > 0 and var age ? day.PlusDays(1 - age) : null;

    private LocalDate? Date() =>
        Count() is > 0 and var digits ? new LocalDate(digits / 10_000, digits / 100 % 100, digits % 100) : null;

    private decimal Number()
    {
        var (form, digits) = (Count(), Whole());
        var high = (uint)(digits >> 64);
        return unchecked(new decimal((int)(uint)digits, (int)(uint)(digits >> 32), (int)high, form % 2 == 1, (byte)(form / 2)));
    }

    private string Text()
    {
        var size = Count();
        at += size;
        return Encoding.UTF8.GetString(bytes, at - size, size);
    }

    private int Count() => (int)Whole();

    private UInt128 Whole()
    {
        UInt128 value = 0;
        for (var shift = 0; ; shift += 7)
        {
            value |= (UInt128)(bytes[at] & 127) << shift;
            if (bytes[at++] < 128)
                return value;
        }
    }
}
