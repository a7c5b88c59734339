namespace EventLedger.Domain;

/// <summary>Actions with one ex-date are applied in this order, whatever the order of entry.</summary>
public enum ActionType
{
    Suspension,
    Resumption,
    Removal,
    Takeover,
    Dividend,
    ScripDividend,
    SpecialDividend,
    OtherRights,
    SpinOff,
    Rights,
    Tender,
    Bonus,
    Split,
    DividendCorrection,
}

/// <summary>Whether a cash amount is per share before or after that day's split or bonus issue.</summary>
public enum Basis
{
    Before,
    After,
}

/// <summary>A notice's terms, per share held on the cum-day. <see cref="ActionTerms"/> says which a type takes.</summary>
/// <param name="Currency">Of the cash terms; the instrument's if null.</param>
/// <param name="EurAmount">The option to be paid in euro.</param>
/// <param name="Other">The bidder, or the company that is spun off.</param>
/// <param name="Corrects">The id of the dividend whose amount changes.</param>
/// <param name="Pending">True if the terms are missing or not final. No calculation uses such an action.</param>
public sealed record CorporateAction(
    string Id,
    ActionType Type,
    string Instrument,
    LocalDate ExDate,
    decimal? Amount = null,
    Currency? Currency = null,
    decimal? EurAmount = null,
    Basis? Basis = null,
    decimal? New = null,
    decimal? Held = null,
    decimal? Price = null,
    string? Other = null,
    decimal? Fraction = null,
    bool? Fungible = null,
    LocalDate? Announced = null,
    string? Corrects = null,
    bool? Pending = null
) : IFact
{
    public static IComparer<CorporateAction> Order { get; } =
        Comparer<CorporateAction>.Create(
            (a, b) =>
                a.ExDate != b.ExDate ? a.ExDate.Number() - b.ExDate.Number()
                : a.Type != b.Type ? ((int)a.Type).CompareTo((int)b.Type)
                : a.Instrument != b.Instrument ? string.CompareOrdinal(a.Instrument, b.Instrument)
                : string.CompareOrdinal(a.Id, b.Id)
        );

    public FactKey Key() => new(FactKind.Action, Id);

    public LocalDate FirstDay() => ExDate;

    public IEnumerable<Problem> Problems() => ActionTerms.Check(this);

    public IFact WithInstruments(Func<string, string> rename) =>
        this with
        {
            Instrument = rename(Instrument),
            Other = Other is null ? null : rename(Other),
        };

    /// <summary>r = new / held; zero when the terms hold no shares.</summary>
    public Rational Ratio() => New is { } offered && Held is { } held ? (Rational)offered / held : Rational.Zero;

    /// <summary>What one listed share becomes. Only a split or a bonus issue changes the count without a notice.</summary>
    public Rational ListedShareFactor() =>
        Type switch
        {
            ActionType.Split => Ratio(),
            ActionType.Bonus => 1 + Ratio(),
            _ => Rational.One,
        };

    public bool IsPending() => Pending == true;

    public bool IsExit() => Type is ActionType.Removal or ActionType.Takeover;

    public bool IsOrdinaryDividend() => Type is ActionType.Dividend or ActionType.ScripDividend;
}
