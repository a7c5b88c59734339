using System.Text.Json.Nodes;

namespace EventLedger.Log.Tests;

/// <summary>What every store that can be written to must do.</summary>
public abstract class StoreConformance : IDisposable
{
    private readonly List<IEventStore> opened = [];

    /// <summary>Another way into this test's ledger, as a second process would have.</summary>
    protected abstract IEventStore Connect();

    protected IEventStore Open()
    {
        opened.Add(Connect());
        return opened[^1];
    }

    public void Dispose()
    {
        opened.ForEach(store => store.Dispose());
        CleanUp();
        GC.SuppressFinalize(this);
    }

    protected virtual void CleanUp() { }

    [Fact]
    public void A_new_ledger_is_empty()
    {
        var store = Open();

        Assert.Equal(new(0, Hash: null, RecordedAt: null), store.Head());
        Assert.Empty(store.All());
        Assert.Empty(store.Snapshots.List());
        Assert.Equal(0, store.PositionAt(Noon));
        Assert.Equal(Sha256(""), MerkleTree.Root(store, 0));
    }

    [Fact]
    public void What_is_appended_comes_back_unchanged_to_a_reader_that_was_there_first()
    {
        var (reader, source) = (Open(), new MemoryEventStore().WithHistory());
        source.Commit([.. Pins.All.Select(pin => pin.Event)]);
        Assert.Equal(0, reader.Head().Position);

        Assert.True(Open().TryAppend(LogHead.Empty, source.All()));

        Assert.Equal(source.Lines(), reader.Lines());
        Assert.Equal(source.All().Select(e => e with { Bytes = [] }), reader.All().Select(e => e with { Bytes = [] }));
        Assert.Equal(source.Head(), reader.Head());
        Assert.Equal(new(MerkleTree.Root(source, 7), Fault: null), LogAudit.Check(reader, 7));
        Assert.Equal(MerkleTree.Root(source, 7), MerkleTree.Root(reader, 7));
    }

    [Fact]
    public void Places_digits_and_a_time_to_100_ns_are_kept()
    {
        var time = Noon.PlusTicks(1);
        Open().Commit(time, new ClosesRecorded(Day, ["A", "B"], [1.400m, 0.1234567890123456789m]));

        var store = Open();
        Assert.Contains("[1.400,0.1234567890123456789]", store.Lines()[0], StringComparison.Ordinal);
        Assert.Equal(
            ["1.400", "0.1234567890123456789"],
            ((ClosesRecorded)EventLog.Open(store).Read(1)).Closes.Select(c => c?.Plain())
        );
        Assert.Equal(time, store.Head().RecordedAt);
        Assert.Equal([0, 1], [store.PositionAt(Noon.PlusNanoseconds(99)), store.PositionAt(time)]);
    }

    [Theory]
    [InlineData(0, 2, new long[] { 1, 2 })]
    [InlineData(3, 9, new long[] { 4, 5 })]
    [InlineData(2, 2, new long[0])]
    [InlineData(4, 1, new long[0])]
    [InlineData(5, long.MaxValue, new long[0])]
    public void A_range_leaves_out_its_start_and_takes_in_its_end(long after, long through, long[] positions)
    {
        var store = Open().WithHistory();

        Assert.Equal(positions, store.Read(after, through).Select(e => e.Position));
        Assert.Equal(positions, store.Outline(after, through, new HashSet<string>()).Select(e => e.Position));
    }

    [Fact]
    public void A_log_skips_runs_of_ticks_and_still_reads_each_of_them()
    {
        ILedgerEvent[] TicksOf(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(second => new IntradayPublished(Day, new LocalTime(9, 0).PlusSeconds(second), "", "-", [])),
            ];
        ILedgerEvent[] events =
        [
            new FourEyesSet(On: true),
            .. TicksOf(300),
            new FourEyesSet(On: false),
            .. TicksOf(1),
            new FourEyesSet(On: true),
            .. TicksOf(3),
        ];
        var store = Open();
        store.Commit(events[..100]);
        var early = EventLog.Open(store);
        store.Commit(events[100..]);
        early.Stage(events[0]);

        early.CatchUp();

        Assert.Equal(
            [1, 301, 302, 303, 304, 307],
            store.OutlineSkippingTicks(0, 307, new HashSet<string>()).Select(e => e.Position)
        );
        Assert.Equal([50], store.OutlineSkippingTicks(10, 50, new HashSet<string>()).Select(e => e.Position));
        Assert.All([early, EventLog.Open(store)], log =>
        {
            Assert.Equal(events, Enumerable.Range(1, (int)log.Position).Select(position => log.Read(position)));
            Assert.Equal(new(7, typeof(IntradayPublished), Subject: null, Day), log.Heading(7));
        });
        Assert.Equal(301, EventLog.Open(store).EndOfTicks(2));
    }

    [Fact]
    public void An_outline_has_the_bytes_of_only_the_other_types()
    {
        var store = Open().WithHistory();

        var outline = store.Outline(0, 5, new HashSet<string> { "closes-recorded", "it's" }).ToList();

        Assert.Equal(new(3, "closes-recorded", 1, Subject: null, Day.PlusDays(3), Bytes: null), outline[2]);
        Assert.Equal(store.All()[3].Bytes, outline[3].Bytes);
        Assert.Equal("TOP", outline[3].Subject);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(0, 3)]
    [InlineData(59, 3)]
    [InlineData(60, 5)]
    public void A_time_finds_the_end_of_the_last_command_by_then(int minutes, long position) =>
        Assert.Equal(position, Open().WithHistory().PositionAt(Noon + Duration.FromMinutes(minutes)));

    [Fact]
    public void An_append_at_another_position_than_the_head_is_turned_down()
    {
        var (store, events) = (Open(), new MemoryEventStore().WithHistory().All());

        Assert.False(store.TryAppend(LogHead.At(events[2]), events[3..]));
        Assert.True(store.TryAppend(LogHead.Empty, events[..3]));
        Assert.False(store.TryAppend(LogHead.Empty, events));
        Assert.True(store.TryAppend(LogHead.At(events[2]), []));
        Assert.Throws<ArgumentException>(() => store.TryAppend(LogHead.At(events[2]), events[4..]));
        Assert.Equal(3, store.Head().Position);
    }

    [Fact]
    public void An_append_after_another_event_at_the_same_position_is_turned_down()
    {
        var (store, other) = (Open(), new MemoryEventStore());
        store.Commit(Note("kept"));
        other.Commit(Note("lost"));
        var lost = other.Head();
        other.Commit(Note("next"));

        Assert.False(store.TryAppend(lost, other.Read(1, 2)));
        Assert.Equal(1, store.Head().Position);
    }

    [Fact]
    public void A_long_command_is_whole_and_in_order()
    {
        ILedgerEvent[] events =
        [
            .. Enumerable.Range(0, 2100).Select(day => day % 3 == 0 ? Closes(day) : (ILedgerEvent)Levels(day, day)),
        ];
        Open().Commit(events);

        var log = EventLog.Open(Open());

        Assert.Equal(events, Enumerable.Range(1, 2100).Select(position => log.Read(position)));
        Assert.Null(Open().Audit());
    }

    [Fact]
    public async Task A_writer_that_rolls_back_leaves_no_gap_and_stalls_no_reader()
    {
        var (failing, reader, other) = (Open().WithHistory(), Open(), Open());
        var source = new MemoryEventStore().WithHistory();
        source.Commit([.. Enumerable.Range(0, 1500).Select(Closes)]);
        var racing = Task.CompletedTask;

        Assert.Throws<TimeoutException>(() => failing.TryAppend(failing.Head(), Interrupted()));
        await racing;
        failing.Commit(Note("again"));

        Assert.Equal([Note("other"), Note("again")], reader.Read(5, 9999).Select(EventCatalog.Standard.Decode));
        Assert.Null(reader.Audit());

        IEnumerable<StoredEvent> Interrupted()
        {
            foreach (var stored in source.Read(5, 1400))
                yield return stored;
            Assert.Equal(5, reader.All().Count);
            racing = Task.Run(() => other.Commit(Note("other")));
            throw new TimeoutException();
        }
    }

    [Fact]
    public async Task Racing_writers_each_get_every_command_in_once()
    {
        var writers = Enumerable.Range(0, 4).Select(number => (Name: number.Plain(), Store: Open())).ToList();

        await Task.WhenAll(
            writers.Select(writer =>
                Task.Factory.StartNew(() => Write(writer.Store, writer.Name), TaskCreationOptions.LongRunning)
            )
        );

        var log = EventLog.Open(Open());
        Assert.Equal(80, log.Position);
        var commands = Enumerable.Range(1, 80).Select(position => log.Heading(position).Subject).Chunk(2).ToList();
        Assert.All(commands, pair => Assert.Equal(pair[0], pair[1]));
        Assert.Equal(40, commands.DistinctBy(pair => pair[0]).Count());
        Assert.Null(Open().Audit());

        static void Write(IEventStore store, string name)
        {
            for (var done = 0; done < 10; )
            {
                var log = EventLog.Open(store);
                log.Stage(Note($"{name}-{done.Plain()}"));
                log.Stage(Note($"{name}-{done.Plain()}"));
                done += log.TryCommit(Operator, Noon) ? 1 : 0;
            }
        }
    }

    [Fact]
    public void An_event_of_an_older_version_reads_the_same_live_in_a_new_process_and_after_a_restore()
    {
        var newer = new EventCatalog(
            EventCatalog.Standard.Types.Select(type =>
                type.Class == typeof(ClosesRecorded)
                    ? type.Revised(data => (data["date"], data["px"]) = (data["day"]!.DeepClone(), data["px"]![0]!.DeepClone()))
                        .Revised(data =>
                        {
                            data["closes"] = new JsonArray(data["px"]!.DeepClone());
                            Assert.True(data.Remove("px") && data.Remove("day"));
                        })
                    : type
            )
        );
        var store = Open();
        store.TryAppend(
            LogHead.Empty,
            [Forged("closes-recorded", """{"day":"2024-03-15","instruments":["A"],"px":[1.400]}""", day: Day)]
        );
        var live = EventLog.Open(store, catalog: newer);
        live.Stage(Closes(1));
        live.TryCommit(Operator, Noon);

        Assert.Equal([1, 3], store.All().Select(e => e.Version));
        Assert.Null(LogAudit.Check(store, 2, newer).Fault);
        Assert.All([live, EventLog.Open(Open(), catalog: newer), EventLog.Open(Holding(store.All()), catalog: newer)], log =>
        {
            Assert.Equal([new ClosesRecorded(Day, ["A"], [1.4m]), Closes(1)], [log.Read(1), log.Read(2)]);
            Assert.Equal("1.400", ((ClosesRecorded)log.Read(1)).Closes.Number(0).Plain());
        });
        Assert.Equal(2, Assert.Throws<UnreadableEventException>(() => EventLog.Open(store)).Position);
    }

    [Fact]
    public void A_snapshot_is_found_only_by_its_whole_key_and_a_later_one_takes_its_place()
    {
        var (writer, reader) = (Open().WithHistory().Snapshots, Open().Snapshots);
        var early = new SnapshotKey("TOP", 3, Day, "ab", 1);
        var (late, remade) = (early with { Position = 5 }, early with { CodeVersion = 2 });

        writer.Save([(late, [5]), (early, [3])]);
        Assert.Equal([early, late], reader.List());
        Assert.Equal([3], reader.Load(early));
        Assert.Null(reader.Load(early with { Hash = "cd" }));

        writer.Save([(remade, [4])]);
        Assert.Equal([remade, late], reader.List());
        Assert.Null(reader.Load(early));
        Assert.Equal([4], reader.Load(remade));

        writer.Clear();
        Assert.Empty(reader.List());
        Assert.Equal(5, Open().Head().Position);
    }
}

public sealed class MemoryStoreTests : StoreConformance
{
    private readonly MemoryEventStore store = new();

    protected override IEventStore Connect() => store;
}
