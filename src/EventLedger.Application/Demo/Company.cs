namespace EventLedger.Application.Demo;

internal sealed record Venue(string Market, string Currency, string Country, double UnitsPerEuro)
{
    public static readonly Venue Amsterdam = new("XAMS", "EUR", "NL", 1);
    public static readonly Venue Brussels = new("XBRU", "EUR", "BE", 1);
    public static readonly Venue Paris = new("XPAR", "EUR", "FR", 1);
    public static readonly Venue London = new("XLON", "GBX", "GB", 85);

    private static readonly Dictionary<char, Venue> ByLetter = new()
    {
        ['A'] = Amsterdam,
        ['B'] = Brussels,
        ['P'] = Paris,
        ['L'] = London,
        ['I'] = new("XLIS", "EUR", "PT", 1),
        ['F'] = new("XETR", "EUR", "DE", 1),
        ['Z'] = new("XSWX", "CHF", "CH", 0.95),
        ['S'] = new("XSTO", "SEK", "SE", 11),
    };

    public static IEnumerable<Venue> All => ByLetter.Values;

    /// <summary>A small market is mostly Amsterdam and Brussels, so that their reviews have companies to choose from.</summary>
    public static Venue Of(int company) =>
        ByLetter[(company < 240 ? "APBALABPAFABAZPBAPAB" : "PFPLPAPSFPLPBIPFLZPS")[company % 20]];
}

/// <summary>A company that does not exist. Its figures are inputs, so floating point will do.</summary>
internal sealed class Company
{
    private static readonly string[] Qualities =
    [
        "Imaginary",
        "Fictive",
        "Pretend",
        "Mythical",
        "Unreal",
        "Fabled",
        "Notional",
        "Phantom",
        "Supposed",
        "Invented",
        "Storybook",
        "Nonesuch",
        "Daydream",
        "Mirage",
        "Legendary",
        "Dreamt",
        "Conjured",
    ];

    private static readonly (string Name, int Industry)[] Trades =
    [
        ("Chips", 10),
        ("Banks", 30),
        ("Breweries", 45),
        ("Dredging", 50),
        ("Pills", 20),
        ("Oilfields", 60),
        ("Bicycles", 40),
        ("Cables", 15),
        ("Warehouses", 35),
        ("Paints", 55),
        ("Windmills", 65),
        ("Software", 10),
        ("Insurers", 30),
        ("Waffles", 45),
        ("Ferries", 50),
        ("Clinics", 20),
        ("Toys", 40),
        ("Steel", 55),
        ("Tulips", 45),
    ];

    public Company(int number, Venue venue, double marketValue, Random random)
    {
        // The two lists' lengths share no factor, so every pair comes up once before any repeats.
        var (quality, trade, round) = (
            Qualities[number % Qualities.Length],
            Trades[number % Trades.Length],
            number / (Qualities.Length * Trades.Length)
        );
        var suffix = round == 0 ? "" : (round + 1).Plain();
        (Id, Name) = (
            $"{quality[..3]}{trade.Name[..3]}{suffix}".ToUpperInvariant(),
            $"{quality} {trade.Name} {suffix}".TrimEnd()
        );
        (Venue, Industry) = (venue, trade.Industry);
        Worth = Price = (8 + 110 * random.NextDouble()) * venue.UnitsPerEuro;
        Shares = (long)(marketValue / Price * venue.UnitsPerEuro / 1000 + 1) * 1000;
        FreeFloat = 0.3 + 0.7 * random.NextDouble();
        DailyTurnover = 0.0003 + 0.006 * random.NextDouble();
        DividendDay = random.Next(4) == 0 ? null : random.Next(20, 110);
    }

    public string Id { get; }

    public string Name { get; }

    public Venue Venue { get; }

    public int Industry { get; }

    public double Price { get; set; }

    /// <summary>What the price is drawn back to, so that twenty years leave it in a sane range.</summary>
    public double Worth { get; set; }

    public long Shares { get; set; }

    public double FreeFloat { get; set; }

    public double DailyTurnover { get; }

    /// <summary>The trading day of each half-year on which it goes ex, if it pays.</summary>
    public int? DividendDay { get; }

    public bool IsTrading { get; set; } = true;

    /// <summary>The last day on which it had an action, so that no day brings it two.</summary>
    public LocalDate LastAction { get; set; }

    public void Scale(double factor) => (Price, Worth) = (Price * factor, Worth * factor);
}
