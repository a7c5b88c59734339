namespace EventLedger.Projections;

/// <summary>
/// An input is missing or impossible. It unwinds from deep in the arithmetic to <see cref="Guard"/>, which every public
/// calculation goes through, and leaves there as a refusal.
/// </summary>
public sealed class CannotCalculateException(string fault, string remedy) : Exception(fault)
{
    public Problem Problem { get; } = new(fault, remedy);

    /// <param name="what">What was being calculated, to start the sentence.</param>
    public static Outcome<T> Guard<T>(Func<string> what, Func<T> calculate)
        where T : notnull
    {
        try
        {
            return calculate();
        }
        catch (CannotCalculateException stop)
        {
            return stop.Problem with { Fault = $"{what()} cannot be calculated. {stop.Problem.Fault}" };
        }
        catch (ArithmeticException)
        {
            return new Problem(
                $"{what()} cannot be calculated: a figure is above 7.9e28, or too near zero to divide by",
                "Check the shares, prices and ratios of that day"
            );
        }
    }
}
