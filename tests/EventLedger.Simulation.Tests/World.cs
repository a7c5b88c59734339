using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>What the steps of one history share: the dice, the market that they draw, and the model of it.</summary>
internal sealed class World
{
    public World(Random random, int season)
    {
        (Random, Market) = (random, new(random, Known, season));
        Announcements = new(random, Known, Market);
        Books = [.. Market.Indices.Select(index => new Book(Known, index, Market.Launch, Tally))];
    }

    public Random Random { get; }
    public Known Known { get; } = new();
    public Tally Tally { get; } = new();
    public Market Market { get; }
    public Announcements Announcements { get; }
    public List<Book> Books { get; }

    public Book Book(string code) => Books.Single(book => book.Index.Code == code);

    /// <summary>A weekday after the launch that is closed, unless it was retracted or is a holiday.</summary>
    public DateOnly PastDay(int mostDaysBack = 1000) =>
        TradingDays.Weekdays.Previous(
            Market.Today.AddDays(
                1
                    - Random.Next(
                        Math.Min(mostDaysBack, Market.Today.DayNumber - TradingDays.Weekdays.Next(Market.Launch).DayNumber + 1)
                    )
            )
        );

    /// <summary>An ex-date can fall on a day on which the markets are shut.</summary>
    public DateOnly ComingDay() => Market.Today.AddDays(Random.Next(1, 8));

    public void Note(Occasion occasion) => Tally.Note(occasion, Market.Today);
}
