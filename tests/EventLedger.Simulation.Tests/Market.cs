using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>Draws a market's indices, instruments, closes and notices.</summary>
/// <param name="season">0 passes the annual review, 1 the end of a year, and 2 a review in between.</param>
internal sealed class Market(Random random, Known known, int season)
{
    /// <summary>A calendar that is open on Euronext's holidays, and has its own.</summary>
    public const string House = "house";

    public static readonly Definition[] Indices =
    [
        new("OWNB", "bel", Currency: "USD", Calendar: House),
        new("OWNA", "all-share", Weighting: "full"),
        new("OWNP", "europe", Weighting: "price"),
        new("PX1", "europe", Markets: "XPAR", EuroOnly: true),
        new("OWNC", "europe"),
        new("PAX", "all-share", Weighting: "full", Markets: "XPAR"),
        new("EU500", "europe", Markets: "XPAR XLON"),
    ];

    public static readonly string[] Founders = ["A", "B", "C", "D", "E", "F", "G", "H", "K", "S", "U"];

    /// <summary>They never leave, so no index runs out of lines. A dwarfs the others, and the capped index starts without it.</summary>
    public static readonly string[] Anchors = ["A", "B"];

    public static readonly string[] Children = ["M", "N", "W"];
    public static readonly string[] NewCompanies = ["AB", "V"];
    public static readonly string[] Industries = ["10", "30", "50", "55"];

    private static readonly string[] Countries = ["FR", "NL", "GB", "US"];

    private static readonly Share[] Shares =
    [
        .. "A AB B C D E F H K L M N".Split(' ').Select(id => new Share(id, "EUR", "XPAR")),
        new("G", "GBX", "XLON"),
        new("S", "USD", "XPAR"),
        new("U", "USD", "XNYS"),
        new("V", "USD", "XPAR"),
        new("W", "EUR", "XPAR", "warrant"),
    ];

    private readonly Dictionary<string, DateOnly> firstDays = [];

    /// <summary>Mostly some weeks before a cut-off, and now and then just after it.</summary>
    public DateOnly Launch { get; } =
        known
            .Calendar()
            .Next(
                new DateOnly(
                    random.Pick([2024, 2025]),
                    season switch
                    {
                        0 => 2,
                        1 => 11,
                        _ => random.Pick([5, 8]),
                    },
                    22
                ).AddDays(-random.Next(45))
            );

    /// <summary>The last weekday for which closes have been drawn.</summary>
    public DateOnly Today
    {
        get => field == default ? Launch.AddDays(-1) : field;
        private set;
    }

    /// <summary>
    /// K trades from the start, but its first row is dated after the launch. H is alone in its industry, and so is L, which is
    /// listed later.
    /// </summary>
    public Delivery Setting()
    {
        var (delivery, start) = (new Delivery(), Launch.AddDays(-40));
        foreach (var share in Shares)
            delivery
                .Add(
                    share,
                    share.Id == "K" ? Launch.AddDays(random.Next(30, 70)) : start,
                    new(
                        random.Pick(Countries),
                        share.Id switch
                        {
                            "H" => "50",
                            "L" => "55",
                            _ => random.Pick(Industries[..2]),
                        }
                    )
                )
                .Add("shares", share.Id, start, Count(share.Id))
                .Add("free-float", share.Id, start, random.Between(0.3m, 1, 3));
        foreach (var country in Countries)
            delivery.Add("tax", country, start, random.Between(0, 0.35m, 3));
        foreach (var id in Founders)
            List(id, start);
        foreach (var id in Founders)
            delivery.Add("prices", id, known.Calendar().Previous(known.Calendar().Previous(Launch)), random.Price(id));
        List("L", Launch.AddDays(random.Next(5, 30)));
        return Holidays(delivery).Add("closing", "USD", start, Rate("USD")).Add("closing", "GBP", start, Rate("GBP"));
    }

    public Delivery Launches()
    {
        var delivery = new Delivery();
        foreach (var index in Indices)
        {
            delivery.Row("launch.csv", "index,date,level", index.Code, Launch, 1000);
            if (!index.FollowsListings)
                Composition(delivery, index, Launch);
            if (index.Code.StartsWith("OWN", StringComparison.Ordinal))
                delivery.Row(
                    $"{index.Code}.toml",
                    $"""
                    code = "{index.Code}"
                    name = "Own"
                    corporate_actions = "{index.Treatments}"
                    currency = "{index.Currency}"
                    weighting = "{index.Weighting}"
                    calendar = "{index.Calendar}"
                    {(index.IsCapped ? "capping = \"AEX\"" : "")}
                    """
                );
        }
        return delivery
            .Row("launch.csv", "", "CACDI", Launch, 0)
            .Row("europe.toml", Version("europe", $"EU500.members = {Reviews.EuropeMembers.Plain()}"))
            .Row("cap.toml", Version("OWNC", $"AEX.cap = {Capping.Cap.Plain()}\nAEX.trigger = {Capping.Trigger.Plain()}"));

        static string Version(string book, string parameters) =>
            $"rule_book = \"{book}\"\nversion = \"small\"\neffective = 2023-01-02\nreason = \"A small market\"\n[parameters]\n{parameters}";
    }

    public void List(string id, DateOnly firstDay) => firstDays[id] = firstDay;

    /// <summary>One close or rate in eight is missing, and now and then every close. The first week has no reference rates.</summary>
    public Delivery NextDays(int count)
    {
        var delivery = new Delivery();
        for (; count > 0; count--)
        {
            var day = Today = TradingDays.Weekdays.Next(Today);
            var isDown = day > Launch && random.OneIn(70);
            foreach (var id in firstDays.Keys.Where(id => !isDown && Trades(id, day)))
            {
                if (id == "A" || NewCompanies.Contains(id) || !random.OneIn(8))
                    delivery.Add("prices", id, day, random.Price(id));
            }
            foreach (var currency in (string[])["USD", "GBP"])
            {
                if (!delivery.Files.Any() || !random.OneIn(8))
                    delivery.Add("closing", currency, day, Rate(currency));
                if (day > Launch.AddDays(7) && !random.OneIn(8))
                    delivery.Add("reference", currency, day, Rate(currency));
            }
        }
        return delivery;
    }

    /// <summary>The closes so far of a company that was spun off unnoticed.</summary>
    public Delivery PastCloses(Delivery delivery, string id)
    {
        for (var day = firstDays[id]; day <= Today; day = day.AddDays(1))
        {
            if (TradingDays.Weekdays.IsOpen(day) && Trades(id, day))
                delivery.Add("prices", id, day, random.Price(id));
        }
        return delivery;
    }

    public Delivery Composition(Delivery delivery, Definition index, DateOnly day) =>
        delivery.Add(
            index.Code,
            day,
            [
                .. Founders
                    .Where(id => index.Admits(known.Shares[id]) && !(index.IsCapped && id == "A"))
                    .Where(id => Anchors.Contains(id) || !random.OneIn(index.IsCapped ? 8 : 3))
                    .Select(id => index.IsCapped ? NearItsListing(id, day) : AnyLine(id, index)),
            ]
        );

    /// <summary>A close, a rate, a share count, a free float or a tax rate, for any day.</summary>
    public Delivery Fact(DateOnly day)
    {
        var (delivery, id, currency) = (new Delivery(), random.Pick(Founders), random.Pick(["USD", "GBP"]));
        return random.Next(7) switch
        {
            0 => delivery.Add(random.Pick(["closing", "reference"]), currency, day, Rate(currency)),
            1 or 2 => delivery.Add("shares", id, day, Count(id)),
            3 => delivery.Add("free-float", id, day, random.Between(0.3m, 1, 3)),
            4 => delivery.Add("tax", random.Pick(Countries), day, random.Between(0, 0.35m, 3)),
            _ => delivery.Add("prices", id, day, random.Price(id)),
        };
    }

    /// <summary>A dated row with another industry and another country.</summary>
    public Delivery Row(string id, DateOnly day)
    {
        var was = known.ProfileOn(id, day);
        var industry = random.Pick([.. Industries.Where(other => other != was.Industry)]);
        return new Delivery().Add(
            known.Shares[id],
            day,
            new(random.Pick([.. Countries.Where(other => other != was.Country)]), industry)
        );
    }

    /// <summary>Half of the histories have a holiday on a date of their first review.</summary>
    private Delivery Holidays(Delivery delivery)
    {
        DateOnly Soon() => known.Calendar().Next(Launch.AddDays(random.Next(1, 90)));
        var review = known.Calendar().ReviewFrom(Launch.AddDays(29));
        delivery.Holiday(
            TradingDays.Euronext,
            random.OneIn(2) ? Soon() : random.Pick([review.CutOff, review.Weighting, review.Effective])
        );
        return ((string[])[House, "XPAR", "XPAR", "XLON"]).Aggregate(delivery, (all, calendar) => all.Holiday(calendar, Soon()));
    }

    private bool Trades(string id, DateOnly day) =>
        firstDays[id] <= day
        && known.Shares[id].Market is var market
        && !known.Holidays.Contains((market, day))
        && (market == "XNYS" || known.Calendar().IsOpen(day))
        && known.On(id, DateOnly.MinValue, day).FindLast(notice => notice.IsExit || notice.IsHalt)
            is null
                or { Type: "resumption" };

    private (string, decimal, decimal, decimal) AnyLine(string id, Definition index) =>
        (id, random.Next(1_000_000, 9_000_000), index.Weighting == "free-float" ? random.Between(0.3m, 1, 2) : 1, Factor());

    /// <summary>On either side of the moves at which a quarterly review updates a line.</summary>
    private (string, decimal, decimal, decimal) NearItsListing(string id, DateOnly day) =>
        (
            id,
            Math.Round(known.Latest("shares", id, day)!.Value.Value * random.Between(0.75m, 1.3m, 2)),
            Math.Min(1, Math.Round(known.Latest("free-float", id, day)!.Value.Value * 20 + random.Next(-2, 3)) / 20),
            Factor()
        );

    private decimal Factor() => random.OneIn(3) ? random.Between(0.2m, 1, 6) : 1;

    private decimal Count(string id) => random.Next(1_000_000, 9_000_000) + (id == "A" ? 800_000_000 : 0);

    private decimal Rate(string currency) => currency == "USD" ? random.Between(1, 1.2m, 4) : random.Between(0.8m, 0.9m, 5);
}
