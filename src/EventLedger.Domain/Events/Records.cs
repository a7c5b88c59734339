namespace EventLedger.Domain;

public enum ComplaintOutcome
{
    Upheld,
    PartlyUpheld,
    Dismissed,
}

/// <summary>A complaint about one index's level on one day. Its position is its number.</summary>
public sealed record ComplaintReceived(string Index, LocalDate Date, string Complainant, string Text) : ILedgerEvent
{
    public string? Subject() => Index;

    public LocalDate? Day() => Date;
}

/// <summary>The actor had no part in that level.</summary>
public sealed record ComplaintInvestigated(long Complaint, string Index, LocalDate Date, string Findings) : ILedgerEvent
{
    public string? Subject() => Index;

    public LocalDate? Day() => Date;
}

/// <param name="Response">What the complainant is told.</param>
public sealed record ComplaintResolved(long Complaint, string Index, LocalDate Date, ComplaintOutcome Outcome, string Response)
    : ILedgerEvent
{
    public string? Subject() => Index;

    public LocalDate? Day() => Date;
}

/// <summary>A letter, minutes or other paper about a day.</summary>
/// <param name="Index">Null if it concerns them all.</param>
/// <param name="Content">In base64. Null if the document is kept elsewhere.</param>
public sealed record DocumentAttached(
    string Name,
    string Sha256,
    long Bytes,
    LocalDate Date,
    string? Index = null,
    long? Complaint = null,
    string? Content = null
) : IBulkEvent
{
    public string? Subject() => Index;

    public LocalDate? Day() => Date;
}
