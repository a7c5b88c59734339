namespace EventLedger.Projections;

public static class Turnover
{
    /// <summary>One-way: the part of the index that a tracker has to sell, and buy.</summary>
    public static decimal Between(IReadOnlyDictionary<string, decimal> before, IReadOnlyDictionary<string, decimal> after) =>
        before.Keys.Union(after.Keys).Sum(line => Math.Abs(after.GetValueOrDefault(line) - before.GetValueOrDefault(line))) / 2;
}
