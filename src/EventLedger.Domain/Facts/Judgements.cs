namespace EventLedger.Domain;

public enum Eligibility
{
    /// <summary>A member stays eligible although its market of reference is another. It lapses after one annual review.</summary>
    Kept,

    /// <summary>Not to be selected, until a later decision.</summary>
    Excluded,

    /// <summary>The rules alone decide again.</summary>
    Cleared,
}

/// <summary>A supervisor's decision on a company. The three fractions are its presence in the family's home country.</summary>
public sealed record EligibilityDecision(
    string Family,
    string Instrument,
    LocalDate Date,
    Eligibility Decision,
    decimal? Staff = null,
    decimal? Assets = null,
    decimal? HeadOffice = null
) : IFact
{
    public static string SubjectOf(string family, string instrument) => $"{family}/{instrument}";

    public FactKey Key() => new(FactKind.Eligibility, SubjectOf(Family, Instrument), Date);

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Date("date", Date),
            Checks.Fraction("staff", Staff),
            Checks.Fraction("assets", Assets),
            Checks.Fraction("head_office", HeadOffice)
        );
}

/// <summary>A decision to keep a suspended line, and to look again on <paramref name="Until"/>.</summary>
public sealed record Reassessment(string Instrument, LocalDate Until) : IFact
{
    public FactKey Key() => new(FactKind.Reassessment, Instrument, Until);

    public LocalDate FirstDay() => Dates.Latest;

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() => Checks.All(Checks.Date("until", Until));
}

/// <summary>Puts a company in <paramref name="Index"/> at one review, or out of the whole family if that is null.</summary>
public sealed record ReviewOverride(string Family, YearMonth Review, string Instrument, string? Index = null) : IFact
{
    public FactKey Key() => new(FactKind.Override, EligibilityDecision.SubjectOf(Family, Instrument), Review.OnDayOfMonth(1));

    public LocalDate FirstDay() => Dates.Latest;

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems() => Checks.All(Checks.Id("instrument", Instrument));
}
