using System.Net.ServerSentEvents;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

/// <summary>The servers run on the desk's clock, which these tests set.</summary>
public sealed class IntradayTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_server_publishes_on_its_clock_and_streams_each_level_through_the_close()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");
        await using var stream = await Follow(clerk, "");

        Set(desk, "08:59:59");
        (await Send(clerk, "08:59:58,A,102", "09:00:00.001,A,104")).Is(200);
        Set(desk, "09:00:00");
        Assert.Equal("09:00:00+02:00 TWO 1010.00 opening", await Next(stream));

        (await clerk.Post("intraday/decisions", """{"control":"indicative","reason":"The feed stutters"}""")).Is(200);
        Set(desk, "09:00:17");
        Assert.Equal("09:00:15+02:00 TWO 1020.00 indicative", await Next(stream));

        Set(desk, "18:00:00");
        desk.Close(Tuesday, "A=106");
        Assert.Equal("17:30:00+02:00 TWO 1030.00 closing", await Next(stream));
        Assert.Equal(3, (await clerk.Get("intraday/levels")).Is(200).Table("levels").Count);
        Assert.Equal("1020", (await clerk.Get("indices/TWO/explanation?time=09:00:20")).Is(200).Field("level"));
        desk.Run("verify");
    }

    [Fact]
    public async Task After_a_restart_the_prices_stand_and_a_reader_resumes_where_it_was()
    {
        using var desk = Launched();
        string key;
        await using (var first = await Site.On(desk))
        {
            var clerk = first.As("operator");
            key = clerk.Bearer!;
            Set(desk, "09:00:00");
            (await Send(clerk, "09:00:00,A,102")).Is(200);
            Poll(first);
        }
        var seen = Assert.Single(desk.Table("live levels"))["event"];

        Set(desk, "10:00:03");
        await using var second = await Site.On(desk);
        Poll(second);

        await using var stream = await Follow(
            (second.Stranger with { Bearer = key }).With("Last-Event-ID", seen),
            "?whole_day=true"
        );
        Assert.Equal("10:00:00+02:00 TWO 1010.00 live", await Next(stream));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Two_nodes_publish_each_tick_once_from_the_one_that_has_the_trades(bool feedsBoth)
    {
        using var desk = Launched();
        await using Site one = await Site.On(desk),
            other = await Site.On(desk);
        var clerk = one.As("operator");
        Client[] feeds = feedsBoth ? [clerk, other.Stranger with { Bearer = clerk.Bearer }] : [clerk];

        for (var tick = 0; tick < 20; tick++)
        {
            var time = new LocalTime(9, 0).PlusSeconds(15 * tick);
            Set(desk, time.PlusSeconds(-1).Iso());
            foreach (var feed in feeds)
                (await Send(feed, $"{time.Iso()},A,{(100 + 2 * tick).Plain()}")).Is(200);
            Set(desk, time.Iso());
            await Task.WhenAll(Task.Run(() => Poll(other), Cancellation), Task.Run(() => Poll(one), Cancellation));
        }

        Assert.Equal(
            Enumerable.Range(0, 20).Select(tick => 1000m + 10 * tick),
            desk.Table("live levels").Select(row => row.Number("level"))
        );
        desk.Run("verify");
    }

    [Fact]
    public async Task A_ledger_without_ticks_gets_none_and_a_bad_batch_is_refused_whole()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");
        var before = desk.Position;
        Assert.Contains(
            "No index trades on 2030-01-01",
            (await Send(clerk, "09:00:00,A,102")).Is(422).Text,
            StringComparison.Ordinal
        );
        Set(desk, "09:00:05");

        Assert.Equal("price", (await Send(clerk, "09:00:00,A,102", "09:00:00,B,0")).Is(422).Faulted);
        Assert.Equal("instrument", (await Send(clerk, "09:00:00,A,102", "09:00:00,Z,1")).Is(422).Faulted);
        Assert.Equal("time", (await Send(clerk, "09:00:00,A,102", "11:00:00,B,1")).Is(422).Faulted);
        (await clerk.Post("intraday/trades")).Is(415);
        Poll(site);
        Assert.Equal(before, desk.Position);

        Set(desk, "09:00:05");
        var taken = await clerk.Send("POST", "intraday/trades?skip_unknown=true", Csv("09:00:00,B,104", "09:00:00,Z,1"));
        Poll(site);
        Assert.Equal("1", taken.Is(200).Field("unknown"));
        Assert.Equal("1020.00", Assert.Single(desk.Table("live levels"))["level"]);
    }

    [Fact]
    public async Task A_stream_ends_with_its_readers_grant()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        await using var stream = await Follow(site.As("auditor"), "?indices=TWO");

        desk.Run("access revoke auditor --reason Left");

        Assert.False(await stream.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1), Cancellation));
    }

    private static void Set(Desk desk, string time) =>
        desk.Clock.Reset(new LocalDate(2024, 5, 7).At(Dates.TimeOfDay(time)!.Value).WithOffset(Offset.FromHours(2)).ToInstant());

    /// <summary>What the server's own thread does four times a second.</summary>
    private static void Poll(Site site) => site.App.Services.GetRequiredService<LivePublishing>().Desk.Poll();

    private static StringContent Csv(params string[] trades) =>
        new($"time,instrument,price\n{string.Join('\n', trades)}", encoding: null, "text/csv");

    private static Task<Answer> Send(Client feed, params string[] trades) => feed.Send("POST", "intraday/trades", Csv(trades));

    private static async Task<IAsyncEnumerator<SseItem<string>>> Follow(Client reader, string query)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{reader.Server}/api/v1/intraday/stream{query}");
        foreach (var (name, value) in reader.With("Authorization", $"Bearer {reader.Bearer}").Headers)
            request.Headers.Add(name, value);
        var response = await reader.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
        return SseParser
            .Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(Cancellation))
            .EnumerateAsync(Cancellation)
            .GetAsyncEnumerator(Cancellation);
    }

    private static async Task<string> Next(IAsyncEnumerator<SseItem<string>> stream)
    {
        Assert.True(await stream.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1), Cancellation));
        return Assert.Single(Desk.Rows(JsonElement.Parse(stream.Current.Data))).Cells("time", "index", "level", "status")[11..];
    }
}
