using System.Globalization;
using System.Text;
using EventLedger.Log.Sqlite;
using MediatR;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Benchmarks;

/// <summary>A copy of a ledger, and made-up trades in every instrument that had a close on its last day.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("eventledger-").FullName;
    private readonly Random random = new(1);
    private readonly (string Id, double Price)[] shares;
    private int turn;

    public Bench(string ledger)
    {
        File.Copy(ledger, Path);
        using var connection = Connect(SystemClock.Instance);
        var facts = connection.Read().Facts;
        var last = facts.ClosedFamilies.Max(family => family.LastClosed!.Value);
        Calendar = facts.CalendarOf(facts.ClosedFamilies.First().Family);
        Day = Calendar.Next(last);
        shares =
        [
            .. facts
                .Listings.All.Select(listing => facts.Closes.On(last)!.Of(listing)?.Fact)
                .OfType<ClosingPrice>()
                .Select(close => (close.Instrument, (double)close.Close)),
        ];
    }

    public static string Load => File.Exists("/proc/loadavg") ? File.ReadAllText("/proc/loadavg").Split(' ')[0] : "unknown";

    public string Path => System.IO.Path.Combine(folder, "ledger.db");

    public TradingCalendar Calendar { get; }

    /// <summary>The next to be closed.</summary>
    public LocalDate Day { get; private set; }

    public int Instruments => shares.Length;

    public static void Say(FormattableString line) => Console.WriteLine($"{FormattableString.Invariant(line)} (load {Load})");

    public Connection Connect(IClock clock) => new(() => new SqliteEventStore(Path), Path, clock) { Caller = new("operator") };

    /// <summary>On a new connection, so with nothing cached in memory.</summary>
    public async Task<Report> Send(ILedgerRequest request)
    {
        using var connection = Connect(SystemClock.Instance);
        await using var services = new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider();
        var report = (await services.GetRequiredService<ISender>().Send(request)).Value;
        return report.Verdict == Verdict.Done
            ? report
            : throw new InvalidOperationException(new Refusal(report.Problems).ToString());
    }

    /// <summary>The instruments trade in turn, to four places, on a walk of 2% a day.</summary>
    /// <param name="seconds">The time that the batch stands for.</param>
    public string Trades(LocalDateTime at, int count, double seconds)
    {
        var (text, time) = (
            new StringBuilder("time,instrument,price\n"),
            at.ToString("uuuu'-'MM'-'dd'T'HH':'mm':'ss.fff", CultureInfo.InvariantCulture)
        );
        var step = 0.02 * Math.Sqrt(6 * seconds * shares.Length / count / (8.5 * 3600));
        for (var trade = 0; trade < count; trade++)
        {
            ref var share = ref shares[turn++ % shares.Length];
            share.Price *= 1 + step * (random.NextDouble() - random.NextDouble());
            text.Append(
                CultureInfo.InvariantCulture,
                $"{time},{share.Id},{Math.Max(1, (long)(share.Price * 10_000)) / 10_000m:0.0000}\n"
            );
        }
        return text.ToString();
    }

    /// <summary>Closes the day at the last trades.</summary>
    public async Task Close()
    {
        var closes = Encoding.UTF8.GetBytes(
            "date,instrument,close\n"
                + string.Concat(
                    shares.Select(share =>
                        FormattableString.Invariant($"{Day.Iso()},{share.Id},{Math.Max(share.Price, 0.0001):0.0000}\n")
                    )
                )
        );
        await Send(new Import([new("prices.csv", closes.Length, () => new MemoryStream(closes))], new()));
        await Send(new Close(Day, ApproveReviews: true));
        Day = Calendar.Next(Day);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
