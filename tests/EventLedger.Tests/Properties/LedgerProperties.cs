using System.Globalization;
using CsCheck;
using EventLedger.Log.Sqlite;

namespace EventLedger.Tests.Properties;

/// <summary>Each holds for any story. A failure names its seed, and EVENTLEDGER_SEEDS=100 tries more of them.</summary>
public sealed class LedgerProperties
{
    private const string Figures = "levels --precise --format csv";

    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("EVENTLEDGER_SEEDS") ?? "3", CultureInfo.InvariantCulture)
            ),
        ];

    private static Desk ClosedAtOnce(Story story)
    {
        var desk = new Desk();
        desk.Import([
            .. Story.Setting(),
            Story.ActionsFile(story.Actions),
            Story.PricesFile(story.Closes.SelectMany(day => day)),
        ]);
        desk.Run("close");
        return desk;
    }

    private static List<string> Queries(int seed)
    {
        var day = Story.Days[new Random(seed).Next(Story.Days.Count / 2)];
        string[] queries =
        [
            Figures,
            $"levels --from {day} --precise",
            "divisors PAX --all",
            "history B",
            "dividends CACDI",
            $"explain EUROPE --date {day}",
            "composition PX1",
            "prices A",
            "action list --instrument A",
        ];
        return [.. queries.SelectMany(query => new[] { $"{query} --view official", $"{query} --view corrected" })];
    }

    /// <summary>A command may be refused, as one that would count an action twice is. None may fail.</summary>
    private static void Attempt(Desk desk, string command)
    {
        var ran = desk.Try(command);
        Assert.True(ran.Status is 0 or 2, $"{command}\n{ran.Error}");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_adjustment_never_moves_the_level(int seed)
    {
        // No member ever has a second close, so each stands at its adjusted price, and only the dollar could move a level.
        var story = new Story(seed);
        using var desk = new Desk();
        desk.Import([
            .. Story.Setting().Where(file => file.Name != "rates.csv"),
            Story.Table("rates", "date,currency,per_eur", ["2024-01-02,USD,1.1"]),
            ("instruments-z.csv", "instrument,name,currency,market,country,kind\nZ,A warrant,EUR,XPAR,FR,warrant"),
            Story.ActionsFile(
                story.Actions.Where(row =>
                    !row.Contains("takeover", StringComparison.Ordinal) && !row.Contains("tender", StringComparison.Ordinal)
                )
            ),
            Story.PricesFile([.. story.Closes[0], .. Story.Days.Select(day => $"{day},Z,1")]),
        ]);
        desk.Run("close");

        var levels = desk.Table("levels --precise").Where(row => row["index"] != "CACDI").ToList();
        Assert.True(levels.DistinctBy(row => row["divisor"]).Count() > 10);
        Assert.All(levels, row => Assert.InRange(row.Number("level"), 1000 - 1e-11m, 1000 + 1e-11m));
    }

    [Fact]
    public void Any_rights_issue_keeps_the_level_when_the_share_opens_at_its_ex_rights_price()
    {
        var terms = Gen.Select(Gen.Enum<Treatments>(), Gen.Int[1, 20_000], Gen.Int[1, 500], Gen.Int[1, 99_999]);
        var random = new PCG(1, 1);
        for (var turn = 0; turn < 25; turn++)
        {
            var (treatments, offered, held, price) = terms.Generate(random, min: null, out _);
            var exRights = Math.Round((100m * held + price / 1000m * offered) / (held + offered), 12);
            using var desk = TwoShares.Launched(treatments.Word());
            desk.Run(
                $"action rights A --ex-date {TwoShares.Tuesday} --new {offered.Plain()} --held {held.Plain()} --price {(price / 1000m).Plain()}"
            );
            desk.Run($"enter close --instrument A --date {TwoShares.Tuesday} --close {exRights.Plain()}");
            desk.Run("close");
            Assert.Equal("1000.00 1000.00 1000.00", desk.Levels(TwoShares.Tuesday));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_order_of_entry_does_not_matter(int seed)
    {
        var story = new Story(seed);
        using Desk atOnce = ClosedAtOnce(story),
            shuffled = new();
        (string, string)[] entries =
        [
            .. story.Actions.Select(row => Story.ActionsFile([row])),
            .. story.Closes.SelectMany(day => day).GroupBy(row => row.Split(',')[1]).Select(Story.PricesFile),
        ];
        new Random(seed).Shuffle(entries);
        shuffled.Import(Story.Setting());
        Array.ForEach(entries, entry => shuffled.Import(entry));
        shuffled.Run("close");

        Assert.Equal(atOnce.Run(Figures).Output, shuffled.Run(Figures).Output);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Closing_at_once_equals_closing_day_by_day(int seed)
    {
        var story = new Story(seed);
        using Desk atOnce = ClosedAtOnce(story),
            daily = new();
        daily.Import(Story.Setting());
        foreach (var (day, closes) in Story.Days.Zip(story.Closes))
        {
            daily.Import(
                Story.PricesFile(closes),
                Story.ActionsFile(story.Actions.Where(row => row.Contains(day, StringComparison.Ordinal)))
            );
            daily.Run("close");
        }

        Assert.Equal(atOnce.Run(Figures).Output, daily.Run(Figures).Output);
        daily.Run("verify");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_repeated_command_adds_nothing(int seed)
    {
        using var desk = new Desk();
        using var store = new SqliteEventStore(desk.Ledger);
        foreach (var command in new Story(seed).Commands(desk))
        {
            Attempt(desk, command);
            var head = store.Head();
            Attempt(desk, command);
            Assert.True(head == store.Head(), command);
        }
        Assert.True(store.Head().Position > 300);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_later_event_changes_an_answer_as_known_earlier(int seed)
    {
        using var desk = new Desk();
        var (queries, answers) = (Queries(seed), new List<(string Query, Ran Answer)>());
        foreach (var (step, command) in new Story(seed).Commands(desk).Index())
        {
            Attempt(desk, command);
            var position = desk.Position.Plain();
            answers.AddRange(
                queries
                    .Where((_, at) => (at + step) % 5 == 0)
                    .Select(query => ($"{query} --known-at {position}", desk.Try(query)))
            );
        }

        Assert.NotEmpty(desk.Table("log --type levels-restated"));
        Assert.All(answers, one =>
            Assert.Equal(
                (one.Answer.Status, one.Answer.Output),
                desk.Try(one.Query) is var now ? (now.Status, now.Output) : default
            )
        );
        desk.Run("verify");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Answers_are_the_same_with_and_without_snapshots(int seed)
    {
        using var desk = new Desk();
        using var store = new SqliteEventStore(desk.Ledger);
        var positions = new List<long>();
        foreach (var command in new Story(seed).Commands(desk))
        {
            Attempt(desk, command);
            positions.Add(store.Head().Position);
        }
        var late = Story
            .Days.TakeLast(30)
            .Where((_, at) => at % 6 == 0)
            .SelectMany(day =>
                new[]
                {
                    $"explain PAX --date {day}",
                    $"explain CACDI --date {day} --view corrected",
                    $"levels --from {day} --view corrected --precise",
                }
            );
        var queries = Queries(seed)
            .Concat(late)
            .SelectMany(query => new[] { query, $"{query} --known-at {positions[^8].Plain()}" })
            .ToList();
        Assert.True(store.Snapshots.List().Count >= 12);
        var cached = queries.ConvertAll(query => desk.Try(query));

        store.Snapshots.Clear();
        Assert.Equal(cached, queries.ConvertAll(query => desk.Try(query)));
        desk.Run("rebuild");
        Assert.Equal(cached, queries.ConvertAll(query => desk.Try(query)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void After_a_full_restatement_the_levels_are_those_of_a_ledger_that_knew_it_all_along(int seed)
    {
        var story = new Story(seed);
        using Desk informed = ClosedAtOnce(story),
            late = new();
        late.Import([
            .. Story.Setting(),
            Story.PricesFile(
                story
                    .Closes.SelectMany(day => day)
                    .Where((_, at) => at < 7 || at % 9 != 0)
                    .Concat(story.Closes.Select(day => day[0]))
            ),
        ]);
        late.Run("close");
        late.Run(
            $"import {late.Delivery(Story.ActionsFile(story.Actions), Story.PricesFile(story.Closes.SelectMany(day => day)))} --correct --reason Late"
        );

        Assert.Equal(informed.Run(Figures).Output, late.Run($"{Figures} --view corrected").Output);
        late.Run($"restate --from {Story.Days[0]} --reason Late");
        Assert.Equal(informed.Run(Figures).Output, late.Run(Figures).Output);
    }

    [Fact]
    public void The_log_and_the_answers_are_the_same_in_another_culture()
    {
        static string Outcome()
        {
            using var desk = ClosedAtOnce(new(1));
            return string.Concat(Queries(1).Append("log --type levels").Select(query => desk.Run(query).Output));
        }
        var (usual, odd) = (Outcome(), (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (
            ",",
            ".",
            "~"
        );
        (odd.DateTimeFormat.DateSeparator, odd.DateTimeFormat.TimeSeparator) = ("_", "h");
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(usual, Outcome());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
