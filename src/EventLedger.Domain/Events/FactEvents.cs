namespace EventLedger.Domain;

public interface IFactsRecorded : ILedgerEvent
{
    IReadOnlyList<IFact> Stated();
}

/// <summary>Facts of one kind and one day, from one delivery. Each supersedes any earlier fact with its key.</summary>
public sealed record Recorded<TFact>(ValueList<TFact> Facts) : IFactsRecorded
    where TFact : class, IFact
{
    public IReadOnlyList<IFact> Stated() => Facts;

    public string? Subject() => Facts.Count == 1 ? Facts[0].Key().Subject : null;

    public LocalDate? Day() => Facts[0].FirstDay() is var day && day > Dates.Earliest && day < Dates.Latest ? day : null;
}

/// <summary>A day's closes from one delivery, in columns of equal length. <paramref name="Volumes"/> is null if none is given.</summary>
public sealed record ClosesRecorded(
    LocalDate Date,
    ValueList<string> Instruments,
    NumberColumn Closes,
    NumberColumn? Volumes = null
) : IBulkEvent
{
    public LocalDate? Day() => Date;
}

/// <summary>From here on the ledger is as if the fact had never been stated. What was published from it stands.</summary>
public sealed record FactWithdrawn(FactKey Fact) : ILedgerEvent
{
    public string? Subject() => Fact.Subject;

    public LocalDate? Day() => Fact.Date;
}

/// <summary>A file that later events of the same command name as their source.</summary>
public sealed record FileReceived(string Name, string Sha256, long Bytes) : ILedgerEvent
{
    public string? Subject() => Name;
}

/// <param name="Check">A short name for the kind of doubt, such as <c>pence</c>.</param>
public sealed record Doubt(string Check, string Subject, string Text);

/// <summary>Under strict four eyes, the approved decision to close a family's day in spite of exactly these doubts.</summary>
public sealed record DoubtsAccepted(string Family, LocalDate Date, ValueList<Doubt> Doubts) : ILedgerEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => Date;
}

/// <summary>The inputs of a day that looked wrong when it was closed.</summary>
public sealed record DoubtsRaised(LocalDate Date, ValueList<Doubt> Doubts) : IBulkEvent
{
    public LocalDate? Day() => Date;
}
