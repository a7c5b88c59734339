using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>One seeded history, told to the ledger and to the model step by step.</summary>
internal sealed class History
{
    private readonly Random random;
    private readonly Subject ledger;
    private readonly World world;
    private readonly Market market;
    private readonly Comparison comparison;
    private readonly Desk desk;
    private readonly Closes closes;
    private readonly Corrections corrections;

    public History(Random random, Subject ledger, int season, bool auditsAll)
    {
        (this.random, this.ledger, world) = (random, ledger, new(random, season));
        (market, comparison) = (world.Market, new(ledger, world.Books));
        desk = new(world, ledger, comparison, auditsAll);
        (closes, corrections) = (new(world, desk, comparison), new(world, desk, comparison));
    }

    public List<string> Steps => desk.Steps;

    public Tally Tally => world.Tally;

    /// <summary>Each kind of step, with its weight in the draw.</summary>
    private (int Weight, Func<Task> Take)[] Kinds =>
        [
            (12, () => closes.Advance(random.Next(1, 9))),
            (4, Announce),
            (2, () => Announce(world.Announcements.Chain(world.ComingDay()))),
            (1, () => Announce(world.Announcements.Merger(world.ComingDay()))),
            (2, closes.MeetBidderThatLeft),
            (1, AnnounceLate),
            (5, corrections.CatchUp),
            (2, () =>
                desk.Import(
                    market.Fact(random.OneIn(4) ? TradingDays.Weekdays.Next(market.Today) : world.PastDay()),
                    correct: true
                )
            ),
            (2, () =>
                desk.Import(
                    market.Row(random.Pick(Market.Founders), random.OneIn(4) ? world.PastDay() : world.ComingDay()),
                    correct: true
                )
            ),
            (1, () =>
                desk.Import(
                    market.Composition(new(), random.Pick(Market.Indices[..5]), TradingDays.Weekdays.Next(market.Today)),
                    correct: true
                )
            ),
            (1, corrections.Amend),
            (1, corrections.Move),
            (1, corrections.MovePastCorrection),
            (1, corrections.AmendOntoTwin),
            (1, corrections.DescribeEarlier),
            (1, corrections.Withdraw),
            (1, () =>
                closes.Restate(
                    random.OneIn(2) ? market.Launch : world.PastDay(),
                    random.OneIn(2) ? null : random.Pick(world.Books)
                )
            ),
            (2, closes.RetractAndMend),
            (1, closes.DeclareHoliday),
            (1, closes.Cease),
            (2, closes.ApproveReview),
            (1, UnderFourEyes),
            (2, Disturb),
            (1, () => comparison.Corrected(random.Pick(world.Books))),
            (2, () => comparison.Composition(random.Pick(world.Books), random)),
            (1, () => comparison.Earlier(random)),
        ];

    public async Task Run(int steps)
    {
        await desk.Import(market.Setting());
        await desk.Import(market.Launches());
        await Announce(world.Announcements.Opening());
        await closes.Advance(random.Next(2, 9));
        await closes.ApproveReview();
        var draws = Kinds.SelectMany(kind => Enumerable.Repeat(kind.Take, kind.Weight)).ToList();
        for (var step = 0; step < steps; step++)
            await random.Pick(draws)();
        await closes.Advance(5);
        await comparison.Corrected(random.Pick(world.Books));
        await closes.Restate(market.Launch, only: null);
        await desk.Audit();
    }

    private async Task Announce()
    {
        for (var count = random.Next(2, 7); count > 0; count--)
        {
            if (world.Announcements.Any(world.ComingDay(), late: false) is { } notice)
                await Announce([notice]);
        }
    }

    private Task Announce(List<Notice> notices) =>
        notices.Count == 0
            ? Task.CompletedTask
            : desk.Import(notices.Aggregate(new Delivery(), (delivery, notice) => delivery.Add(notice)));

    private async Task AnnounceLate()
    {
        if (world.Announcements.Any(world.PastDay(), late: true) is { } notice)
            await desk.Import(new Delivery().Add(notice), correct: true);
    }

    /// <summary>An action counts only once a second person has approved it.</summary>
    private async Task UnderFourEyes()
    {
        if (world.Announcements.Any(world.ComingDay(), late: true) is not { } notice)
            return;
        var delivery = new Delivery().Add(notice);
        await desk.Do(new SetFourEyes(On: true), "on");
        var change = Pending(await desk.Do(Desk.Importing(delivery), delivery.ToString()));
        Assert.NotNull((await desk.Send(new Approve(change), "by the proposer")).Refusal);
        if (random.OneIn(3))
            await desk.Do(new Reject(change), notice.Id, actor: "approver");
        else
            await desk.Do(new Approve(change), notice.Id, () => delivery.Tell(world.Known), "approver");
        await desk.Do(new Approve(Pending(await desk.Do(new SetFourEyes(On: false), "off"))), "off", actor: "approver");

        static long Pending(Report report) => Convert.ToInt64(report.Field("pending"), provider: null);
    }

    private async Task Disturb()
    {
        Steps.Add(random.Pick(["restart", "restart", "drop-snapshots", "rebuild"]));
        if (Steps[^1] == "rebuild")
            Subject.Done(await ledger.Send(new Rebuild()));
        if (Steps[^1] == "drop-snapshots")
            ledger.Store.Snapshots.Clear();
        ledger.Restart();
    }
}
