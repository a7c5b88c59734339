using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>Draws corporate actions that can all be true together. Only <see cref="OfferByOneThatLeft"/> cannot be closed.</summary>
internal sealed class Announcements(Random random, Known known, Market market)
{
    /// <summary>The other companies are kept for chains and mergers.</summary>
    private const int MostExitsForALoneOne = 6;

    private readonly Queue<string> children = new(random.OneIn(4) ? ["M", "N", "W"] : ["W", "N", "M"]);
    private readonly Queue<string> newCompanies = new(Market.NewCompanies.OrderBy(_ => random.Next()));
    private int notices;

    private List<Notice> Exits => [.. known.Notices.Values.Where(notice => notice.IsExit)];

    /// <summary>The founders that are not known to leave.</summary>
    private List<string> Staying => [.. Market.Founders.Except(Exits.Select(exit => exit.Instrument))];

    public string NextId() => $"X{(++notices).Plain()}";

    /// <summary>
    /// The tax on K's dividend goes by its first row, so a row before that one changes the past. B's split gives a late dividend
    /// other shares to count.
    /// </summary>
    public List<Notice> Opening() =>
        [
            Bare("K", market.Launch.AddDays(1)) with
            {
                Amount = random.Cash("K"),
            },
            Bare("B", market.Launch.AddDays(2)) with
            {
                Type = "split",
                New = 5,
                Held = 4,
            },
        ];

    /// <summary>Null if the draw would repeat or contradict an earlier action.</summary>
    /// <param name="late">Its day may be closed, so it cannot start a company's closes.</param>
    public Notice? Any(DateOnly day, bool late)
    {
        var bare = Bare(random.OneIn(4) ? random.Pick(Market.Founders) : random.Pick(Staying), day);
        return IfItFits(random.OneIn(4) ? Upheaval(bare, late) : Everyday(bare with { Amount = random.Cash(bare.Instrument) }));
    }

    public Notice? Dividend(string id, DateOnly day) => IfItFits(Bare(id, day) with { Amount = random.Cash(id) });

    public Notice Correction(Notice dividend, DateOnly day) =>
        Bare(dividend.Instrument, day) with
        {
            Type = "dividend-correction",
            Corrects = dividend.Id,
            Amount = random.Cash(dividend.Instrument),
        };

    /// <summary>One that an index could catch up on.</summary>
    public Notice? Missed(DateOnly day)
    {
        var splits = known.Notices.Values.Where(notice => notice.Subdivides && notice.ExDate <= market.Today);
        if (random.OneIn(4) && random.PickAny(splits) is { } split)
            return Dividend(split.Instrument, split.ExDate);
        var kind = random.Next(8);
        Notice? Draw(Notice bare) =>
            kind switch
            {
                0 or 1 => SpinOff(bare),
                2 or 3 => Exit(bare),

                // An All-Share index cannot catch up on a split, and holds neither G nor U.
                4 => bare with
                {
                    Instrument = random.Pick(["G", "U"]),
                    Type = random.Pick(["split", "bonus"]),
                    New = 3,
                    Held = 4,
                },
                _ => Everyday(bare with { Amount = random.Cash(bare.Instrument) }),
            };
        return Staying
            .OrderBy(_ => random.Next())
            .Select(id => IfItFits(Draw(Bare(id, day))))
            .FirstOrDefault(drawn => drawn is not null);
    }

    /// <summary>Two or three takeovers, each by the next one's target, in any order of ids and of rows.</summary>
    public List<Notice> Chain(DateOnly day)
    {
        var targets = Leavers(day, random.OneIn(4) ? 3 : 2);
        if (targets.Count < 2)
            return [];
        var links = targets.Select(id => Bare(id, day)).OrderBy(_ => random.Next()).ToList();
        var last = random.Next(5) switch
        {
            0 => ForCash(links[^1]),
            1 when NewCompany(day) is { } company => ForShares(links[^1], company),
            _ => ForShares(links[^1], Bidder(targets)),
        };
        return
        [
            .. links
                .Zip(links.Skip(1), (link, next) => ForShares(link, next.Instrument))
                .Append(last)
                .OrderBy(_ => random.Next()),
        ];
    }

    /// <summary>One or two companies go into one that has no close yet.</summary>
    public List<Notice> Merger(DateOnly day) =>
        Leavers(day, random.OneIn(4) ? 1 : 2) is [_, ..] targets && NewCompany(day) is { } company
            ? targets.ConvertAll(id => ForShares(Bare(id, day), company))
            : [];

    public Notice? OfferByOneThatLeft(DateOnly day) =>
        random.PickAny(Exits.Where(exit => exit.ExDate < known.Calendar().Previous(day) && LastDayOf(exit) == exit.ExDate))
            is { } gone
        && Leavers(day, 1) is [var target]
            ? ForShares(Bare(target, day), gone.Instrument) with
            {
                Amount = null,
            }
            : null;

    /// <summary>Without a close in between, adjustments would pile up until little of the price is left.</summary>
    public Notice? IfItFits(Notice? drawn)
    {
        if (drawn is null)
            return null;
        List<Notice> Others(DateOnly after, DateOnly through) =>
            known.On(drawn.Instrument, after, through).FindAll(other => other.Id != drawn.Id);
        var lastClose = known.Latest("prices", drawn.Instrument, drawn.ExDate)!.Value.Day;
        return
            (
                drawn.Type != "dividend"
                && Others(lastClose, DateOnly.MaxValue).Count(other => other.Type != "dividend" && !other.IsHalt) > 1
            ) || Others(drawn.ExDate.AddDays(-4), drawn.ExDate.AddDays(3)).Exists(other => Clash(drawn, other))
            ? null
            : drawn;
    }

    /// <summary>The same action with another amount, price or ratio, if it has one to change.</summary>
    public Notice Amended(Notice notice) =>
        notice switch
        {
            { Amount: { } amount } => notice with { Amount = amount * random.Between(0.5m, 1, 2) },
            { Price: { } price } => notice with { Price = price * random.Between(0.8m, 1, 2) },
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
            3 => foreign with { EurAmount = random.Cash("A") },
            4 => bare with { Type = "scrip-dividend", New = 1, Held = 10 * held },
            5 => (random.Next(2) == 0 ? plain : foreign) with { Type = "special-dividend", PerShareAfter = random.Next(4) == 0 },
            6 => plain with { Type = "other-rights" },
            7 or 8 => bare with { Type = "split", New = held + random.Pick([-1, 1]), Held = held },
            9 => bare with { Type = "bonus", New = 1, Held = held },
            10 or 11 or 12 => bare with
            {
                Type = "rights",
                New = 2,
                Held = held,
                Price = Math.Round(random.Price(id) * random.Between(0.4m, 1.1m, 2), 2),
                Amount = random.Next(5) == 0 ? random.Cash(id) : null,
                NotFungible = random.Next(6) == 0,
            },
            _ => bare with
            {
                Type = "tender",
                Price = Math.Round(random.Price(id) * random.Between(1.1m, 1.7m, 2), 2),
                Part = random.Between(0.05m, 0.15m, 2),
            },
        };
    }

    private Notice? Upheaval(Notice bare, bool late)
    {
        var halted = known.On(bare.Instrument, DateOnly.MinValue, DateOnly.MaxValue).FindLast(notice => notice.IsHalt);
        var paid = known.Notices.Values.Where(notice => notice.Type == "dividend" && notice.ExDate < bare.ExDate);
        return random.Next(7) switch
        {
            0 when !late => SpinOff(bare),
            1 or 2 when bare.Instrument != "A" && !(halted?.ExDate >= bare.ExDate) => bare with
            {
                Type = halted?.Type == "suspension" ? "resumption" : "suspension",
            },
            3 or 4 => Exit(bare),
            5 or 6 when random.PickAny(paid) is { } dividend => Correction(dividend, bare.ExDate),
            _ => null,
        };
    }

    private Notice Bare(string id, DateOnly day) => new(NextId(), "dividend", id, day);

    private Notice? SpinOff(Notice bare)
    {
        if (IfItFits(bare with { Type = "spin-off" }) is null || !children.TryDequeue(out var child))
            return null;

        // The warrant, which no index may keep, is often still a line when a review takes stock.
        var cutOff = known.Calendar().ReviewFrom(bare.ExDate.AddDays(28)).CutOff;
        market.List(
            child,
            child == "W" && cutOff >= bare.ExDate && !random.OneIn(3) ? cutOff : bare.ExDate.AddDays(random.Next(3))
        );
        return bare with
        {
            Type = "spin-off",
            Other = child,
            New = 1,
            Held = random.Next(3, 9),
            Price = random.OneIn(3) ? null : random.Price(child),
        };
    }

    private Notice? Exit(Notice bare)
    {
        if (Exits.Count >= MostExitsForALoneOne || !MayLeave(bare.Instrument, bare.ExDate))
            return null;
        return random.Next(4) switch
        {
            0 => bare with { Type = "removal", Price = random.OneIn(2) ? null : random.Cash(bare.Instrument) },
            1 => ForCash(bare),
            _ => ForShares(bare, Bidder([bare.Instrument])),
        };
    }

    /// <summary>Never A, which is kept out of the capped index until a review adds it.</summary>
    private string Bidder(List<string> targets) => random.Pick([.. Staying.Except([.. targets, "A"])]);

    private Notice Offer(Notice bare) =>
        bare with
        {
            Type = "takeover",
            Amount = random.OneIn(3) ? null : random.Cash(bare.Instrument) * 16,
            Announced = known.Calendar().Previous(bare.ExDate),
        };

    private Notice ForCash(Notice bare) => Offer(bare) with { Price = random.Price(bare.Instrument) };

    private Notice ForShares(Notice bare, string bidder) =>
        Offer(bare) with
        {
            Other = bidder,
            New = random.Next(3, 7),
            Held = 5,
        };

    /// <summary>A review needs a close for each of its lines, so none is formed just before a cut-off.</summary>
    private string? NewCompany(DateOnly day)
    {
        var cutOff = known.Calendar().ReviewFrom(day).CutOff;
        if ((day <= cutOff && day > cutOff.AddDays(-7)) || !newCompanies.TryDequeue(out var company))
            return null;
        market.List(company, day.AddDays(random.Next(2)));
        return company;
    }

    private List<string> Leavers(DateOnly day, int most) =>
        [.. Market.Founders.Where(id => MayLeave(id, day)).OrderBy(_ => random.Next()).Take(most)];

    private bool MayLeave(string id, DateOnly day) =>
        !Market.Anchors.Contains(id)
        && Exits.TrueForAll(exit => exit.Instrument != id && (exit.Other != id || LastDayOf(exit) <= day));

    private DateOnly LastDayOf(Notice notice) => Market.Indices.Max(index => known.DayOf(notice, index.Family));
}
