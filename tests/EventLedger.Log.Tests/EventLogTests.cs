using CsCheck;

namespace EventLedger.Log.Tests;

public sealed class EventLogTests : IDisposable
{
    private readonly MemoryEventStore store = new MemoryEventStore().WithHistory();

    public void Dispose() => store.Dispose();

    [Fact]
    public void A_staged_event_is_readable_at_once_and_stored_only_by_the_commit()
    {
        var log = EventLog.Open(store);

        Assert.Equal(6, log.Stage(Closes(4)));

        Assert.Equal(new(6, typeof(ClosesRecorded), Subject: null, Day.PlusDays(4)), log.Heading(6));
        Assert.Equal(Closes(4), log.Read(6));
        Assert.Equal([5, 6, 5], [log.Committed, log.Position, store.Head().Position]);

        Assert.True(log.TryCommit(Operator, Noon));
        Assert.Equal([6, 6, 6], [log.Committed, log.Position, store.Head().Position]);
        Assert.Equal(Closes(4), log.Read(6));
        Assert.Equal("closes-recorded", log.TypeName(6));
    }

    [Fact]
    public void One_log_commits_one_command_after_another()
    {
        var log = EventLog.Open(store);
        foreach (var name in (string[])["a", "b"])
        {
            log.Stage(Note(name));
            Assert.True(log.TryCommit(Operator, Noon));
        }

        Assert.Equal([6, 7], [log.Envelope(6).CommandStart, log.Envelope(7).CommandStart]);
        Assert.Null(store.Audit());
    }

    [Fact]
    public void A_subject_cannot_add_a_row_or_a_column_to_the_register() =>
        Assert.Equal("file-received\t2024-03-15\ta b c\n", Register.Row("file-received", "a\nb\tc", Day));

    [Fact]
    public void The_loser_of_a_race_writes_nothing()
    {
        var (loser, idle) = (EventLog.Open(store), EventLog.Open(store));
        loser.Stage(Note("loser"));
        store.Commit(Note("winner"));

        Assert.False(loser.TryCommit(Operator, Noon));
        Assert.True(idle.TryCommit(Operator, Noon));
        Assert.Equal(["winner"], store.Read(5, 9).Select(e => e.Subject));
    }

    [Fact]
    public void A_clock_that_went_back_does_not_take_the_log_with_it()
    {
        store.Commit(Noon - Duration.FromDays(1), Note("a"));

        Assert.Equal(Noon + Duration.FromHours(1), EventLog.Open(store).Envelope(6).RecordedAt);
    }

    [Fact]
    public void A_log_opened_at_a_position_sees_nothing_later()
    {
        var log = EventLog.Open(store, 2);

        Assert.Equal(2, log.Position);
        Assert.Throws<ArgumentOutOfRangeException>(() => log.Read(3));
        Assert.Throws<ArgumentOutOfRangeException>(() => log.Stored(3));
        Assert.Equal(6, Assert.Throws<UnreadableEventException>(() => EventLog.Open(store, 9)).Position);
    }

    [Fact]
    public void Small_events_and_the_names_of_instruments_are_kept_and_bulk_events_are_not()
    {
        var log = EventLog.Open(store);

        Assert.Same(log.Read(1), log.Read(1));
        Assert.NotSame(log.Read(2), log.Read(2));
        Assert.Same(((ClosesRecorded)log.Read(2)).Instruments[1], ((ClosesRecorded)log.Read(3)).Instruments[1]);
    }

    [Fact]
    public void Threads_that_read_in_any_order_get_the_right_events()
    {
        using var scratch = new Scratch();
        using var file = new Sqlite.SqliteEventStore(scratch["ledger.db"]);
        file.Commit([.. Enumerable.Range(1, 600).Select(Closes)]);
        var log = EventLog.Open(file);

        Gen.Select(Gen.Int[1, 600], Gen.Int[1, 9])
            .Sample(
                (start, stride) =>
                {
                    for (var position = start; position <= 600; position += stride)
                        Assert.Equal(Closes(position), log.Read(position));
                },
                seed: "0000000000ab",
                threads: 4
            );
    }

    [Fact]
    public void An_event_past_the_limit_is_refused_and_nothing_is_written()
    {
        var (log, huge) = (EventLog.Open(store), new string('x', Envelope.LargestLine));

        Assert.Throws<StoreException>(() => log.Stage(Note(huge)));
        log.Stage(Note("small"));
        log.Stage(Note("small"), reason: huge);

        Assert.Contains(
            "67108864",
            Assert.Throws<StoreException>(() => log.TryCommit(Operator, Noon)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(5, store.Head().Position);
    }
}
