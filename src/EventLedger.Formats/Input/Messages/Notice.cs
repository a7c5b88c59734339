namespace EventLedger.Formats.Input;

/// <param name="Currency">Null for a bare rate.</param>
internal sealed record Cash(decimal Amount, Currency? Currency)
{
    public override string ToString() => $"{Currency} {Amount.Plain()}".TrimStart();
}

/// <summary>One choice that holders have, or what a message says outside its options.</summary>
internal sealed class NoticeOption
{
    public bool IsDefault { get; set; }
    public bool IsCancelled { get; set; }
    public Currency? Currency { get; set; }
    public List<Cash> Gross { get; } = [];
    public List<Cash> Paid { get; } = [];
    public List<Cash> Offered { get; } = [];
    public List<ShareRatio> Added { get; } = [];
    public List<ShareRatio> Replacing { get; } = [];

    /// <summary>Those that holders receive.</summary>
    public List<string> Securities { get; } = [];

    public bool HasOffer => Gross.Count + Offered.Count + Added.Count + Replacing.Count > 0;
}

/// <summary>What ISO 15022 and ISO 20022 have in common. Either parser fills it in, and <see cref="NoticeTerms"/> reads it.</summary>
internal sealed class Notice
{
    private const int MostNotes = 20;

    private readonly List<string> notes = [];

    public string Code { get; set; } = "";
    public string Security { get; set; } = "";
    public List<LocalDate> ExDates { get; } = [];
    public bool ExDateIsOpen { get; set; }
    public List<LocalDate> EffectiveDates { get; } = [];
    public LocalDate? Announced { get; set; }
    public bool IsLabelledSpecial { get; set; }
    public decimal? PerCentSought { get; set; }
    public ShareRatio? RightsForShares { get; set; }
    public NoticeOption General { get; } = new();
    public List<NoticeOption> Options { get; } = [];
    public ValueList<string> Notes => [.. notes];

    public void Note(string sentence)
    {
        if (notes.Count < MostNotes && !notes.Contains(sentence))
            notes.Add(sentence);
    }

    public void NoteStatus(bool complete, bool confirmed)
    {
        if (!confirmed)
            Note("The sender has not confirmed the event");
        if (!complete)
            Note("The sender says that its terms are not complete");
    }

    public void NotePaging() => Note("It is one page of several, and only the first page's terms are read");

    public void NoteOtherPrice() => Note("It gives a price that is not an amount per share, which is not taken");
}
