namespace EventLedger.Application.Demo;

/// <summary>A seeded market, day by day. The indices start with its second year.</summary>
internal sealed class MadeUpMarket(DemoSize size, DemoFiles files)
{
    /// <summary>It lies between a cut-off and an effective date, so there is a review to try.</summary>
    public static readonly LocalDate LastDay = new(2025, 12, 11);

    private readonly Dictionary<string, double> rates = new()
    {
        ["GBP"] = 0.85,
        ["CHF"] = 0.95,
        ["SEK"] = 11,
        ["USD"] = 1.1,
    };
    private readonly List<Company> companies = [];

    public static TradingCalendar Calendar { get; } = new(TradingCalendar.Euronext, new HashSet<LocalDate>());

    public Random Random { get; } = new(size.Seed);

    public DemoFiles Files => files;

    public IReadOnlyList<Company> Companies => companies;

    public void Write(Action<string>? progress)
    {
        var first = Calendar.Next(new(LastDay.Year + 1 - size.Years, 1, 1));
        var (launch, events) = (Calendar.Next(new(first.Year + 1, 1, 1)), new MadeUpEvents(this));
        foreach (var country in Venue.All.Select(venue => venue.Country))
            files.Row(
                "tax",
                first,
                country,
                country == "GB" ? "0%"
                    : country == "NL" ? "15%"
                    : "25%"
            );
        for (var number = 0; number < size.Instruments; number++)
            List(Venue.Of(number), 4e11 / (number + 3) / (1 + number / 60.0), first, new(1999, 1, 4));

        var dayOfHalf = 0;
        foreach (var day in Calendar.Days(first.PlusDays(-1), Calendar.Shift(LastDay, 3)))
        {
            dayOfHalf = day.Month is 1 or 7 && Calendar.Previous(day).Month != day.Month ? 0 : dayOfHalf + 1;
            progress?.Invoke($"Making up {day.Year.Plain()}");
            if (day > launch)
                events.On(day, dayOfHalf);
            if (day <= LastDay)
                Trade(day);
            if (day == launch)
                MadeUpIndices.Launch(this, day);
        }
    }

    public Company List(Venue venue, double marketValue, LocalDate day, LocalDate? listed = null)
    {
        var company = new Company(companies.Count, venue, marketValue, Random) { LastAction = day };
        companies.Add(company);
        files.Row(
            "instruments",
            company.Id,
            company.Name,
            venue.Currency,
            venue.Market,
            venue.Country,
            $"{company.Industry.Plain()}101010",
            listed ?? day
        );
        files.Row("free-float", day, company.Id, company.FreeFloat);
        if (listed is not null)
            Count(company, day);
        return company;
    }

    public void Count(Company company, LocalDate day) => files.Row("shares", day, company.Id, company.Shares);

    private double Noise() => Random.NextDouble() - Random.NextDouble();

    private void Trade(LocalDate day)
    {
        var (date, mood) = (day.Iso(), 1.0003 + 0.017 * Noise());
        foreach (var currency in rates.Keys)
        {
            files.Row("rates", date, currency, rates[currency] *= 1 + 0.006 * Noise(), "closing");
            files.Row("rates", date, currency, rates[currency] * (1 + 0.002 * Noise()), "reference");
        }
        foreach (var company in companies.Where(company => company.IsTrading))
        {
            company.Worth *= 1.0002;
            company.Price = company.Price * (mood + 0.035 * Noise()) + 0.001 * (company.Worth - company.Price);
            files.Row(
                "prices",
                date,
                company.Id,
                Math.Round(Math.Max(company.Price, 0.001), 3),
                (long)(company.Shares * company.DailyTurnover * (1 + Noise()))
            );
        }
    }
}
