namespace EventLedger.Methodology;

/// <param name="Value">Q x F x price, without the capping factor.</param>
/// <param name="Factor">The capping factor that it comes with.</param>
/// <param name="Added">It enters the index at this review.</param>
public sealed record CappedLine(string Instrument, Rational Value, decimal Factor = 1, bool Added = false);

/// <summary>Exact factors, in the order of the lines.</summary>
/// <param name="EqualWeights">There were too few lines to meet the caps.</param>
public sealed record CappingResult(IReadOnlyList<Rational> Factors, bool EqualWeights = false)
{
    public IReadOnlyList<Rational> Weights(IReadOnlyList<Rational> values)
    {
        var capped = values.Zip(Factors, (value, factor) => value * factor).ToList();
        var total = Rational.Sum(capped);
        return [.. capped.Select(value => value / total)];
    }
}

/// <summary>AEX 2.3, BEL 5.3.3 and 5.3.4. Nothing is rounded until the factors are recorded.</summary>
public static class Capping
{
    public const int Places = 12;

    public static WeightedIndex AtReview(string index, string tier, IReadOnlyList<CappedLine> allLines, bool annual, Rules rules)
    {
        // A spun-off line that has not traded may have no value. It has no weight to cap, and cannot take up any.
        var lines = allLines.Where(line => line.Value.Sign > 0).ToList();
        List<Rational> values = [.. lines.Select(line => line.Value)];
        var result =
            rules.Has(tier, "lower_cap")
                ? InTwoTiers(
                    values,
                    rules[tier, "cap"],
                    rules[tier, "lower_cap"],
                    rules.Count(tier, "large_lines"),
                    rules[tier, "large_together"]
                )
            : annual ? Hold(values, _ => rules[tier, "cap"])
            : Quarterly(lines, values, rules[tier, "cap"], rules[tier, "trigger"]);
        var factors = lines.Zip(result.Factors, (line, factor) => new CappingFactor(line.Instrument, factor.Round(Places)));
        return new(index, [.. factors.Where(factor => factor.Factor != 1)], result.EqualWeights);
    }

    /// <summary>Holds every line that is over its cap at the cap, shares the rest by value, and repeats until none is over.</summary>
    /// <param name="values">All above zero.</param>
    /// <param name="capOf">By position; null for a line that is not to be capped.</param>
    public static CappingResult Hold(IReadOnlyList<Rational> values, Func<int, decimal?> capOf)
    {
        var all = Enumerable.Range(0, values.Count).ToList();
        if (all.Count > 0 && all.TrueForAll(line => capOf(line) is not null) && all.Sum(capOf) < 1)
            return Equal(values);

        // Each round holds at least one more line, so there are at most as many rounds as lines.
        var held = new HashSet<int>();
        while (true)
        {
            var free = all.FindAll(line => !held.Contains(line));
            var total = Rational.Sum(free.Select(line => values[line])) / (1 - held.Sum(line => capOf(line)!.Value));
            var over = free.FindAll(line => capOf(line) is { } cap && values[line] > cap * total);
            if (over.Count == 0)
                return new([
                    .. all.Select(line => held.Contains(line) ? capOf(line)!.Value * total / values[line] : Rational.One),
                ]);
            held.UnionWith(over);
        }
    }

    /// <summary>The higher cap goes to as many of the largest lines as keeps those above the lower cap within their joint limit.</summary>
    public static CappingResult InTwoTiers(
        IReadOnlyList<Rational> values,
        decimal cap,
        decimal lowerCap,
        int mostLarge,
        decimal largeTogether
    )
    {
        var bySize = Enumerable.Range(0, values.Count).OrderByDescending(line => values[line]).ToList();
        for (var count = mostLarge; count >= 0; count--)
        {
            var large = bySize.Take(count).ToHashSet();
            var result = Hold(values, line => large.Contains(line) ? cap : lowerCap);
            if (!result.EqualWeights && Rational.Sum(result.Weights(values).Where(weight => weight > lowerCap)) <= largeTogether)
                return result;
        }
        return Equal(values);
    }

    private static CappingResult Quarterly(List<CappedLine> lines, List<Rational> values, decimal cap, decimal trigger)
    {
        var added = Hold([.. lines.Select(line => line.Value * line.Factor)], line => lines[line].Added ? cap : null);
        var result = added with { Factors = [.. lines.Zip(added.Factors, (line, factor) => line.Factor * factor)] };
        return result.Weights(values).Any(weight => weight > trigger) ? Hold(values, _ => cap) : result;
    }

    private static CappingResult Equal(IReadOnlyList<Rational> values)
    {
        var smallest = values.Min();
        return new([.. values.Select(value => smallest / value)], EqualWeights: true);
    }
}
