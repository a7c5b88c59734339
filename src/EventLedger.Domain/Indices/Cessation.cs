namespace EventLedger.Domain;

/// <summary>The decision to end an index after the close of a day. The indices that are calculated from it end with it.</summary>
public sealed record Cessation(string Index, LocalDate After) : IFact
{
    public FactKey Key() => new(FactKind.Cessation, Index);

    public LocalDate FirstDay() => After.PlusDays(1);

    public IEnumerable<Problem> Problems() => Checks.All(Checks.Label("index", Index), Checks.Date("after", After));
}
