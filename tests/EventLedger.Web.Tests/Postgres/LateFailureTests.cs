using EventLedger.Application;
using EventLedger.Log;
using EventLedger.Log.Marten;
using EventLedger.Testing;
using MediatR;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

public sealed class LateFailureTests
{
    [Fact]
    public async Task A_close_stays_acknowledged_if_the_database_goes_down_before_its_snapshot_is_saved()
    {
        using var database = PostgresCluster.Create();
        using var desk = Launched(ledger: $"{database.Url}?ledger=team");
        // A snapshot is due at the end of a month.
        var days = Enumerable.Range(7, 25).Select(day => new LocalDate(2024, 5, day));
        desk.Import(
            days.Where(day => day.DayOfWeek < IsoDayOfWeek.Saturday).Select(day => Prices(day.Iso(), $"A=100.{day.Day.Plain()}"))
        );
        using var connection = new Connection(
            () => new ThenDown(MartenEventStore.Open(desk.Ledger).Value, database),
            "team",
            desk.Clock
        );
        await using var services = new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider();

        var closed = await services.GetRequiredService<ISender>().Send(new Close(), TestContext.Current.CancellationToken);

        database.Start();
        Assert.Equal(desk.Position, closed.Value.Field("position"));
        Assert.Empty(connection.Store.Snapshots.List());
        Assert.Equal(1, desk.Json("rebuild").GetProperty("snapshots").GetInt32());
    }

    private sealed class ThenDown(IEventStore store, PostgresCluster database) : ForwardingStore(store)
    {
        public override bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events)
        {
            var appended = base.TryAppend(expected, events);
            database.Stop();
            return appended;
        }
    }
}
