namespace EventLedger.Simulation.Model;

/// <summary>The AEX family's weights, with a cap that a small index can meet.</summary>
internal static class Capping
{
    public const decimal Cap = 0.22m;
    public const decimal Trigger = 0.36m;

    private const int Places = 12;

    /// <summary>A line that stays at a quarterly review.</summary>
    public static Weight Staying(Weight held, Weight listed)
    {
        if ((listed.FreeFloat - held.FreeFloat).Abs() < 0.1m && !((listed.Shares - held.Shares).Abs() > held.Shares * 0.2m))
            return held;
        var keeping = held.Shares * held.FreeFloat * held.Capping / (listed.Shares * listed.FreeFloat);
        return held.Capping < 1 && keeping < 1 ? listed with { Capping = keeping.Rounded(Places) } : listed;
    }

    /// <param name="values">Without the factors.</param>
    public static Dictionary<string, Fraction> Anew(Dictionary<string, Fraction> values)
    {
        var smallest = values.Values.MinBy(value => value.Roughly)!;
        return Recorded(
            values.Count * Cap < 1
                ? values.ToDictionary(line => line.Key, line => smallest / line.Value)
                : Hold(values, _ => true)
        );
    }

    /// <summary>A quarterly review caps only the lines that it adds. Null if a line is then over the trigger.</summary>
    /// <param name="values">Without the factors.</param>
    /// <param name="factors">Those that the lines come with.</param>
    public static Dictionary<string, Fraction>? OfAdded(
        Dictionary<string, Fraction> values,
        Dictionary<string, Fraction> factors,
        Func<string, bool> isAdded
    )
    {
        var capped = Hold(values.ToDictionary(line => line.Key, line => line.Value * factors[line.Key]), isAdded)
            .ToDictionary(line => line.Key, line => line.Value * factors[line.Key]);
        var weighed = values.Select(line => line.Value * capped[line.Key]).ToList();
        return weighed.Exists(value => value > Fraction.Sum(weighed) * Trigger) ? null : Recorded(capped);
    }

    /// <summary>Holding a line only makes the others heavier, so they can be taken one by one, from the largest down.</summary>
    private static Dictionary<string, Fraction> Hold(Dictionary<string, Fraction> values, Func<string, bool> mayBeHeld)
    {
        var held = new HashSet<string>();
        Fraction AtCap() =>
            Fraction.Sum(values.Where(line => !held.Contains(line.Key)).Select(line => line.Value))
            * Cap
            / (1 - held.Count * Cap);
        foreach (var (id, value) in values.Where(line => mayBeHeld(line.Key)).OrderByDescending(line => line.Value.Roughly))
        {
            if (value > AtCap())
                held.Add(id);
        }
        return values.ToDictionary(line => line.Key, line => held.Contains(line.Key) ? AtCap() / line.Value : 1);
    }

    private static Dictionary<string, Fraction> Recorded(Dictionary<string, Fraction> factors) =>
        factors.ToDictionary(line => line.Key, line => line.Value.Rounded(Places));
}
