namespace EventLedger.Domain;

public enum LateChoice
{
    Restate,
    NextDay,
}

/// <summary>The day on which a family applies an action whose ex-date it had already closed.</summary>
public sealed record CatchUp(string Family, LocalDate Date);

/// <summary>The judgement on an action that arrived after its ex-date was closed.</summary>
public sealed record LateActionRuled(string Action, LateChoice Choice, ValueList<CatchUp> CatchUps) : ILedgerEvent
{
    public string? Subject() => Action;
}

/// <summary>The closes that a review turns on. The new composition holds from the day after <paramref name="Effective"/>.</summary>
public sealed record ReviewDates(
    YearMonth Month,
    bool Annual,
    LocalDate CutOff,
    LocalDate Announcement,
    LocalDate Weighting,
    LocalDate Effective
);

/// <summary>An index's coming lines as at the cut-off, before any new capping, and which of them it did not hold.</summary>
public sealed record SelectedIndex(string Index, ValueList<Constituent> Lines, ValueList<string> Added);

/// <summary>The companies that passed the screen for one index of the rule book.</summary>
public sealed record EligibleCompanies(string Index, ValueList<string> Instruments);

/// <summary>An approved selection. It replaces an earlier one for the same review, and that one's weights.</summary>
/// <param name="InBulk">Approved by a flag on the close, not one by one.</param>
public sealed record ReviewSelected(
    string Family,
    ReviewDates Dates,
    ValueList<string> RuleBooks,
    bool InBulk,
    ValueList<SelectedIndex> Indices,
    ValueList<EligibleCompanies> Eligible
) : IBulkEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => Dates.Month.OnDayOfMonth(1);
}

public sealed record CappingFactor(string Instrument, decimal Factor);

/// <summary>A line that is not listed has factor 1.</summary>
/// <param name="EqualWeights">There were too few lines to meet the cap.</param>
public sealed record WeightedIndex(string Index, ValueList<CappingFactor> Factors, bool EqualWeights = false);

/// <summary>The capping factors that the coming lines take at the close of the weighting date.</summary>
public sealed record ReviewWeighted(string Family, YearMonth Review, ValueList<WeightedIndex> Indices) : IBulkEvent
{
    public string? Subject() => Family;

    public LocalDate? Day() => Review.OnDayOfMonth(1);
}
