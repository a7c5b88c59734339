namespace EventLedger.Domain;

/// <summary>One index's close, unrounded. A dividend point index has only a level.</summary>
/// <param name="State">The SHA-256 of the index state that is carried to the next day.</param>
public sealed record IndexLevel(
    string Index,
    decimal Level,
    string State,
    decimal? Net = null,
    decimal? Gross = null,
    decimal? Divisor = null
);

/// <summary>A family's closes of one day, in order of index.</summary>
/// <param name="Calculation">The version of the arithmetic and the rules that are not parameters.</param>
/// <param name="RuleBooks">The versions in force, such as <c>europe 19-01</c>.</param>
/// <param name="Restatement">The position of the restatement under which these supersede earlier levels.</param>
public sealed record LevelsPublished(
    string Family,
    LocalDate Date,
    int Calculation,
    ValueList<string> RuleBooks,
    ValueList<IndexLevel> Levels,
    long? Restatement = null
) : IBulkEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => Date;
}

/// <summary>
/// The decision to make the corrected figures of some of a family's indices official. The same command publishes them, for
/// every day through the family's last close.
/// </summary>
/// <param name="Indices">Empty for the whole family.</param>
public sealed record LevelsRestated(string Family, ValueList<string> Indices, LocalDate From, LocalDate Through) : ILedgerEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => From;
}

/// <summary>The decision that a family's last days should not have been closed. Their levels stay on record, and they are open again.</summary>
/// <param name="Lapsed">The late actions whose own ex-date is open again, so that the family no longer catches up on them.</param>
public sealed record LevelsRetracted(string Family, LocalDate From, LocalDate Through, ValueList<string> Lapsed) : ILedgerEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => From;
}

/// <summary>The decision to close a day on which nothing in an index's markets has a close. The last prices stand.</summary>
public sealed record OutageAccepted(string Family, LocalDate Date) : ILedgerEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => Date;
}
