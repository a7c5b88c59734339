using System.Globalization;
using EventLedger.Application;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>The steps that publish levels, take them back, or end them.</summary>
internal sealed class Closes(World world, Desk desk, Comparison comparison)
{
    private const int MostAttempts = 12;

    private readonly Random random = world.Random;
    private readonly Market market = world.Market;

    public async Task Advance(int days)
    {
        await desk.Import(market.NextDays(days));
        if (random.OneIn(10))
        {
            await Close([random.Pick(world.Books)]);
            world.Note(Occasion.CloseOfOneIndex);
        }
        await Close(world.Books);
    }

    /// <summary>Each family that would take the bidder in stops, until the offer is withdrawn.</summary>
    public async Task MeetBidderThatLeft()
    {
        if (world.Announcements.OfferByOneThatLeft(TradingDays.Weekdays.Next(market.Today)) is not { } offer)
            return;
        await desk.Import(new Delivery().Add(offer));
        await desk.Import(market.NextDays(1));
        if ((await Attempt(world.Books, acceptOutages: true)).Exists(stop => stop.Why?.Exit is not null))
            world.Note(Occasion.BidderThatHasLeft);
        await desk.Do(new Withdraw(FactKind.Action, offer.Id), offer.Id, () => world.Known.Notices.Remove(offer.Id));
        await Close(world.Books, acceptOutages: true);
    }

    public async Task Restate(DateOnly from, Book? only)
    {
        await desk.Do(
            new Restate(only is null ? [] : [only.Index.Code], Delivery.Local(from)),
            $"{only?.Index.Code} {Delivery.Text(from)}",
            () => (only is null ? world.Books : [only]).ForEach(book => book.Restate(from))
        );
        await comparison.Official();
    }

    /// <summary>The days may stay open while other steps are taken, unless the family has none left.</summary>
    public async Task RetractAndMend()
    {
        var (book, from) = (
            random.Pick(world.Books),
            random.OneIn(10) ? market.Launch : world.PastDay(random.OneIn(3) ? 40 : 10)
        );
        await Retract(book, from);
        await desk.Import(market.Fact(from), correct: true);
        if (from > market.Launch && world.Announcements.Any(from, late: true) is { } notice)
            await desk.Import(new Delivery().Add(notice), correct: true);
        if (book.Official.Count == 0 || !random.OneIn(3))
            await Close([book]);
    }

    /// <summary>A day that was closed turns out to have been a holiday. It moves no date of a review, which may be approved.</summary>
    public async Task DeclareHoliday()
    {
        var (calendar, day) = (random.OneIn(4) ? TradingDays.Euronext : Market.House, world.PastDay(10));
        var review = world.Known.Calendar().ReviewFrom(day);
        if (day == review.CutOff || day >= review.Weighting || !world.Known.Calendar(calendar).IsOpen(day))
            return;
        var books = world.Books.FindAll(book => book.Index.Calendar == calendar);
        foreach (var book in books)
            await Retract(book, day);
        await desk.Import(new Delivery().Holiday(calendar, day), correct: true);
        await Close(books);
    }

    /// <summary>Ends an index, or takes its end back.</summary>
    public Task Cease()
    {
        if (world.Books.Find(book => book.End is not null) is { } ended)
            return desk.Do(new Withdraw(FactKind.Cessation, ended.Index.Code), ended.Index.Code, () => ended.End = null);
        var (book, after) = (world.Book(random.Pick(["OWNA", "OWNP", "PX1"])), world.ComingDay());
        return desk.Do(new Cease(book.Index.Code, Delivery.Local(after)), $"{book.Index.Code} {Delivery.Text(after)}", () =>
            book.End = after
        );
    }

    /// <summary>An override may put A in the capped index at any time. A review is approved once its cut-off is closed.</summary>
    public async Task ApproveReview()
    {
        foreach (var book in world.Books.Where(book => book.Index.IsReviewed))
        {
            var (code, review) = (book.Index.Code, book.Days.ReviewFrom(book.Last));
            if (review.CutOff < market.Launch)
                continue;
            var month = new YearMonth(review.Effective.Year, review.Effective.Month);

            // The answer has a forecast, which needs a close for each line.
            if (book.Index.IsCapped && book.Official[^1].Lines.Values.All(line => line.ClosedOn is not null) && !random.OneIn(3))
                await desk.Do(new OverrideReview(code, "A", code, month), "A", () => book.Reviews.Overrides.Add((review, "A")));
            if (review.CutOff <= book.Last)
                await desk.Do(new ApproveReview(code, month), code, () => book.Reviews.Approve(review));
        }
    }

    /// <summary>Whatever stops a close has a way out, and the ledger must get through by taking it.</summary>
    private async Task Close(List<Book> books, bool acceptOutages = false)
    {
        for (var attempt = 0; await Attempt(books, acceptOutages) is [_, ..] stops; attempt++)
        {
            Assert.True(
                attempt < MostAttempts,
                $"{stops[0].Book.Index.Code} is stuck after {Delivery.Text(stops[0].Book.Last)}."
            );
            acceptOutages |= stops.Exists(stop => stop.Why is not null);
            foreach (var (book, _) in stops.Where(stop => stop.Why is null))
                await Restate(market.Launch, book);
        }
    }

    /// <summary>The model does not know which superseded actions a state still holds, so for this one stop it takes the ledger's word.</summary>
    private static DateOnly? CountsTwice(Problem? stop) =>
        stop?.Fault.EndsWith("count it twice", StringComparison.Ordinal) == true
            ? DateOnly.Parse(stop.Fault.Split(' ')[2], CultureInfo.InvariantCulture)
            : null;

    /// <returns>The families that stop short, with no reason if it is for a restatement.</returns>
    private async Task<List<(Book Book, Stop? Why)>> Attempt(List<Book> books, bool acceptOutages)
    {
        List<string> codes = books.Count == world.Books.Count ? [] : books.ConvertAll(book => book.Index.Code);
        var command = new Close(Delivery.Local(market.Today), ApproveReviews: true, acceptOutages, codes);
        var closed = await desk.Send(
            command,
            $"{string.Join(' ', codes)} {Delivery.Text(market.Today)}{(acceptOutages ? " with outages" : "")}"
        );
        Assert.True(closed.Refusal is null, string.Join('\n', closed.Refusal?.Problems ?? []));
        var (problems, stops, from) = (closed.Value.Problems, new List<(Book, Stop?)>(), books.Min(book => book.Last));
        foreach (var book in books)
        {
            var problem = problems.FirstOrDefault(one =>
                one.Fault.StartsWith($"{book.Index.Code} on ", StringComparison.Ordinal)
            );
            var twice = CountsTwice(problem);
            var stop = book.CloseThrough(twice?.AddDays(-1) ?? market.Today, acceptOutages);
            if (stop is not null)
                Assert.Matches(
                    $"on {Delivery.Text(stop.Day)} .*{(stop.Exit is null ? "has a close$" : $" {stop.Exit} and has not traded since")}",
                    problem?.Fault
                );
            if (stop is not null || twice is not null)
                stops.Add((book, stop));
        }
        Assert.True(stops.Count == problems.Count, $"The model stops less often than this:\n{string.Join('\n', problems)}");
        await comparison.Official(from);
        await desk.Audit(command);
        return stops;
    }

    private async Task Retract(Book book, DateOnly from)
    {
        if (from > book.Last)
            return;
        await desk.Do(new Retract(book.Index.Code, Delivery.Local(from)), $"{book.Index.Code} {Delivery.Text(from)}", () =>
            book.Retract(from)
        );
        await comparison.Official(book.Last);
    }
}
