namespace EventLedger.Methodology;

/// <summary>What an action makes of one share: its adjusted price, the factor on the number of shares, and the sum behind them.</summary>
public sealed record Effect(Rational Price, Rational ShareFactor, string Working, bool Applies = true)
{
    public static Effect None(Rational price, string why) => new(price, Rational.One, why, Applies: false);

    /// <summary>A figure as a working shows it.</summary>
    public static string Show(Rational value) => value.Carry().Brief(8);
}
