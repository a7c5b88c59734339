namespace EventLedger.Methodology;

/// <summary>The part of a company's shares that changes hands in a year: BEL 5.2.3, AEX 2.2 step 2, All-Share 5.2.2.</summary>
public sealed class Velocity(int daysInYear)
{
    private Rational earlierPeriods;
    private decimal shares;
    private decimal volume;
    private int daysCounted;

    /// <summary>The trading days after the same date a year earlier, through the day of the test.</summary>
    public static IReadOnlyList<LocalDate> Year(LocalDate through, TradingCalendar calendar) =>
        [.. calendar.Days(through.PlusYears(-1), through)];

    public void Count(decimal dayVolume, decimal listedShares)
    {
        // Days with one share count are added up first, which keeps the exact sum small.
        if (listedShares != shares)
            (earlierPeriods, shares, volume) = (Turned(), listedShares, 0);
        volume += dayVolume;
        daysCounted++;
    }

    /// <summary>Scaled up from the days counted to the whole year.</summary>
    public Rational OfListedShares() => daysCounted == 0 ? Rational.Zero : Turned() * daysInYear / daysCounted;

    public Rational OfFreeFloat(decimal freeFloatFactor, Rules rules) =>
        OfListedShares() / Math.Max(freeFloatFactor, rules["velocity.free_float_floor"]);

    private Rational Turned() => shares == 0 ? earlierPeriods : earlierPeriods + (Rational)volume / shares;
}
