namespace EventLedger.Domain;

/// <summary>The checks on a day's inputs. A <see cref="Doubt"/> names one by its word.</summary>
public enum InputCheck
{
    LargeMove,
    Pence,
    AdjustedSeries,
    ActionNotFollowed,
    MissingClose,
    UnchangedClose,
    StaleRate,
    RateMove,
    OpenProposal,
    ZeroPrice,
    UnqualifiedMember,
    OverCap,
    OutdatedReview,
}

/// <summary>How inputs are checked from here on. It decides whether a day is closed, never a figure.</summary>
/// <param name="Stops">The checks that stop a close until someone gives a reason. The others warn.</param>
/// <param name="LargeMove">How far the higher of two prices may lie above the lower, as a fraction.</param>
public sealed record CheckPolicy(ValueList<string> Stops, decimal LargeMove, int UnchangedDays) : ILedgerEvent
{
    public static CheckPolicy Default { get; } = new([], 0.25m, 10);
}
