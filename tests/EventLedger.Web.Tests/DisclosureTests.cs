using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Log;
using EventLedger.Log.Sqlite;
using EventLedger.Tests.Evidence;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

/// <summary>
/// A ledger has every type of event, and each event has a marker as its reason. The reader's index is OWN, which follows the BEL rule
/// book. The families AEX and AAX, the other books, and who may get in are not its business.
/// </summary>
public sealed partial class DisclosureTests : IDisposable
{
    private const string Day = "2024-04-04";

    private const string RuleChange = """
        rule_book = "aex"
        version = "unannounced"
        effective = 2025-01-06
        reason = "test"
        [parameters]
        AEX.cap = "14%"
        """;

    /// <summary>From that change, the complaint about the AEX, its letter, and a grant.</summary>
    private static readonly string[] Secrets =
    [
        "unannounced",
        "A fund",
        "too low",
        "letter.txt",
        "clerk",
        "cf2a735c6c31",
        "\tAEX\n",
        "\tAAX\n",
    ];

    private readonly Desk desk = Marked();
    private readonly List<JsonElement> events;

    public DisclosureTests()
    {
        desk.Run($"export --out '{desk.PathOf("log.jsonl")}'");
        events = [.. File.ReadLines(desk.PathOf("log.jsonl")).Select(line => JsonElement.Parse(line))];
    }

    private IEnumerable<long> Moments =>
        events.Where(e => e.TryGetProperty("seal", out _)).Select(e => e.GetProperty("position").GetInt64());

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task A_regulator_finds_no_marker_of_anothers_business_in_any_answer_at_any_position()
    {
        await using var site = await Site.On(desk, options => options with { Rate = 10_000 });
        var regulator = site.As("supervisor", "regulator --indices OWN");
        var user = await site
            .App.Services.GetRequiredService<Doorkeeper>()
            .AdmitKey(regulator.Bearer!, "test", TestContext.Current.CancellationToken);
        string[] paths =
        [
            .. Routes
                .All.Where(route => route.Method == "GET" && Permissions.RolesFor(route.Request).Contains(Role.Regulator))
                .Select(route => route.Path[1..].Replace("{code}", "OWN", StringComparison.Ordinal) + "?"),
            $"intraday/levels?date={Day}&",
            "checkpoint?register=true&",
            "rules?book=AEX&",
            "rules?book=europe&",
            "indices/OWN/pack?intraday=true&",
        ];
        Query[] ofPages = [new ShowOverview([]), new ShowClose("OWN"), new ListMarks("OWN"), new ShowMoment()];
        var (seen, packs) = (new HashSet<long>(), 0);

        foreach (var position in Moments)
        {
            foreach (var path in paths)
            {
                var answer = await regulator.Get($"{path}known_at={position.Plain()}");
                Assert.True(answer.Status < 500, $"{path} at {position.Plain()}: {answer.Text}");
                packs += answer.Status == 200 && path.Contains("pack", StringComparison.Ordinal) ? 1 : 0;
                seen.UnionWith(Search(TextOf(answer), $"{path} at {position.Plain()}"));
            }
            foreach (var query in ofPages)
            {
                var reply = await site
                    .App.Services.GetRequiredService<Gateway>()
                    .Send(user!, query with { KnownAt = position.Plain() }, cancellation: TestContext.Current.CancellationToken);
                using var text = new MemoryStream();
                ReportWriter.Write(reply.Outcome.Refusal is null ? reply.Outcome.Value : new(), ReportFormat.Json, text);
                seen.UnionWith(Search(Encoding.UTF8.GetString(text.ToArray()), $"{query.GetType().Name} at {position.Plain()}"));
            }
        }

        Assert.True(packs > 50, $"Only {packs.Plain()} packs were made.");
        // Its own definition, its rule book, a dividend and the decision on its intraday levels.
        Assert.Superset(new HashSet<long> { 6, 12, 69, 287 }, seen);
    }

    [Theory]
    [InlineData("operator")]
    [InlineData("approver")]
    [InlineData("auditor")]
    [InlineData("administrator")]
    public async Task Staff_can_read_every_marker_in_the_log_and_their_packs_are_as_discreet(string role)
    {
        await using var site = await Site.On(desk);
        var person = site.As(role);

        Assert.Equal(events.Count, Markers((await person.Get("export")).Is(200).Text).Count());
        Assert.NotEmpty(Search(TextOf((await person.Get("indices/OWN/pack")).Is(200)), "the pack"));
    }

    [Fact]
    public void Every_type_of_event_is_marked_and_the_pack_is_tied_to_a_checkpoint_that_ends_with_a_secret()
    {
        var kept = desk.Write("kept.txt", desk.Run("checkpoint --register --known-at 277").Output);

        var pack = PackFile.Make(desk, $"OWN --intraday --checkpoint '{kept}'").Verified("--checkpoint", kept);

        Assert.Empty(EventCatalog.Standard.Names.Except(events.Select(e => e.GetProperty("type").GetString())));
        Assert.NotEmpty(Search(string.Concat(pack.Names.Select(name => pack[name])), "the pack"));
    }

    private static Desk Marked()
    {
        using var released = new Desk();
        ZipFile.ExtractToDirectory(Pinned.PathOf("format-1/ledger.zip"), released.Folder);
        void Approved(string command) =>
            released.Run($"approve {released.Json($"{command} --reason test").GetProperty("pending")} --actor approver");
        released.Run("close AEX --through 2024-04-05 --accept-doubts --reason test", expect: 2);
        released.Run($"approve {released.Position.Plain()} --actor approver");
        released.Run("close AEX --through 2024-04-05");
        Approved("retract AEX --from 2024-04-05");
        Approved($"import '{released.Write("rules.toml", RuleChange)}'");
        Approved($"cease AAX --after {Day}");
        released.Run($"retract AEX --from {Day} --reason test");
        using (var store = new SqliteEventStore(released.Ledger))
        {
            var (log, day) = (EventLog.Open(store), new LocalDate(2024, 4, 5));
            log.Stage(new Recorded<PreOpeningClose>([new("AEX", day, [new("A", 100)], [])]));
            log.Stage(new DoubtsAccepted("AEX", day.PlusDays(-1), [new("pence", "A", "It moves")]));
            Assert.True(log.TryCommit(new("operator", "close"), released.Clock.GetCurrentInstant()));
        }
        return Forgery.Rewrite(released, data => data, reason: position => $"marker-{position.Plain()}-");
    }

    private static string TextOf(Answer answer)
    {
        if (answer.Headers.GetValueOrDefault("Content-Type") != "application/zip")
            return answer.Text;
        using var zip = new ZipArchive(new MemoryStream(answer.Bytes));
        return string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
    }

    private static IEnumerable<long> Markers(string text) =>
        Marker().Matches(text).Select(match => long.Parse(match.Groups["at"].Value, CultureInfo.InvariantCulture)).Distinct();

    [GeneratedRegex("marker-(?<at>[0-9]+)-", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex Marker();

    [GeneratedRegex("AEX|AAX|\"book\":\"(?!bel)", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex NamesAnother();

    /// <returns>The positions whose markers it holds.</returns>
    private List<long> Search(string text, string where)
    {
        var found = Markers(text).ToList();
        Assert.True(!found.Exists(IsAnothers), $"{where} shows events {string.Join(' ', found.Where(IsAnothers))}.");
        Assert.All(Secrets, secret => Assert.False(text.Contains(secret, StringComparison.Ordinal), $"{where} shows {secret}"));
        return found;
    }

    /// <summary>By what the event itself says.</summary>
    private bool IsAnothers(long position)
    {
        var (type, data) = (
            events[(int)position - 1].GetProperty("type").GetString()!,
            events[(int)position - 1].GetProperty("data")
        );
        return type.Split('-')[0] is "access" or "api" or "request"
            || (data.TryGetProperty("change", out var change) && IsAnothers(change.GetInt64()))
            || (NamesAnother().IsMatch(data.GetRawText()) && !data.GetRawText().Contains("\"OWN\"", StringComparison.Ordinal));
    }
}
