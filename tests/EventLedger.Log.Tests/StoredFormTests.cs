using System.Reflection;
using System.Text.Json;
using CsCheck;

namespace EventLedger.Log.Tests;

public sealed class StoredFormTests
{
    public static TheoryData<string> Names => [.. Pins.All.Select(pin => pin.Name).Distinct()];

    public static TheoryData<string, int> Versions => [.. Pins.All.Select(pin => (pin.Name, pin.Version))];

    [Theory]
    [MemberData(nameof(Versions))]
    public void An_event_is_written_and_read_as_pinned(string name, int version)
    {
        var pin = Pins.All.Single(pin => pin.Name == name && pin.Version == version);
        var pinned = Holding(Forged(name, pin.Json, version, subject: pin.Event.Subject(), day: pin.Event.Day()));
        var written = new MemoryEventStore();

        written.Commit(pin.Event);

        Assert.Equal(pinned.Lines(), written.Lines());
        Assert.Equal(pin.Event, EventLog.Open(pinned).Read(1));
        Assert.Null(pinned.Audit());
        Assert.Equal(pin.Json, EventCatalog.Standard.Wrap(pin.Event, source: null, reason: null).Content);
        Assert.Equal(pin.Event, EventCatalog.Standard.Unwrap(new(name, version, pin.Json), 1));
    }

    [Fact]
    public void Every_event_of_the_domain_has_a_catalog_entry_and_a_pin()
    {
        var types = typeof(ILedgerEvent)
            .Assembly.GetExportedTypes()
            .Where(type => !type.IsAbstract && !type.IsGenericType)
            .ToList();
        var facts = types.Where(type => type.IsAssignableTo(typeof(IFact)) && type != typeof(ClosingPrice));
        var events = types
            .Where(type => type.IsAssignableTo(typeof(ILedgerEvent)))
            .Concat(facts.Select(fact => typeof(Recorded<>).MakeGenericType(fact)))
            .ToList();

        Assert.Empty(events.Except(EventCatalog.Standard.Types.Select(type => type.Class)));
        Assert.Empty(events.Except(Pins.All.Select(pin => pin.Event.GetType())));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_pins_of_a_type_give_every_member_and_a_member_that_may_be_left_out_has_a_default(string name)
    {
        var pins = Pins.All.Where(pin => pin.Name == name).ToList();
        var json = string.Concat(pins.Select(pin => pin.Json));

        Assert.All(Members(pins[0].Event.GetType()), member =>
        {
            Assert.Contains($"\"{JsonNamingPolicy.CamelCase.ConvertName(member.Name!)}\":", json, StringComparison.Ordinal);
            Assert.True(
                member.HasDefaultValue || new NullabilityInfoContext().Create(member).ReadState != NullabilityState.Nullable
            );
        });
    }

    [Fact]
    public void No_word_that_a_ledger_may_hold_is_respelled()
    {
        Known<ActionType>("suspension resumption removal takeover dividend scrip-dividend special-dividend other-rights");
        Known<ActionType>("spin-off rights tender bonus split dividend-correction");
        Known<FactKind>("instrument close rate shares free-float shareholdings tax holiday action index launch composition");
        Known<FactKind>("rule-book eligibility reassessment override cessation pre-opening-close");
        Known<InstrumentKind>("ordinary fund spac cash-shell holding convertible warrant right");
        Known<Segment>("prime-standard general-standard recovery-box penalty-bench");
        Known<HolderKind>("investor fund pension-fund employees management treasury");
        Known<ComplaintOutcome>("upheld partly-upheld dismissed");
        Known<Basis>("before after");
        Known<RateSeries>("closing reference");
        Known<Eligibility>("kept excluded cleared");
        Known<LateChoice>("restate next-day");
        Known<Treatments>("europe bel all-share");
        Known<Weighting>("free-float full price");
        Known<IndexKind>("basket all-share dividend");

        static void Known<T>(string words)
            where T : struct, Enum => Assert.Empty(words.Split(' ').Except(Words.All<T>()));
    }

    [Fact]
    public void A_command_is_chained_and_its_last_line_is_sealed()
    {
        var store = new MemoryEventStore();
        var log = EventLog.Open(store);
        log.Stage(Note("a.csv"), "a.csv", "Said \"no\",\"data\":{\nin Zürich");
        log.Stage(Closes());

        log.TryCommit(new("operator-1", "import", "approver-1", "k1"), Noon.PlusNanoseconds(123_456_789));

        const string Sender = """
            "version":1,"recordedAt":"2024-03-15T12:00:00.1234567Z","actor":"operator-1","approver":"approver-1"
            """;
        var register = Sha256("file-received\t\ta.csv\n");
        var first = $$$"""
            {"position":1,"type":"file-received",{{{Sender}}},"source":"a.csv","reason":"Said \"no\",\"data\":{\nin Zürich",
            "command":"import","commandStart":1,"key":"k1","register":"{{{register}}}","data":{"name":"a.csv","sha256":"00ff","bytes":12}}
            """.ReplaceLineEndings("");
        var second = $$"""
            {"position":2,"type":"closes-recorded",{{Sender}},"command":"import","commandStart":1,"key":"k1",
            "previous":"{{Sha256('\0' + first)}}","register":"{{Sha256(register + "closes-recorded\t2024-03-15\t\n")}}",
            "data":{"date":"2024-03-15","instruments":["A","B"],"closes":[100.50,7]}
            """.ReplaceLineEndings("");
        Assert.Equal([first, $$"""{{second}},"seal":"{{Sha256(second)}}"}"""], store.Lines());
        Assert.Equal(
            new(
                1,
                "file-received",
                1,
                Noon.PlusTicks(1_234_567),
                "operator-1",
                "approver-1",
                "a.csv",
                "Said \"no\",\"data\":{\nin Zürich",
                "import",
                1,
                "k1",
                Previous: null,
                register,
                Sealed: false
            ),
            EventLog.Open(store).Envelope(1)
        );
        Assert.Equal(Note("a.csv"), EventLog.Open(store).Read(1));
    }

    [Fact]
    public void Any_decimal_and_any_instrument_come_back_as_they_were_written()
    {
        var word = Gen.OneOf(Gen.Int, Gen.Const(0), Gen.Const(0), Gen.Int[0, 999]);
        var number = Gen.Select(word, word, word, Gen.Bool, Gen.Byte[0, 28], (a, b, c, minus, places) =>
            new decimal(a, b, c, minus, places)
        );
        var instrument = Gen.String[Gen.Char["AB\"\\é,]\n€"], 0, 3];
        Gen.Select(instrument, number, number.Nullable())
            .Array[0, 20]
            .Sample(
                rows =>
                {
                    var closes = new ClosesRecorded(
                        Day,
                        [.. rows.Select(r => r.Item1)],
                        [.. rows.Select(r => r.Item2)],
                        [.. rows.Select(r => r.Item3)]
                    );
                    var lines = new Recorded<Composition>([
                        new("TOP", Day, [.. rows.Select(r => new Constituent(r.Item1, r.Item2))]),
                    ]);
                    var store = new MemoryEventStore();
                    store.Commit(closes, lines);

                    var log = EventLog.Open(store);
                    Assert.Equal([closes, lines], [log.Read(1), log.Read(2)]);
                    Assert.Equal(rows.Select(r => r.Item2.Plain()), ((ClosesRecorded)log.Read(1)).Closes.Select(c => c?.Plain()));
                },
                seed: "0000000000aa",
                iter: 500
            );
    }

    [Theory]
    [InlineData("file-received", """{"name":"a","sha256":"b","bytes":1,"extra":1}""")]
    [InlineData("file-received", """{"name":"a","sha256":"b"}""")]
    [InlineData("file-received", """{"name":null,"sha256":"b","bytes":1}""")]
    [InlineData("file-received", """{"name":"a","name":"c","sha256":"b","bytes":1}""")]
    [InlineData("file-received", """{"name":"a","sha256":"b","bytes":1},"data":{}""")]
    [InlineData("fact-withdrawn", """{"fact":{}}""")]
    [InlineData("fact-withdrawn", """{"fact":{"kind":"Close","subject":"A"}}""")]
    [InlineData("holidays-recorded", """{"facts":[]}""")]
    [InlineData("holidays-recorded", """{"facts":[null]}""")]
    [InlineData("holidays-recorded", """{"facts":[{"calendar":"x","date":"2024-02-30"}]}""")]
    [InlineData("holidays-recorded", """{"facts":[{"calendar":"x","date":"2024-02-01","open":true}]}""")]
    [InlineData("tax-rates-recorded", """{"facts":[{"date":"2024-03-15","country":"NL","withholding":1e-1}]}""")]
    [InlineData(
        "tax-rates-recorded",
        """{"facts":[{"date":"2024-03-15","country":"NL","withholding":0.12345678901234567890123456789}]}"""
    )]
    [InlineData("actions-recorded", """{"facts":[{"id":"x","type":"merger","instrument":"A","exDate":"2024-03-15"}]}""")]
    [InlineData("actions-recorded", """{"facts":[{"id":"x","type":"split","instrument":"A","exDate":"2024-03-15","ratio":2}]}""")]
    [InlineData(
        "levels-published",
        """{"family":"F","date":"2024-03-15","calculation":1,"ruleBooks":[],"levels":[],"late":true}"""
    )]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[1],"opens":[1]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A","B"],"closes":[1]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[1,2]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[1],"volumes":[]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[01]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[1.]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[-1.2.3]}""")]
    [InlineData("closes-recorded", """{"date":"2024-03-15","instruments":["A"],"closes":[79228162514264337593543950336]}""")]
    public void Data_that_is_not_understood_in_full_is_refused(string type, string data)
    {
        var log = EventLog.Open(Holding(Forged(type, data)));

        Assert.Equal(1, Assert.Throws<UnreadableEventException>(() => log.Read(1)).Position);
    }

    [Theory]
    [InlineData("weather-recorded", 1)]
    [InlineData("closes-recorded", 2)]
    [InlineData("closes-recorded", 0)]
    public void An_unknown_type_or_version_stops_the_reader(string type, int version)
    {
        var store = Holding(Forged(type, "{}", version));

        var fault = Assert.Throws<UnreadableEventException>(() => EventLog.Open(store));

        Assert.Contains($"version {version.Plain()} of '{type}'", fault.Message, StringComparison.Ordinal);
        Assert.Equal(new(1, fault.Message), store.Audit());
    }

    private static IEnumerable<ParameterInfo> Members(Type type)
    {
        if (type.IsGenericType && type.GetGenericTypeDefinition() != typeof(Recorded<>))
            return Members(type.GenericTypeArguments[0]);
        var own =
            type.Assembly == typeof(IFact).Assembly ? type.GetConstructors().SelectMany(c => c.GetParameters()).ToList() : [];
        return own.Concat(own.SelectMany(member => Members(member.ParameterType)));
    }
}
