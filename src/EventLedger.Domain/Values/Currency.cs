namespace EventLedger.Domain;

/// <summary>Three capital letters: an ISO 4217 code, or GBX for pence.</summary>
public readonly record struct Currency
{
    public static readonly Currency Euro = Of("EUR");
    public static readonly Currency Pound = Of("GBP");
    public static readonly Currency Pence = Of("GBX");

    private readonly int letters;

    private Currency(int letters) => this.letters = letters;

    /// <summary>The currency whose exchange rate applies: the pound, for pence.</summary>
    public Currency Major => this == Pence ? Pound : this;

    public int UnitsPerMajor => this == Pence ? 100 : 1;

    public static Currency Of(string code) => Parse(code) ?? throw new FormatException($"'{code}' is not a currency.");

    /// <summary>Case is ignored, except that GBp is the market's other spelling of pence.</summary>
    public static Currency? Parse(string text)
    {
        var code = text == "GBp" ? "GBX" : text.ToUpperInvariant();
        return code is [>= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'A' and <= 'Z']
            ? new Currency(code[0] << 16 | code[1] << 8 | code[2])
            : null;
    }

    public override string ToString() => new([(char)(letters >> 16), (char)(letters >> 8 & 255), (char)(letters & 255)]);
}
