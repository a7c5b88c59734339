namespace EventLedger.Methodology;

public sealed record AssessedHolding(Shareholding Holding, bool Excluded, string Why);

/// <summary>BEL 8.1, Europe 8.2.</summary>
public static class FreeFloat
{
    /// <summary>To the nearest band, halves up.</summary>
    public static decimal Factor(decimal freeFloat, Rules rules)
    {
        Rational band = rules["free_float.band"];
        return Math.Min(1, ((freeFloat / band).Round(0) * band).Carry());
    }

    public static decimal Of(Shareholdings register, Rules rules) =>
        1 - Assess(register, rules).Where(holding => holding.Excluded).Sum(holding => holding.Holding.Stake);

    public static IReadOnlyList<AssessedHolding> Assess(Shareholdings register, Rules rules) =>
        [.. register.Holdings.Select(holding => Assess(holding, register.Holdings, rules["free_float.block"]))];

    private static AssessedHolding Assess(Shareholding holding, IReadOnlyList<Shareholding> all, decimal block)
    {
        AssessedHolding Together(string who, Func<Shareholding, bool> belongs)
        {
            var stake = all.Where(belongs).Sum(other => other.Stake);
            return new(
                holding,
                stake >= block,
                $"{who} {stake.Percent(4)}, {(stake >= block ? "at least" : "less than")} {block.Percent()}"
            );
        }

        if (
            holding.Concert is { } concert
            && Together($"The parties to {concert} hold", other => other.Concert == concert) is { Excluded: true } parties
        )
            return parties;
        return holding.Kind switch
        {
            HolderKind.Employees or HolderKind.Management => Together("Employees and management hold", other =>
                other.Kind is HolderKind.Employees or HolderKind.Management
            ),
            HolderKind.Treasury => Together("The company itself holds", other => other.Kind == HolderKind.Treasury),
            HolderKind.Fund or HolderKind.PensionFund when !all.Any(other => other.Holder == holding.Holder && other.BoardSeat) =>
                new(holding, false, "A fund without a seat on a governing body"),
            HolderKind.Fund or HolderKind.PensionFund => Together("A fund with a seat on a governing body holds", other =>
                other.Holder == holding.Holder
            ),
            _ => Together("A single holder has", other => other.Holder == holding.Holder),
        };
    }
}
