namespace EventLedger.Simulation;

/// <summary>Prices stay within a band whatever the actions, and cash is small beside them, so that no share is left without value.</summary>
internal static class Dice
{
    public static T Pick<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public static T? PickAny<T>(this Random random, IEnumerable<T> choices)
        where T : class => choices.ToList() is [_, ..] all ? random.Pick(all) : null;

    public static bool OneIn(this Random random, int times) => random.Next(times) == 0;

    public static decimal Between(this Random random, decimal low, decimal high, int places) =>
        Math.Round(low + (high - low) * random.Next(1_000_001) / 1_000_000, places);

    public static decimal Cash(this Random random, string id) => random.Between(0.1m, 2, 3) * (id == "G" ? 100 : 1);

    public static decimal Price(this Random random, string id) =>
        id == "G" ? random.Between(8000, 12_000, 1)
        : Market.Children.Contains(id) ? random.Between(4, 6, 3)
        : random.Between(80, 120, 3);
}
