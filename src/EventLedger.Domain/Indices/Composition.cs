namespace EventLedger.Domain;

/// <summary>An instrument in an index, with its shares Q, free float factor F and capping factor f.</summary>
public sealed record Constituent(string Instrument, decimal Shares, decimal FreeFloat = 1, decimal Capping = 1)
{
    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Id("instrument", Instrument),
            Checks.Positive("shares", Shares, Checks.LargestCount),
            Checks.Fraction("free_float", FreeFloat) ?? Checks.Positive("free_float", FreeFloat, 1),
            Checks.Positive("capping", Capping, 1)
        );
}

/// <summary>All the lines of an index at its launch, or after the close of a later day, in order of instrument.</summary>
public sealed record Composition(string Index, LocalDate Date, ValueList<Constituent> Lines) : IFact
{
    public FactKey Key() => new(FactKind.Composition, Index, Date);

    public IFact WithInstruments(Func<string, string> rename) =>
        this with
        {
            Lines =
            [
                .. Lines
                    .Select(line => line with { Instrument = rename(line.Instrument) })
                    .OrderBy(line => line.Instrument, StringComparer.Ordinal),
            ],
        };

    public IEnumerable<Problem> Problems() =>
        Checks.All([Checks.Label("index", Index), Checks.Date("date", Date), .. Lines.SelectMany(line => line.Problems())]);
}
