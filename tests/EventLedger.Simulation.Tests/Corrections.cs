using EventLedger.Application;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>The steps that change or take back what the ledger was told, and those that must be refused.</summary>
internal sealed class Corrections(World world, Desk desk, Comparison comparison)
{
    private readonly Random random = world.Random;
    private readonly Known known = world.Known;

    public async Task Amend()
    {
        if (AnyAction(notice => CorrectionOf(notice) is null) is { } notice)
            await desk.Import(new Delivery().Add(world.Announcements.Amended(notice)), correct: true);
    }

    /// <summary>To a day nearby, which may be open although the action has been applied. A tender may have had no effect.</summary>
    public async Task Move()
    {
        bool StandsAlone(Notice one) =>
            one is { IsExit: false, IsHalt: false, Other: null, Corrects: null } && CorrectionOf(one) is null;
        var tender = random.OneIn(2) ? AnyAction(one => one.Type == "tender" && one.ExDate <= world.Market.Today) : null;
        if ((tender ?? AnyAction(StandsAlone)) is not { } notice)
            return;
        var moved = notice with { ExDate = tender is not null || random.OneIn(2) ? world.ComingDay() : world.PastDay(10) };
        if (world.Announcements.IfItFits(moved) is null)
            return;
        await desk.Do(Moving(moved), Describe(moved), () => known.Notices[moved.Id] = moved);
        world.Note(Occasion.MovedAction);
    }

    /// <summary>A dividend can be neither moved onto or past its correction, nor withdrawn from under it.</summary>
    public async Task MovePastCorrection()
    {
        if (random.PickAny(known.Notices.Values.Where(notice => notice.Type == "dividend")) is not { } dividend)
            return;
        if (CorrectionOf(dividend) is not { } correction)
        {
            var day = dividend.ExDate > world.Market.Today ? dividend.ExDate.AddDays(3) : world.ComingDay();
            await desk.Import(new Delivery().Add(correction = world.Announcements.Correction(dividend, day)));
        }
        var moved = dividend with { ExDate = correction.ExDate.AddDays(random.Next(3)) };
        await desk.Refuse(Moving(moved), Describe(moved), "not after the dividend's ex-date");
        await desk.Refuse(new Withdraw(FactKind.Action, dividend.Id), dividend.Id, "not an ordinary dividend");
        world.Note(Occasion.DividendPastItsCorrection);
    }

    /// <summary>Two equal actions on one day are refused, unless both are said to be real. Then both count.</summary>
    public async Task AmendOntoTwin()
    {
        if (world.Announcements.Dividend(random.Pick(Market.Founders), world.ComingDay()) is not { } dividend)
            return;
        var first = random.OneIn(3) ? dividend : dividend with { Type = "split", Amount = null, New = 6, Held = 5 };
        var twin = first with { Id = world.Announcements.NextId() };
        await desk.Import(new Delivery().Add(first).Add(twin with { ExDate = twin.ExDate.AddDays(14) }));
        await desk.Refuse(Moving(twin) with { ConfirmDuplicates = false }, Describe(twin), "duplicate");
        if (random.OneIn(2))
            await desk.Do(Moving(twin), Describe(twin), () => known.Notices[twin.Id] = twin);
        else
            await Withdraw(FactKind.Action, twin.Id, day: null, () => known.Notices.Remove(twin.Id));
        world.Note(Occasion.AmendmentOntoTwin);
    }

    /// <summary>A first row also stands for the days before it, so one before it can change the past whatever its date.</summary>
    public async Task DescribeEarlier()
    {
        var id = random.OneIn(4) ? random.Pick(Market.Founders) : "K";
        var row = world.Market.Row(id, known.Profiles[id].GetKeyAtIndex(0).AddDays(-random.Next(1, 9)));
        var book = world.Books.Find(book => book.Official[0].Lines.ContainsKey(id)) ?? world.Book("PAX");
        if ((await desk.Send(Desk.Importing(row), row.ToString())).Refusal is null)
            await comparison.Corrected(book);
        else
            Subject.Done(await desk.Send(Desk.Importing(row, correct: true), "again, as a correction"));
        row.Tell(known);
        await desk.Audit();
        await comparison.Corrected(world.Book("PAX"));
        world.Note(Occasion.RowBeforeTheFirst);
    }

    /// <summary>A close, a dated row or an action.</summary>
    public Task Withdraw()
    {
        var (day, id) = (world.PastDay(), random.Pick(Market.Founders[2..]));
        var row = random.Pick([.. known.Profiles[id].Keys]);
        return random.Next(4) switch
        {
            0 when known.Of("prices", id).ContainsKey(day) => Withdraw(FactKind.Close, id, day, () =>
                known.Of("prices", id).Remove(day)
            ),
            < 3 when known.Profiles[id].Count > 1 => Withdraw(FactKind.Instrument, id, row, () => known.Profiles[id].Remove(row)),
            _ when AnyAction(notice => notice.Type != "spin-off" && !notice.IsHalt && CorrectionOf(notice) is null)
                    is { } notice => Withdraw(FactKind.Action, notice.Id, day: null, () => known.Notices.Remove(notice.Id)),
            _ => Task.CompletedTask,
        };
    }

    /// <summary>Each family that lacks the action applies it on its next day. If one of them may not, they are all restated.</summary>
    public async Task CatchUp()
    {
        if (world.Announcements.Missed(world.PastDay(random.OneIn(4) ? 30 : 6)) is not { } late)
            return;
        var delivery = new Delivery().Add(late);
        if (late.Type == "spin-off")
            world.Market.PastCloses(delivery, late.Other!);
        delivery.Tell(known);
        var lateness = new Lateness(known, late);
        var lacking = world.Books.FindAll(lateness.IsLackedBy);
        var nextDay = Desk.Importing(delivery, correct: true, LateChoice.NextDay);
        if (!lacking.Exists(lateness.IsTooLateFor))
        {
            lacking.ForEach(book => known.CatchUps[(book.Index.Family, late.Id)] = book.Days.Next(book.Last));
            await desk.Do(nextDay, $"next-day {delivery}");
            return;
        }
        await desk.Refuse(nextDay, $"next-day {delivery}", "Restate instead");
        await desk.Do(nextDay with { Late = LateChoice.Restate }, "restate", () =>
            lacking.ForEach(book => book.Restate(late.ExDate))
        );
        await comparison.Official();
        world.Note(Occasion.RefusedCatchUp);
    }

    private static string Describe(Notice moved) => $"{moved.Id} to {Delivery.Text(moved.ExDate)}";

    private static AmendAction Moving(Notice moved) =>
        new(moved.Id, new Dictionary<string, string> { ["ex_date"] = Delivery.Text(moved.ExDate) }) { ConfirmDuplicates = true };

    private async Task Withdraw(FactKind kind, string subject, DateOnly? day, Action tell)
    {
        await desk.Do(
            new Withdraw(kind, subject, day is null ? null : Delivery.Local(day.Value)),
            $"{kind} {subject} {Delivery.Text(day)}",
            tell
        );
        world.Note(Occasion.Withdrawal);
    }

    private Notice? CorrectionOf(Notice dividend) =>
        known.Notices.Values.Where(notice => notice.Corrects == dividend.Id).MinBy(notice => notice.ExDate);

    private Notice? AnyAction(Func<Notice, bool> suits) =>
        random.PickAny(
            known.Notices.Values.Where(notice => suits(notice) && known.CatchUps.Keys.All(late => late.Action != notice.Id))
        );
}
