using System.Text;
using EventLedger.Application;
using EventLedger.Formats.Input;
using EventLedger.Formats.Reports;
using EventLedger.Log;
using EventLedger.Testing;
using MediatR;
using Microsoft.Extensions.DependencyInjection;
using NodaTime.Testing;

namespace EventLedger.Simulation;

/// <summary>The ledger under test, behind a connection that lives until it is restarted, as a server's does.</summary>
internal sealed class Subject(Func<IEventStore> open, Random random) : IDisposable
{
    private readonly FakeClock clock = new(Instant.FromUtc(2030, 1, 1, 0, 0), Duration.FromSeconds(1));
    private (Connection Connection, ServiceProvider Services)? running;
    private Mishap next;

    private enum Mishap
    {
        None,

        /// <summary>The store fails part of the way through the events.</summary>
        Fails,

        /// <summary>The commit goes through, and the answer is lost.</summary>
        Doubtful,

        /// <summary>The store says that another writer came first.</summary>
        Overtaken,
    }

    public IEventStore Store => Running.Connection.Store;

    public long Position => Store.Head().Position;

    private (Connection Connection, ServiceProvider Services) Running
    {
        get
        {
            if (running is null && new Connection(() => new Unreliable(open(), this), "simulated", clock) is var connection)
                running = (
                    connection,
                    new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider()
                );
            return running!.Value;
        }
    }

    public static Import Files(IEnumerable<(string Name, string Text)> files) =>
        new(
            [
                .. files
                    .Select(file => (file.Name, Bytes: Encoding.UTF8.GetBytes(file.Text + "\n")))
                    .Select(file => new InputFile(file.Name, file.Bytes.Length, () => new MemoryStream(file.Bytes))),
            ],
            new()
        );

    public static Report Done(Outcome<Report> outcome)
    {
        var problems = outcome.Refusal?.Problems ?? outcome.Value.Problems;
        Assert.True(problems.Count == 0, string.Join('\n', problems));
        return outcome.Value;
    }

    public async Task<Outcome<Report>> Send(ILedgerRequest request, string actor = "operator", string? key = null)
    {
        Running.Connection.Caller = new(actor, Key: key, Content: key);
        return await Running.Services.GetRequiredService<ISender>().Send(request, TestContext.Current.CancellationToken);
    }

    /// <summary>One commit in five goes wrong. The command is then sent again under its key, as a client would.</summary>
    public async Task<Outcome<Report>> Command(LedgerCommand command, string actor = "operator")
    {
        var (before, mishap) = (Position, random.Next(15) is var roll and < 4 ? (Mishap)roll : Mishap.None);
        var key = mishap == Mishap.None ? null : $"key-{random.Next().Plain()}";
        next = mishap;
        try
        {
            return await Send(command, actor, key);
        }
        catch (StoreException) when (mishap is Mishap.Fails or Mishap.Doubtful)
        {
            var after = Position;
            Assert.Equal(mishap == Mishap.Fails, after == before);
            var again = await Send(command, actor, key);
            Assert.True(mishap == Mishap.Fails || Position == after, "A command that was sent again was recorded twice.");
            return again;
        }
        finally
        {
            next = Mishap.None;
        }
    }

    public void Restart()
    {
        running?.Services.Dispose();
        running?.Connection.Dispose();
        running = null;
    }

    public void Dispose() => Restart();

    private bool Append(Func<LogHead, IEnumerable<StoredEvent>, bool> append, LogHead expected, IEnumerable<StoredEvent> events)
    {
        (var mishap, next) = (next, Mishap.None);
        return mishap switch
        {
            Mishap.Overtaken => false,
            Mishap.Fails => append(expected, BreakingOff([.. events])),
            Mishap.Doubtful when append(expected, events) => throw new StoreException("The connection was lost."),
            _ => append(expected, events),
        };
    }

    private IEnumerable<StoredEvent> BreakingOff(List<StoredEvent> events)
    {
        foreach (var stored in events.Take(random.Next(events.Count + 1)))
            yield return stored;
        throw new StoreException("The disk failed.");
    }

    private sealed class Unreliable(IEventStore store, Subject subject) : ForwardingStore(store)
    {
        public override bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events) =>
            subject.Append(base.TryAppend, expected, events);
    }
}
