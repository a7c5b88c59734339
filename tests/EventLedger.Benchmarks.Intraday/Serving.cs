using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;
using EventLedger.Web;

namespace EventLedger.Benchmarks;

/// <summary>A server on the real clock, set back to the ledger's next morning, with a feed and a reader over HTTP in this process.</summary>
internal static class Serving
{
    private const int BatchesPerSecond = 20;
    private const int SecondsBeforeNine = 20;

    public static async Task Measure(string ledger, int ticks, int tradesPerSecond)
    {
        using var bench = new Bench(ledger);
        await bench.Send(new GrantAccess("feed", [Role.Operator], []));
        var keys = (await bench.Send(new IssueApiKey("feed"))).Table("keys");
        var key = (string)keys.Rows[0][keys.Columns.ToList().FindIndex(column => column.Name == "key")]!;
        var clock = new SetBack(Amsterdam.InstantOf(bench.Day.At(new(9, 0)).PlusSeconds(-SecondsBeforeNine)));
        await using var app = LedgerServer.Build(new(() => bench.Connect(clock), clock) { Urls = ["http://127.0.0.1:0"] });
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"{app.Urls.Single()}/api/v1/intraday/"),
        };
        http.DefaultRequestHeaders.Authorization = new("Bearer", key);

        var reading = Read(http, clock, ticks);
        var (watch, batches) = (Stopwatch.StartNew(), 0L);
        for (; !reading.IsCompleted; batches++)
        {
            // A feed that has fallen behind sends without a pause until it has caught up.
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, (double)batches / BatchesPerSecond - watch.Elapsed.TotalSeconds)));
            using var batch = new StringContent(
                bench.Trades(Amsterdam.At(clock.GetCurrentInstant()), tradesPerSecond / BatchesPerSecond, 1.0 / BatchesPerSecond),
                encoding: null,
                "text/csv"
            );
            using var answer = await http.PostAsync("trades", batch);
            if (!answer.IsSuccessStatusCode)
                throw new InvalidOperationException(await answer.Content.ReadAsStringAsync());
        }
        var (delays, indices) = await reading;
        Bench.Say(
            $"Taken in: {batches * (tradesPerSecond / BatchesPerSecond) / watch.Elapsed.TotalSeconds:N0} trades a second in {bench.Instruments:N0} instruments, for {watch.Elapsed.TotalSeconds:N0} s"
        );
        Bench.Say(
            $"From the tick to {indices} indices at the reader, in ms: median {delays.Order().ElementAt(ticks / 2):N0}, worst {delays.Max():N0}; in order {string.Join(' ', delays.Select(delay => ((int)delay).Plain()))}"
        );
        await app.StopAsync();
    }

    private static async Task<(List<double> Delays, int Indices)> Read(HttpClient http, SetBack clock, int ticks)
    {
        var (delays, indices) = (new List<double>(), 0);
        await using var stream = await http.GetStreamAsync("stream");
        await foreach (var tick in SseParser.Create(stream).EnumerateAsync())
        {
            var (now, levels) = (clock.GetCurrentInstant(), JsonElement.Parse(tick.Data));
            delays.Add((now - Instant.FromDateTimeOffset(levels[0].GetProperty("time").GetDateTimeOffset())).TotalMilliseconds);
            indices = levels.GetArrayLength();
            if (delays.Count == ticks)
                break;
        }
        return (delays, indices);
    }

    private sealed class SetBack(Instant start) : IClock
    {
        private readonly Stopwatch running = Stopwatch.StartNew();

        public Instant GetCurrentInstant() => start + Duration.FromTimeSpan(running.Elapsed);
    }
}
