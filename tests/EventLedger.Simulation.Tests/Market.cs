using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>
/// Draws a market's facts. Prices stay within a band whatever the actions, and cash is small beside them, so that no order of
/// corrections can leave a share without value. A is in every index and never leaves.
/// </summary>
internal sealed class Market(Random random, Known known)
{
    public static readonly Definition[] Indices =
    [
        new("OWNE", "europe"),
        new("OWNB", "bel", Currency: "USD"),
        new("OWNA", "all-share", Weighting: "full"),
        new("OWNP", "europe", Weighting: "price"),
        new("PX1", "europe", Markets: "XPAR", EuroOnly: true),
        new("PAX", "all-share", Weighting: "full", Markets: "XPAR"),
        new("EU500", "europe", Markets: "XPAR XLON"),
    ];

    private static readonly Share[] Shares =
    [
        .. "A B C D L M N".Split(' ').Select(id => new Share(id, "EUR", "XPAR", "FR")),
        new("E", "EUR", "XPAR", "NL"),
        new("G", "GBX", "XLON", "GB"),
        new("S", "USD", "XPAR", "FR"),
        new("U", "USD", "XNYS", "US"),
        new("W", "EUR", "XPAR", "FR", "warrant"),
    ];

    private static readonly string[] Founders = ["A", "B", "C", "D", "E", "G", "S", "U"];

    private readonly Queue<string> unborn = new(random.Next(2) == 0 ? ["M", "W", "N"] : ["W", "N", "M"]);
    private readonly Dictionary<string, DateOnly> firstDays = [];
    private readonly HashSet<string> leaving = [];
    private int notices;

    public DateOnly Launch { get; } =
        Days.Next(new DateOnly(2024, 1, 2).AddDays(random.Next(3) == 0 ? random.Next(290, 325) : random.Next(650)));

    public T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public Delivery Setting()
    {
        var (delivery, start) = (new Delivery(), Launch.AddDays(-40));
        foreach (var share in Shares)
            delivery
                .Add(share)
                .Add("shares", share.Id, start, share.Id == "A" ? 900_000_007 : Count())
                .Add("free-float", share.Id, start, Between(0.3m, 1, 3));
        foreach (var country in Shares.Select(share => share.Country).Distinct())
            delivery.Add("tax", country, start, Between(0, 0.35m, 3));
        foreach (var index in Indices)
        {
            delivery.Row("launch.csv", "index,date,level", index.Code, Launch, 1000);
            if (!index.FollowsListings)
                Composition(delivery, index, Launch);
            if (index.Code.StartsWith("OWN", StringComparison.Ordinal))
                delivery.Row(
                    $"{index.Code}.toml",
                    $"code = \"{index.Code}\"\nname = \"Own\"\ncorporate_actions = \"{index.Treatments}\"\ncurrency = \"{index.Currency}\"\nweighting = \"{index.Weighting}\""
                );
        }
        delivery.Row("launch.csv", "", "CACDI", Launch, 0);
        delivery.Row(
            "europe.toml",
            $"rule_book = \"europe\"\nversion = \"small\"\neffective = 2023-01-02\nreason = \"A small market\"\n[parameters]\nEU500.members = {Calculator.ReviewedMembers.Plain()}"
        );
        foreach (var id in Founders)
            (firstDays[id], _) = (start, delivery.Add("prices", id, Days.Previous(Days.Previous(Launch)), Price(id)));
        firstDays["L"] = Launch.AddDays(random.Next(5, 60));
        return delivery.Add("closing", "USD", start, Rate("USD")).Add("closing", "GBP", start, Rate("GBP"));
    }

    /// <summary>One close or rate in eight is missing. There are no reference rates for the first week.</summary>
    public void Day(Delivery delivery, DateOnly day)
    {
        foreach (var id in firstDays.Keys.Where(id => firstDays[id] <= day && (id == "A" || random.Next(8) > 0)))
        {
            var last = known
                .On(id, DateOnly.MinValue, day)
                .FindLast(notice => notice.IsExit || notice.Type is "suspension" or "resumption");
            if (last is null or { Type: "resumption" })
                delivery.Add("prices", id, day, Price(id));
        }
        foreach (var currency in (string[])["USD", "GBP"])
        {
            foreach (
                var series in ((string[])["closing", "reference"]).Where(series =>
                    random.Next(8) > 0 && (series == "closing" || day > Launch.AddDays(7))
                )
            )
                delivery.Add(series, currency, day, Rate(currency));
        }
    }

    public Delivery Composition(Delivery delivery, Definition index, DateOnly day) =>
        delivery.Add(
            index.Code,
            day,
            [
                .. Founders
                    .Where(id => id == "A" || (index.Admits(Array.Find(Shares, share => share.Id == id)!) && random.Next(4) > 0))
                    .Select(id =>
                        (
                            id,
                            Count(),
                            index.Weighting == "free-float" ? Between(0.3m, 1, 2) : 1,
                            random.Next(3) == 0 ? Between(0.2m, 1, 6) : 1
                        )
                    ),
            ]
        );

    /// <summary>A close, a rate, a share count, a free float or a tax rate, for any day.</summary>
    public Delivery Fact(DateOnly day)
    {
        var (delivery, id, currency) = (new Delivery(), Pick(Founders), Pick(["USD", "GBP"]));
        return random.Next(7) switch
        {
            0 => delivery.Add(Pick(["closing", "reference"]), currency, day, Rate(currency)),
            1 or 2 => delivery.Add("shares", id, day, id == "A" ? 800_000_000 + Count() : Count()),
            3 => delivery.Add("free-float", id, day, Between(0.3m, 1, 3)),
            4 => delivery.Add("tax", known.Shares[id].Country, day, Between(0, 0.35m, 3)),
            _ => delivery.Add("prices", id, day, Price(id)),
        };
    }

    public Notice Dividend(string id, DateOnly day) => new($"X{(++notices).Plain()}", "dividend", id, day) { Amount = Cash(id) };

    /// <summary>Null if the draw would repeat or contradict an earlier action.</summary>
    /// <param name="late">Its day is closed, so it cannot start a company's closes.</param>
    public Notice? Action(DateOnly day, bool late)
    {
        var id = Pick(Founders);
        var plain = Dividend(id, day);
        // Without a close in between, adjustments would pile up until little of the price is left.
        if (
            known
                .On(id, known.Latest("prices", id, day)!.Value.Day, DateOnly.MaxValue)
                .Count(other => other.Type is not ("dividend" or "suspension" or "resumption")) > 1
        )
            return null;
        var drawn = random.Next(4) == 0 ? Upheaval(plain with { Amount = null }, late) : Everyday(plain);
        return drawn is null || known.On(drawn.Instrument, day.AddDays(-4), day.AddDays(3)).Exists(other => Clash(drawn, other))
            ? null
            : drawn;
    }

    /// <summary>The same action with another amount, price or ratio, if it has one to change.</summary>
    public Notice Amended(Notice notice) =>
        notice switch
        {
            { Amount: { } amount } => notice with { Amount = amount * Between(0.5m, 1, 2) },
            { Price: { } price } => notice with { Price = price * Between(0.8m, 1, 2) },
            { Held: not null, Type: "bonus" or "scrip-dividend" } => notice with { Held = notice.Held + 1 },
            _ => notice,
        };

    private static bool Clash(Notice a, Notice b) =>
        a.Type == b.Type
        || (a.Type.EndsWith("dividend", StringComparison.Ordinal) && b.Type.EndsWith("dividend", StringComparison.Ordinal));

    private Notice Everyday(Notice plain)
    {
        var (id, held, bare) = (plain.Instrument, random.Next(2, 12), plain with { Amount = null });
        var foreign = known.Shares[id].Currency == "EUR" ? plain with { Currency = "USD" } : plain;
        return random.Next(15) switch
        {
            0 or 1 => plain with { PerShareAfter = random.Next(2) == 0 },
            2 => foreign,
            3 => foreign with { EurAmount = Cash("A") },
            4 => bare with { Type = "scrip-dividend", New = 1, Held = 10 * held },
            5 => (random.Next(2) == 0 ? plain : foreign) with { Type = "special-dividend", PerShareAfter = random.Next(4) == 0 },
            6 => plain with { Type = "other-rights" },
            7 or 8 => bare with { Type = "split", New = held + Pick([-1, 1]), Held = held },
            9 => bare with { Type = "bonus", New = 1, Held = held },
            10 or 11 or 12 => bare with
            {
                Type = "rights",
                New = 2,
                Held = held,
                Price = Math.Round(Price(id) * Between(0.4m, 1.1m, 2), 2),
                Amount = random.Next(5) == 0 ? Cash(id) : null,
                NotFungible = random.Next(6) == 0,
            },
            _ => bare with
            {
                Type = "tender",
                Price = Math.Round(Price(id) * Between(1.1m, 1.7m, 2), 2),
                Part = Between(0.05m, 0.15m, 2),
            },
        };
    }

    private Notice? Upheaval(Notice bare, bool late)
    {
        var (id, day, bidder) = (bare.Instrument, bare.ExDate, Pick(Founders));
        var halted = known
            .On(id, DateOnly.MinValue, DateOnly.MaxValue)
            .FindLast(notice => notice.Type is "suspension" or "resumption");
        var paid = known.Notices.Values.Where(notice => notice.Type == "dividend" && notice.ExDate < day).ToList();
        switch (random.Next(7))
        {
            case 0 or 1 when !late && unborn.TryDequeue(out var child):
                firstDays[child] = day.AddDays(random.Next(3));
                return bare with
                {
                    Type = "spin-off",
                    Other = child,
                    New = 1,
                    Held = random.Next(3, 9),
                    Price = random.Next(3) == 0 ? null : Price(child),
                };
            case 2 when id != "A" && !(halted?.ExDate >= day):
                return bare with { Type = halted?.Type == "suspension" ? "resumption" : "suspension" };
            case 3 when id != "A" && leaving.Count < 4 && leaving.Add(id):
                return bare with { Type = "removal", Price = random.Next(2) == 0 ? null : Cash(id) };
            case 4 or 5 when id != "A" && bidder != id && leaving.Count < 4 && leaving.Add(id):
                var offer = bare with
                {
                    Type = "takeover",
                    Amount = random.Next(3) == 0 ? null : Cash(id) * 20,
                    Announced = Days.Previous(day),
                };
                return random.Next(4) == 0
                    ? offer with
                    {
                        Price = Price(id),
                    }
                    : offer with
                    {
                        Other = bidder,
                        New = random.Next(3, 7),
                        Held = 5,
                    };
            case 6 when paid.Count > 0 && Pick(paid) is var dividend:
                return bare with
                {
                    Type = "dividend-correction",
                    Instrument = dividend.Instrument,
                    Corrects = dividend.Id,
                    Amount = Cash(dividend.Instrument),
                };
            default:
                return null;
        }
    }

    private decimal Between(decimal low, decimal high, int places) =>
        Math.Round(low + (high - low) * random.Next(1_000_001) / 1_000_000, places);

    private decimal Count() => random.Next(1_000_000, 9_000_000);

    private decimal Rate(string currency) => currency == "USD" ? Between(1, 1.2m, 4) : Between(0.8m, 0.9m, 5);

    private decimal Cash(string id) => Between(0.1m, 2, 3) * (id == "G" ? 100 : 1);

    private decimal Price(string id) =>
        id switch
        {
            "G" => Between(8000, 12_000, 1),
            "M" or "N" or "W" => Between(4, 6, 3),
            _ => Between(80, 120, 3),
        };
}
