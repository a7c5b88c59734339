namespace EventLedger.Domain;

/// <summary>Starts an index at that day's close, or takes one over in mid-life.</summary>
public sealed record Launch(string Index, LocalDate Date, decimal Level, decimal? Net = null, decimal? Gross = null) : IFact
{
    public FactKey Key() => new(FactKind.Launch, Index);

    public LocalDate FirstDay() => Date;

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Label("index", Index),
            Checks.Date("date", Date),
            Checks.NotNegative("level", Level),
            Checks.Positive("net", Net),
            Checks.Positive("gross", Gross)
        );
}
