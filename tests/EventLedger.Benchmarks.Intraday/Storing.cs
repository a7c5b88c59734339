using System.Diagnostics;
using NodaTime.Testing;

namespace EventLedger.Benchmarks;

/// <summary>What ticks cost in the log, and what they cost a query about closes.</summary>
internal static class Storing
{
    private const int Runs = 7;

    /// <summary>Only an instrument's last trade before a tick is recorded, so one a tick adds as many bytes as a thousand.</summary>
    public static async Task MeasureDay(string ledger)
    {
        using var bench = new Bench(ledger);
        var (fileBefore, clock) = (new FileInfo(bench.Path).Length, new FakeClock(default));
        using (var connection = bench.Connect(clock))
        {
            var before = connection.Store.Head().Position;
            using var desk = new TradeDesk(bench.Connect(clock));
            for (var at = bench.Day.At(new(9, 0)); at.TimeOfDay < new LocalTime(17, 30); at = at.PlusSeconds(15))
            {
                clock.Reset(Amsterdam.InstantOf(at));
                _ = desk.Accept(
                    new(new StringReader(bench.Trades(at, bench.Instruments, 15)), "batch"),
                    "feed",
                    skipUnknown: false
                ).Value;
                desk.Poll();
            }
            var sizes = connection.Store.Read(before, long.MaxValue).Select(stored => (long)stored.Bytes.Length).ToList();
            Bench.Say(
                $"One day in which every instrument moves at every tick: {sizes.Count:N0} events of {sizes.Sum():N0} bytes"
            );
        }
        Bench.Say($"The SQLite file grew by {new FileInfo(bench.Path).Length - fileBefore:N0} bytes");
        var index = (string)(await bench.Send(new ListIntraday([]))).Table("levels").Rows[0][1]!;
        Bench.Say($"explain {index} --time 17:00: {await Milliseconds(bench, new Explain(index, Time: "17:00")):N0} ms");
        await bench.Close();
        Bench.Say($"{(await bench.Send(new Verify())).Summary[0]}");
    }

    /// <summary>Two copies get the same closes, and one of them also a full day of ticks before each.</summary>
    public static async Task MeasureQueries(string ledger, int days)
    {
        using Bench without = new(ledger),
            with = new(ledger);
        var before = SystemClock.Instance.GetCurrentInstant();
        var last = without.Calendar.Previous(without.Day);
        for (var day = 0; day < days; day++)
        {
            var trades = with.Trades(with.Day.At(new(9, 0)), with.Instruments, 8.5 * 3600);
            without.Trades(without.Day.At(new(9, 0)), without.Instruments, 8.5 * 3600);
            await with.Send(
                new PlayTrades([new("trades", () => new StringReader(trades), CanReread: false)], _ => { })
                {
                    ApproveReviews = true,
                }
            );
            await with.Close();
            await without.Close();
        }
        var index = (string)(await with.Send(new ListLevels([]) { From = last })).Table("levels").Rows[0][1]!;
        (string Name, ILedgerRequest Request)[] queries =
        [
            ($"levels {index}", new ListLevels([index])),
            ($"levels {index} --known-at TIME", new ListLevels([index]) { KnownAt = before.Iso() }),
            ($"composition {index}", new ShowComposition(index, last)),
            ($"explain {index}", new Explain(index)),
            ("close --dry-run", new Close { DryRun = true }),
            ("status", new ShowStatus()),
        ];
        foreach (var (name, request) in queries)
        {
            var times = new List<(double Without, double With)>();
            for (var run = 0; run < Runs; run++)
                times.Add((await Milliseconds(without, request), await Milliseconds(with, request)));
            Bench.Say(
                $"{name}: {times.Min(time => time.Without):N0} ms without ticks, {times.Min(time => time.With):N0} ms with {days} days of them; best of {Runs}"
            );
        }
    }

    private static async Task<double> Milliseconds(Bench bench, ILedgerRequest request)
    {
        var watch = Stopwatch.StartNew();
        await bench.Send(request);
        return watch.Elapsed.TotalMilliseconds;
    }
}
