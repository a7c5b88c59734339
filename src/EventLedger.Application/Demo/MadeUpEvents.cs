namespace EventLedger.Application.Demo;

/// <summary>The corporate actions and notices of the made-up market. Each moves the price as the real thing would.</summary>
internal sealed class MadeUpEvents(MadeUpMarket market)
{
    private const int DaysBetweenEvents = 9;

    private readonly Dictionary<LocalDate, Action> planned = [];
    private int days;

    private DemoFiles Files => market.Files;

    private Random Random => market.Random;

    public void On(LocalDate day, int dayOfHalf)
    {
        if (planned.Remove(day, out var due))
            due();
        if (++days % DaysBetweenEvents == 0 || day == MadeUpMarket.Calendar.Shift(MadeUpMarket.LastDay, 2))
            Next(day);
        foreach (var company in market.Companies.Where(company => company.IsTrading && company.LastAction < day))
        {
            if (company.DividendDay == dayOfHalf)
                Pay(ActionType.Dividend, company, day, 0.008 + 0.014 * Random.NextDouble());
            else if (Random.Next(300) == 0)
                Notify(company, day);
        }
    }

    private void Next(LocalDate day)
    {
        Action<Company, LocalDate>[] turns =
        [
            Rights,
            Split,
            (company, exDate) => Pay(ActionType.SpecialDividend, company, exDate, 0.06),
            SpinOff,
            Scrip,
            Merge,
            Float,
            Bonus,
            Tender,
            Correct,
            (company, exDate) => Pay(ActionType.OtherRights, company, exDate, 0.01),
            Suspend,
            Float,
            BuyOut,
        ];
        var turn = day > MadeUpMarket.LastDay ? 0 : (days / DaysBetweenEvents - 1) % turns.Length;
        // The first round is in the AEX, where the demo looks.
        turns[turn]
            (Pick(days <= DaysBetweenEvents * turns.Length || Random.Next(2) == 0 ? Venue.Amsterdam : Venue.Brussels, day), day);
    }

    private Company Pick(Venue venue, LocalDate day, Company? not = null)
    {
        var largest = market
            .Companies.Where(company => company.Venue == venue && company.IsTrading && company.LastAction < day && company != not)
            .OrderByDescending(company => company.Price * company.Shares * company.FreeFloat)
            .Skip(2)
            .Take(12)
            .ToList();
        return largest[Random.Next(largest.Count)];
    }

    private void Plan(LocalDate day, int daysLater, Action<LocalDate> action)
    {
        var then = MadeUpMarket.Calendar.Shift(day, daysLater);
        planned[then] = planned.GetValueOrDefault(then) + (() => action(then));
    }

    private (string Id, double Amount) Pay(ActionType type, Company company, LocalDate day, double part)
    {
        var amount = Math.Max(0.0001, Math.Round(company.Price * part, company.Price > 2 ? 2 : 4));
        company.Price -= amount;
        return (Files.Action(type, company, day, ("amount", amount)), amount);
    }

    private void Notify(Company company, LocalDate day)
    {
        if (Random.Next(3) > 0)
        {
            company.Shares = (long)(company.Shares * (0.99 + 0.025 * Random.NextDouble()));
            market.Count(company, day);
            return;
        }
        company.FreeFloat = Math.Clamp(company.FreeFloat + 0.2 * (Random.NextDouble() - 0.5), 0.2, 1);
        Files.Row("free-float", day, company.Id, company.FreeFloat);
    }

    private void Rights(Company company, LocalDate day)
    {
        Files.Action(ActionType.Rights, company, day, ("new", 1), ("held", 4), ("price", Math.Round(company.Price * 0.6, 2)));
        company.Scale(0.92);
        company.Shares += company.Shares / 4;
        market.Count(company, day);
    }

    private void Split(Company company, LocalDate day)
    {
        var (offered, held) = company.Price > 30 ? (2, 1) : (1, 5);
        Files.Action(ActionType.Split, company, day, ("new", offered), ("held", held));
        company.Scale((double)held / offered);
        company.Shares = company.Shares * offered / held;
    }

    private void Bonus(Company company, LocalDate day)
    {
        Files.Action(ActionType.Bonus, company, day, ("new", 1), ("held", 10));
        company.Scale(1 / 1.1);
        company.Shares += company.Shares / 10;
    }

    private void Scrip(Company company, LocalDate day)
    {
        Files.Action(ActionType.ScripDividend, company, day, ("new", 1), ("held", 39));
        company.Scale(0.975);
    }

    private void Tender(Company company, LocalDate day)
    {
        Files.Action(ActionType.Tender, company, day, ("price", Math.Round(company.Price * 1.4, 2)), ("fraction", "20%"));
        company.Scale(0.9);
        company.Shares -= company.Shares / 5;
        market.Count(company, day);
    }

    private void SpinOff(Company parent, LocalDate day)
    {
        var child = market.List(parent.Venue, 0, day);
        (child.Shares, child.Price, child.Worth) = (parent.Shares / 2, parent.Price * 0.4, parent.Price * 0.4);
        market.Count(child, day);
        Files.Action(
            ActionType.SpinOff,
            parent,
            day,
            ("other", child.Id),
            ("new", 1),
            ("held", 2),
            ("price", Math.Round(child.Price, 2))
        );
        parent.Scale(0.8);
    }

    private void Float(Company peer, LocalDate day) =>
        market.Count(market.List(peer.Venue, peer.Price * peer.Shares * (0.5 + Random.NextDouble()), day), day);

    private void Merge(Company target, LocalDate day)
    {
        var bidder = Pick(target.Venue, day, target);
        var offered = Math.Max(1, Math.Round(100 * 0.9 * target.Price / bidder.Price));
        var terms = new (string, object)[]
        {
            ("other", bidder.Id),
            ("new", offered),
            ("held", 100),
            ("amount", Math.Round(target.Price * 0.1, 2)),
            ("announced", MadeUpMarket.Calendar.Shift(day, -5)),
        };
        Files.Action(ActionType.Takeover, target, day, terms);
        (target.IsTrading, bidder.LastAction, bidder.Shares) = (
            false,
            day,
            bidder.Shares + (long)(target.Shares * offered / 100)
        );
        market.Count(bidder, day);
    }

    private void BuyOut(Company target, LocalDate day)
    {
        Files.Action(ActionType.Takeover, target, day, ("amount", Math.Round(target.Price * 1.01, 2)));
        target.IsTrading = false;
    }

    private void Correct(Company company, LocalDate day)
    {
        var (dividend, amount) = Pay(ActionType.Dividend, company, day, 0.01);
        Plan(day, 3, later =>
            Files.Action(ActionType.DividendCorrection, company, later, ("corrects", dividend), ("amount", amount * 1.1))
        );
    }

    /// <summary>One company resumes trading, and another is removed.</summary>
    private void Suspend(Company resuming, LocalDate day)
    {
        var failing = Pick(resuming.Venue, day, resuming);
        foreach (var company in (Company[])[resuming, failing])
        {
            Files.Action(ActionType.Suspension, company, day);
            company.IsTrading = false;
        }
        Plan(day, 2, later =>
        {
            Files.Action(ActionType.Resumption, resuming, later);
            resuming.IsTrading = true;
        });
        Plan(day, 4, later => Files.Action(ActionType.Removal, failing, later, ("price", Math.Round(failing.Price * 0.8, 2))));
    }
}
