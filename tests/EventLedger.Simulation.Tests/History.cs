using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>One seeded history, told to the ledger and to the model step by step.</summary>
internal sealed class History
{
    private const string Why = "Simulated";

    private readonly Random random;
    private readonly Known known = new();
    private readonly Subject ledger;
    private readonly Market market;
    private readonly List<Book> books;
    private readonly Comparison comparison;
    private DateOnly delivered;

    public History(Random random, Subject ledger)
    {
        (this.random, this.ledger, market) = (random, ledger, new(random, known));
        books = [.. Market.Indices.Select(index => new Book(known, index, market.Launch))];
        (delivered, comparison) = (Days.Previous(market.Launch), new(ledger, books));
    }

    /// <summary>What has been done so far, to show with a failure.</summary>
    public List<string> Steps { get; } = [];

    private DateOnly Closed => books[0].Official[^1].Day;

    public async Task Run(int steps)
    {
        await Import(market.Setting());
        await Advance();
        for (var step = 0; step < steps; step++)
        {
            await (
                random.Next(24) switch
                {
                    < 6 => Advance(),
                    < 9 => Announce(late: false),
                    9 => Announce(late: true),
                    10 => Import(market.Fact(random.Next(2) == 0 ? ClosedDay() : Days.Next(Closed)), correct: true),
                    11 => Import(market.Fact(ClosedDay()), correct: true),
                    12 => Amend(),
                    13 => Retract(),
                    14 => CatchUp(),
                    15 => Restate(
                        random.Next(2) == 0 ? market.Launch : ClosedDay(),
                        random.Next(2) == 0 ? null : market.Pick(books)
                    ),
                    16 => Import(market.Composition(new(), market.Pick(Market.Indices[..5]), Days.Next(Closed)), correct: true),
                    17 => UnderFourEyes(),
                    18 => ApproveReview(),
                    19 or 20 => Disturb(),
                    21 => comparison.Corrected(market.Pick(books)),
                    22 => comparison.Composition(market.Pick(books), random),
                    _ => comparison.Earlier(random),
                }
            );
        }
        await comparison.Official();
        await comparison.Corrected(market.Pick(books));
        await Restate(market.Launch, only: null);
        Done(await ledger.Send(new Verify()));
        Steps.Add($"mishaps {ledger.Mishaps.Plain()}");
    }

    private static Report Done(Outcome<Report> outcome)
    {
        var problems = outcome.Refusal?.Problems ?? outcome.Value.Problems;
        Assert.True(problems.Count == 0, string.Join('\n', problems));
        return outcome.Value;
    }

    private static LocalDate Local(DateOnly day) => new(day.Year, day.Month, day.Day);

    private DateOnly ClosedDay() => market.Pick(books[0].Official).Day;

    private Task<Outcome<Report>> Send(LedgerCommand command, string what, string actor = "operator")
    {
        Steps.Add($"{command.Name} {what}");
        return ledger.Command(command with { Reason = Why }, actor);
    }

    private Task<Outcome<Report>> Send(Delivery delivery, bool correct = false, LateChoice? late = null) =>
        Send(
            Subject.Files(delivery.Files) with
            {
                Correct = correct,
                ConfirmDuplicates = true,
                Late = late,
            },
            $"{late} {string.Join(' ', delivery.Files.Select(file => $"{file.Name}: {file.Text.Replace('\n', ' ')}"))}"
        );

    private async Task Import(Delivery delivery, bool correct = false)
    {
        Done(await Send(delivery, correct));
        delivery.Tell(known);
    }

    private async Task Advance()
    {
        var delivery = new Delivery();
        for (var days = random.Next(1, 9); days > 0; days--)
            market.Day(delivery, delivered = Days.Next(delivered));
        await Import(delivery);
        Task<Outcome<Report>> Close() => Send(new Close(Local(delivered), ApproveReviews: true), Delivery.Text(delivered));
        var closed = await Close();
        books.ForEach(book => book.CloseThrough(delivered));
        // An action may happen to have the terms of one that was applied and withdrawn. The close then asks for a restatement.
        if (
            (closed.Refusal?.Problems ?? closed.Value.Problems).Any(problem =>
                problem.Fault.Contains("count it twice", StringComparison.Ordinal)
            )
        )
        {
            Done(await Send(new Restate([], Local(market.Launch)), "as asked"));
            closed = await Close();
            await Restate(market.Launch, only: null);
        }
        Done(closed);
        await comparison.Official();
    }

    /// <summary>An ex-date can fall on a day on which the markets are shut.</summary>
    private async Task Announce(bool late)
    {
        for (var count = late ? 1 : random.Next(2, 7); count > 0; count--)
        {
            var day = late ? ClosedDay() : Closed.AddDays(random.Next(1, 8));
            if (day > market.Launch && market.Action(day, late) is { } notice)
                await Import(new Delivery().Add(notice), correct: late);
        }
    }

    private Notice? AnyAction(Func<Notice, bool> suits) =>
        known
            .Notices.Values.Where(notice =>
                suits(notice)
                && !known.CatchUps.ContainsKey(notice.Id)
                && known.Notices.Values.All(other => other.Corrects != notice.Id)
            )
            .ToList()
            is [_, ..] all
            ? market.Pick(all)
            : null;

    private async Task Amend()
    {
        if (AnyAction(_ => true) is { } notice)
            await Import(new Delivery().Add(market.Amended(notice)), correct: true);
    }

    private async Task Retract()
    {
        var (day, id) = (ClosedDay(), market.Pick(["B", "E", "G", "S"]));
        if (random.Next(2) == 0 && known.Of("prices", id).Remove(day))
            Done(await Send(new Withdraw(FactKind.Close, id, Local(day)), $"{id} {Delivery.Text(day)}"));
        else if (
            AnyAction(notice => notice.Type is not ("spin-off" or "suspension" or "resumption")) is { } notice
            && known.Notices.Remove(notice.Id)
        )
            Done(await Send(new Withdraw(FactKind.Action, notice.Id), notice.Id));
    }

    private async Task CatchUp()
    {
        var dividend = market.Dividend("A", ClosedDay());
        if (
            dividend.ExDate == market.Launch
            || known.On("A", dividend.ExDate.AddDays(-4), Closed.AddDays(4)).Exists(notice => notice.ShareFactor != 1)
        )
            return;
        Done(await Send(new Delivery().Add(dividend), late: LateChoice.NextDay));
        (known.Notices[dividend.Id], known.CatchUps[dividend.Id]) = (dividend, Days.Next(Closed));
    }

    private async Task Restate(DateOnly from, Book? only)
    {
        Done(
            await Send(
                new Restate(only is null ? [] : [only.Index.Code], Local(from)),
                $"{only?.Index.Code} {Delivery.Text(from)}"
            )
        );
        (only is null ? books : [only]).ForEach(book => book.Restate(from));
        await comparison.Official();
    }

    /// <summary>An action counts only once a second person has approved it.</summary>
    private async Task UnderFourEyes()
    {
        if (market.Action(Days.Next(Closed), late: true) is not { } notice)
            return;
        Done(await Send(new SetFourEyes(On: true), "on"));
        var change = Pending(Done(await Send(new Delivery().Add(notice))));
        Assert.NotNull((await Send(new Approve(change), "by the proposer")).Refusal);
        var approved = random.Next(3) > 0;
        Done(await Send(approved ? new Approve(change) : new Reject(change), notice.Id, "approver"));
        if (approved)
            known.Notices[notice.Id] = notice;
        Done(await Send(new Approve(Pending(Done(await Send(new SetFourEyes(On: false), "off")))), "off", "approver"));

        static long Pending(Report report) => Convert.ToInt64(report.Field("pending"), provider: null);
    }

    /// <summary>Once the cut-off is closed.</summary>
    private async Task ApproveReview()
    {
        var effective = Enumerable.Range(0, 29).Select(Closed.AddDays).FirstOrDefault(Days.EndsQuarter);
        if (effective == default || market.Launch > Days.CutOff(effective))
            return;
        Done(await Send(new ApproveReview("EU500"), Delivery.Text(effective)));
        new Calculator(known, Market.Indices.Single(index => index.IsReviewed)).Approve(effective);
    }

    private async Task Disturb()
    {
        Steps.Add(market.Pick(["restart", "restart", "drop-snapshots", "rebuild"]));
        if (Steps[^1] == "rebuild")
            Done(await ledger.Send(new Rebuild()));
        if (Steps[^1] == "drop-snapshots")
            ledger.Store.Snapshots.Clear();
        ledger.Restart();
    }
}
