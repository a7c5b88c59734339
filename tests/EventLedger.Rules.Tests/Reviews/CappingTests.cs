using CsCheck;

namespace EventLedger.Methodology.Tests;

public sealed class CappingTests
{
    /// <summary>Cubes, so that a few lines dominate.</summary>
    private static readonly Gen<Rational[]> Portfolios = Gen.Int[1, 200].Select(root => (Rational)(root * root * root)).Array[
        1,
        40
    ];

    [Theory]
    [InlineData("40 30 20 10", 0.25, "0.25 0.25 0.25 0.25", false)]
    [InlineData("50 30 20", 0.3, "0.3333333333 0.3333333333 0.3333333333", true)]
    [InlineData("0.50006 0.29997 0.19997", 0.5, "0.5 0.3000060007 0.1999939993", false)]
    [InlineData("50 30 15 5", 0.4, "0.4 0.36 0.18 0.06", false)]
    [InlineData("60 28 8 4", 0.35, "0.35 0.35 0.2 0.1", false)]
    [InlineData("40 30 30", 0.4, "0.4 0.3 0.3", false)]
    public void Lines_over_the_cap_are_held_at_it_until_none_is_over(string values, decimal cap, string weights, bool equal)
    {
        var lines = Values(values);
        var result = Capping.Hold(lines, _ => cap);
        Assert.Equal(Numbers(weights), result.Weights(lines).Select(weight => weight.Round(10)));
        Assert.Equal(equal, result.EqualWeights);
    }

    [Fact]
    public void Weights_sum_to_one_keep_their_order_and_stay_within_the_cap() =>
        ForAll(Gen.Select(Portfolios, Gen.Int[3, 60]), 400, test =>
        {
            var (values, cap) = (test.Item1, test.Item2 / 100m);
            var result = Capping.Hold(values, _ => cap);
            var weights = Shared(values, result);
            Assert.Equal(values.Length * cap < 1, result.EqualWeights);
            Assert.All(weights, weight => Assert.True(result.EqualWeights ? weight * values.Length == 1 : weight <= cap));

            // With the above, this fixes the answer: only a line at the cap is scaled down.
            Assert.All(weights.Zip(result.Factors), line =>
                Assert.True(result.EqualWeights || line.Second == 1 || line.First == cap)
            );
        });

    [Fact]
    public void The_alternative_weighting_meets_both_limits_from_19_lines_on() => ForAll(Portfolios, 120, values =>
        {
            // Four lines at 9% leave 64%, which takes 15 lines of 4.5%.
            var result = Capping.InTwoTiers(values, 0.09m, 0.045m, 8, 0.36m);
            var weights = Shared(values, result);
            Assert.Equal(values.Length < 19, result.EqualWeights);
            Assert.True(result.EqualWeights || weights.All(weight => weight <= 0.09m));
            Assert.True(result.EqualWeights || Rational.Sum(weights.Where(weight => weight > 0.045m)) <= 0.36m);
        });

    [Theory]
    [InlineData("AEX", "30 10x7", "0.411764705882")] // 15/85 x 70/30
    [InlineData("AEXAT", "15 8.5x10", "")]
    [InlineData("BEL20", "24 11x8", "0.5")] // 12/88 x 88/24
    [InlineData("BELS", "12 11x8", "")]
    [InlineData("AETAW", "18x4 4x16", "0.5x4")] // 36% is allowed.
    [InlineData("AETAW", "18x5 3.5x17", "0.5x4 0.25")] // A fifth at 9% is not; held at 4.5%, it is not above it.
    [InlineData("AETAW", "6x6 4x16", "")]
    [InlineData("AETAW", "5.1x7 5 2.99x20", "0.9")] // Seven weigh 35.7%, so the eighth is held at 4.5%.
    public void An_annual_review_caps_from_factor_one(string tier, string values, string factors) =>
        Assert.Equal(Repeated(factors), AtReview(tier, Lines(values), annual: true));

    [Theory]
    [InlineData("AEX", "18 8.2x10", "")]
    [InlineData("AEX", "18.75 8.5x10", "0.8")]
    [InlineData("AEX", "18.01 8.2x10", "0.803475193520")] // 15/85 x 82/18.01
    [InlineData("BEL20", "15 8.5x10", "")]
    [InlineData("BEL20", "15.01 8.5x10", "0.772212464418")] // 12/88 x 85/15.01
    [InlineData("AETAW", "10 3.64x25", "0.9")] // It has no trigger.
    public void A_quarterly_review_caps_anew_only_above_the_trigger(string tier, string values, string factors) =>
        Assert.Equal(Repeated(factors), AtReview(tier, Lines(values), annual: false));

    [Fact]
    public void A_quarterly_review_caps_the_added_lines_and_keeps_the_other_factors()
    {
        // The line that stays weighs 17 of 100 after its factor: over the cap, but not over the trigger.
        List<CappedLine> lines = [new("new", 30, Added: true), new("old", 34, 0.5m), .. Lines("8.5x8")];
        Assert.Equal([0.5m, 0.5m], AtReview("AEX", lines, annual: false));
    }

    [Fact]
    public void Capping_anew_forgets_the_old_factors()
    {
        List<CappedLine> lines = [new("grown", 30), new("shrunk", 5, 0.5m), .. Lines("10x8")];
        Assert.Equal([new("grown", 0.5m)], Capping.AtReview("AEX", "AEX", lines, annual: false, Book("aex")).Factors);
    }

    [Fact]
    public void A_line_without_value_takes_up_no_weight()
    {
        var weighted = Capping.AtReview("AEX", "AEX", Lines("20 10x5 0"), annual: true, Book("aex"));
        Assert.True(weighted.EqualWeights);
        Assert.Equal(0.5m, Assert.Single(weighted.Factors).Factor);
    }

    [Theory]
    [InlineData(1200, 0.55, false, 1, "1000 0.5 1")]
    [InlineData(800, 0.45, false, 0.6, "1000 0.5 0.6")]
    [InlineData(1201, 0.55, false, 1, "1201 0.55 1")]
    [InlineData(799, 0.5, false, 1, "799 0.5 1")]
    [InlineData(1010, 0.6, false, 1, "1010 0.6 1")]
    [InlineData(1010, 0.4, false, 1, "1010 0.4 1")]
    [InlineData(1010, 0.55, true, 1, "1010 0.55 1")]
    [InlineData(1250, 0.6, false, 0.6, "1250 0.6 0.4")]
    [InlineData(1000, 0.25, false, 0.6, "1000 0.25 1")]
    public void A_line_of_1000_shares_at_50_percent_is_updated_at_10_points_or_over_20_percent(
        decimal shares,
        decimal freeFloat,
        bool addedInFamily,
        decimal capping,
        string coming
    ) => Assert.All(["aex", "bel"], book =>
        {
            var line = ComingLine.Staying(
                new("A", 1000, 0.5m, capping),
                new(Share(), shares, freeFloat, 1, 1),
                addedInFamily,
                Book(book)
            );
            Assert.Equal(Numbers(coming), new[] { line.Shares, line.FreeFloat, line.Capping });
        });

    /// <summary>The weights, after the checks that every capping must pass.</summary>
    private static IReadOnlyList<Rational> Shared(Rational[] values, CappingResult result)
    {
        var weights = result.Weights(values);
        var bySize = values.Zip(weights).OrderByDescending(line => line.First).Select(line => line.Second).ToList();
        Assert.Equal(1, Rational.Sum(weights));
        Assert.All(bySize.Zip(bySize.Skip(1)), pair => Assert.True(pair.First >= pair.Second));
        Assert.All(result.Factors, factor => Assert.True(factor > 0 && factor <= 1));
        return weights;
    }

    /// <summary>The factors below 1.</summary>
    private static IEnumerable<decimal> AtReview(string tier, List<CappedLine> lines, bool annual) =>
        Capping.AtReview(tier, tier, lines, annual, Book(Tiers.BookOf(tier))).Factors.Select(line => line.Factor);

    /// <summary>"10x3" stands for "10 10 10".</summary>
    private static IEnumerable<decimal> Repeated(string list) =>
        list.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => part.Split('x'))
            .SelectMany(part => Enumerable.Repeat(Number(part[0]), part.Length == 1 ? 1 : (int)Number(part[1])));

    private static Rational[] Values(string list) => [.. Repeated(list).Select(value => (Rational)value)];

    private static List<CappedLine> Lines(string list) =>
        [.. Values(list).Select((value, at) => new CappedLine(at.Plain(), value))];
}
