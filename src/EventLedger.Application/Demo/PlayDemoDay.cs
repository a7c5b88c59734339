using System.Globalization;
using System.Text;

namespace EventLedger.Application;

/// <summary>Plays made-up trades for the day after the demo's last close. They end at that day's closes, if it has any.</summary>
/// <param name="Speed">So many seconds of trading take one second.</param>
public sealed record PlayDemoDay(long Speed, Action<IReadOnlyList<LiveLevel>> Published) : ILedgerRequest;

internal sealed class PlayDemoDayHandler(Connection connection, ISender sender) : IRequestHandler<PlayDemoDay, Outcome<Report>>
{
    private const int Steps = 2040;
    private const int SecondsPerStep = 15;
    private const int TradesPerStep = 100;

    public async Task<Outcome<Report>> Handle(PlayDemoDay request, CancellationToken cancellationToken)
    {
        if (connection.Store.Head().Position == 0 || connection.Read().Log.Envelope(1).Reason != BuildDemoHandler.Mark)
            return new Problem(
                $"The ledger at {connection.Name} is not the demo's, so made-up trades do not belong in it",
                "Run 'demo' first"
            );
        var facts = connection.Read().Facts;
        var trades = DayOpener.NextDay(facts) is { } day ? MakeUp(facts, day) : "";
        return await sender.Send(
            new PlayTrades([new("made-up trades", () => new StringReader(trades), CanReread: false)], request.Published)
            {
                Speed = request.Speed,
                ApproveReviews = true,
            },
            cancellationToken
        );
    }

    /// <summary>A random walk that is pulled towards a price, and reaches it at the last step. These are inputs, so floating point will do.</summary>
    private static double Walk(double from, double to, int step, double noise) => from + (to - from) / (Steps - step) + noise;

    private static string MakeUp(Facts facts, LocalDate day)
    {
        var (random, text) = (new Random(day.DayOfYear), new StringBuilder("time,instrument,price\n"));
        double Noise() => random.NextDouble() - random.NextDouble();
        var shares = (
            from listing in facts.Listings.All
            let last = facts.Closes.Recent(listing, day, days: 5)
            let close = facts.Closes.On(day)?.Of(listing)?.Fact.Close
            let acts = listing.Actions.Any(action => action.ExDate == day)
            where last is not null && (close is not null || !acts)
            select (listing.Id, Price: (double)(acts ? close!.Value : last.Close), Close: (double)(close ?? last.Close))
        ).ToArray();
        var mood = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            var time = day.At(new LocalTime(9, 0))
                .PlusSeconds(step * SecondsPerStep + 1)
                .ToString("uuuu'-'MM'-'dd'T'HH':'mm':'ss", CultureInfo.InvariantCulture);
            mood = Walk(mood, 0, step, 0.0004 * Noise());
            foreach (ref var share in shares.AsSpan())
            {
                share.Price = Walk(share.Price, share.Close, step, 0.0005 * share.Price * Noise());
                if (random.Next(Math.Max(shares.Length, 2 * TradesPerStep)) < TradesPerStep)
                    text.Append(
                        CultureInfo.InvariantCulture,
                        $"{time},{share.Id},{Math.Max(share.Price * (1 + mood), 0.001):0.000}\n"
                    );
            }
        }
        return text.ToString();
    }
}
