namespace EventLedger.Methodology;

/// <summary>
/// The arithmetic, and the rules that are not parameters. Whatever makes the same facts give another figure or state takes a new
/// version, and the old steps stay for the publications that name the old one. docs/calculation.md lists the differences.
/// </summary>
public enum CalculationVersion
{
    One = 1,
    Two = 2,
}

public static class CalculationVersions
{
    /// <summary>That of new closes, restatements and the corrected view.</summary>
    public const CalculationVersion Newest = CalculationVersion.Two;

    /// <summary>The version that the event at a position names, if this release has it.</summary>
    public static Outcome<CalculationVersion> Named(int version, long position) =>
        Enum.IsDefined((CalculationVersion)version)
            ? (CalculationVersion)version
            : new Problem(
                $"Position {position.Plain()} was calculated by version {version.Plain()}, which this release does not have",
                "Use a newer EventLedger"
            );

    public static string Plain(this CalculationVersion version) => ((int)version).Plain();
}
