using static EventLedger.Methodology.Effect;

namespace EventLedger.Methodology;

/// <summary>Actions that hand something to the holders. All amounts are per share and in the share's currency.</summary>
public static class Distributions
{
    /// <summary>A special dividend, gross (Europe 6.2.1, BEL 6.5.2), or the value of other rights (Europe 6.2.3, BEL 6.6).</summary>
    public static Effect Cash(Rational price, Rational amount) =>
        amount.Sign == 0
            ? None(price, "It has no value")
            : new(price - amount, Rational.One, $"Price {Show(price)} - {Show(amount)} = {Show(price - amount)}");

    /// <summary>The parent's side of a spin-off (Europe 6.1.3, BEL 6.3).</summary>
    public static Effect SpinOff(Rational price, Rational ratio, Rational estimate)
    {
        var adjusted = price - ratio * estimate;
        return new(adjusted, Rational.One, $"Price {Show(price)} - {Show(ratio)} x {Show(estimate)} = {Show(adjusted)}");
    }

    /// <summary>The cash equivalent of a dividend paid only in shares (BEL 4.3.3).</summary>
    public static Rational ScripValue(Rational price, Rational ratio) => price * ratio / (1 + ratio);

    /// <summary>A split or a bonus issue turns one share into <paramref name="factor"/> shares (Europe 6.2.2, BEL 6.7).</summary>
    public static Effect Subdivision(Rational price, Rational factor) =>
        new(
            price / factor,
            factor,
            $"One share becomes {Show(factor)}. Price {Show(price)} / {Show(factor)} = {Show(price / factor)}"
        );
}
