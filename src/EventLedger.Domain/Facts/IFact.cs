namespace EventLedger.Domain;

public enum FactKind
{
    Instrument,
    Close,
    Rate,
    Shares,
    FreeFloat,
    Shareholdings,
    Tax,
    Holiday,
    Action,
    Index,
    Launch,
    Composition,
    RuleBook,
    Eligibility,
    Reassessment,
    Override,
    Cessation,
    PreOpeningClose,
}

/// <summary>What a fact is about. A later fact with the same key supersedes the earlier one.</summary>
public readonly record struct FactKey(FactKind Kind, string Subject, LocalDate? Date = null)
{
    public override string ToString() => $"{Kind.Word()} {Subject}{(Date is { } day ? " on " + day.Iso() : "")}";
}

/// <summary>Something that is stated to the ledger, and can be corrected or withdrawn.</summary>
public interface IFact
{
    FactKey Key();

    /// <summary>The first day whose figures it can touch.</summary>
    LocalDate FirstDay() => Key().Date ?? Dates.Earliest;

    /// <summary>What is wrong with it, as far as can be told without the ledger.</summary>
    IEnumerable<Problem> Problems();

    /// <summary>The same fact with every instrument that it names passed through <paramref name="rename"/>.</summary>
    IFact WithInstruments(Func<string, string> rename) => this;
}
