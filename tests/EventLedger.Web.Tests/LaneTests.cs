using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Log;
using EventLedger.Log.Sqlite;
using EventLedger.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

/// <summary>
/// A server over forty closed days, whose store waits at the closes of the twentieth until the test lets it go on. No test depends
/// on how fast anything is.
/// </summary>
public sealed class LaneTests : IDisposable
{
    private static readonly LocalDate[] Days =
    [
        .. Enumerable.Range(0, 56).Select(new LocalDate(2024, 5, 7).PlusDays).Where(day => day.DayOfWeek < IsoDayOfWeek.Saturday),
    ];

    private readonly Desk desk = Launched();
    private readonly ManualResetEventSlim open = new();
    private int waiting;

    public LaneTests()
    {
        desk.Import(Days.Select(day => Prices(day.Iso(), $"A={(100 + day.Day / 10).Plain()}")));
        desk.Run("close");
    }

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        open.Dispose();
        desk.Dispose();
    }

    [Theory]
    [InlineData("indices/TWO/divisors")]
    [InlineData("indices/TWO/pack")]
    public async Task Long_requests_hold_up_no_short_one_and_are_answered_in_full(string path)
    {
        await using var site = await Serve();
        var auditor = site.As("auditor");

        var slow = Enumerable.Range(0, 20).Select(_ => auditor.Get(path)).ToList();
        await Tool.Until(() => Volatile.Read(ref waiting) >= 2);
        var quick = await auditor.Get($"levels?from={Monday}&to={Monday}");
        Assert.DoesNotContain(slow, answer => answer.IsCompleted);
        open.Set();

        Assert.Equal("1000.00", Assert.Single(quick.Is(200).Table("levels"))["level"]);
        var whole = (await auditor.Get(path)).Is(200).Bytes;
        Assert.All(await Task.WhenAll(slow), answer => Assert.Equal(whole, answer.Bytes));
    }

    [Fact]
    public async Task Queries_that_prove_long_make_way_for_a_short_one()
    {
        using var lanes = new Lanes(Connect);
        var (started, finish, done) = (0, new TaskCompletionSource(), new Reply(new Report()));
        async Task<Reply> Long(Connection connection)
        {
            Interlocked.Increment(ref started);
            for (var mebibytes = 0; mebibytes < 20; mebibytes++)
                connection.Pace!(1 << 20);
            await finish.Task;
            return done;
        }

        var slow = Enumerable.Range(0, 40).Select(_ => lanes.Run(new ShowStatus(), Long, Stop)).ToList();
        Assert.Same(done, await lanes.Run(new ShowStatus(), _ => Task.FromResult(done), Stop));
        finish.SetResult();

        Assert.All(await Task.WhenAll(slow), reply => Assert.Same(done, reply));
        Assert.Equal(80, started);
    }

    [Theory]
    [InlineData("indices/TWO/divisors")]
    [InlineData("indices/TWO/pack")]
    [InlineData("export")]
    public async Task Work_ends_when_its_sender_has_left_and_spoils_no_later_answer(string path)
    {
        await using var site = await Serve();
        var (auditor, services) = (site.As("auditor"), site.App.Services);
        var user = await services.GetRequiredService<Doorkeeper>().AdmitKey(auditor.Bearer!, "test", Stop);
        using var leaving = new CancellationTokenSource();
        ILedgerRequest request = path switch
        {
            "export" => new Export(Stream.Null),
            "indices/TWO/pack" => new Reconstruct("TWO", Stream.Null),
            _ => new ListDivisors("TWO"),
        };

        var work = Task.Run(() => services.GetRequiredService<Gateway>().Send(user!, request, cancellation: leaving.Token), Stop);
        await Tool.Until(() => Volatile.Read(ref waiting) == 1);
        await leaving.CancelAsync();
        open.Set();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => work);
        await using var fresh = await Site.On(desk);
        Assert.Equal(
            (await (fresh.Stranger with { Bearer = auditor.Bearer }).Get(path)).Is(200).Bytes,
            (await auditor.Get(path)).Bytes
        );
    }

    private Task<Site> Serve() => Site.On(desk, options => options with { Connect = Connect });

    private Connection Connect() =>
        new(() => new Slow(new SqliteEventStore(desk.Ledger), this), "slow", desk.Clock)
        {
            Keys = KeyFile.At(desk.Variables[KeyFile.Variable]),
        };

    private StoredEvent Pass(StoredEvent stored)
    {
        if (stored.Type == "closes-recorded" && stored.Day == Days[19])
        {
            Interlocked.Increment(ref waiting);
            open.Wait(TimeSpan.FromMinutes(3));
        }
        return stored;
    }

    private sealed class Slow(IEventStore store, LaneTests test) : ForwardingStore(store)
    {
        public override IEnumerable<StoredEvent> Read(long after, long through) => base.Read(after, through).Select(test.Pass);
    }
}
