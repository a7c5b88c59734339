namespace EventLedger.Domain;

/// <summary>From here on, a family that was published by an older version of the calculation is calculated by this one.</summary>
/// <param name="DiffersFrom">The first closed day on which the two versions disagree, given the same facts.</param>
public sealed record CalculationAdopted(string Family, int Calculation, LocalDate? DiffersFrom = null) : ILedgerEvent
{
    public string? Subject() => Family;
}

/// <summary>Parameters that a rule book did not have when the ledger recorded its first version. They count as part of that version.</summary>
public sealed record RuleBookSupplemented(string Book, ValueList<Parameter> Parameters) : ILedgerEvent
{
    public string? Subject() => Book;
}
