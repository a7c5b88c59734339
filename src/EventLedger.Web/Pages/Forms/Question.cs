namespace EventLedger.Web.Pages;

public enum Control
{
    Text,
    Date,
    Number,
    Code,
    Instrument,
    Choice,
    Tick,
    Paragraph,
    File,
    Files,
}

/// <summary>One field of a form. It is named as the request's field is, so that a problem finds its way to it.</summary>
public sealed record Question(string Name, string Help, Control Control = Control.Text, bool Required = false)
{
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>What it holds before anything is typed.</summary>
    public string? Initial { get; init; }

    /// <summary>Is folded away until it is needed.</summary>
    public bool Rare { get; init; }

    public static Question Instrument { get; } = new("instrument", "Its id, ISIN or ticker", Control.Instrument, Required: true);

    public static Question Reason(bool required = false) => new("reason", "Why, for the record", Required: required);

    public static Question Choice(string name, string help, IEnumerable<string> choices, bool required = false) =>
        new(name, help, Control.Choice, required) { Choices = [.. choices] };

    public static Question Of(Term term) =>
        FieldHelp.Placeholder(term.Name) switch
        {
            "DATE" => new(term.Name, term.Meaning, Control.Date, term.Required),
            "CODE" or "MIC" => new(term.Name, term.Meaning, Control.Code, term.Required),
            "NUMBER" => new(term.Name, term.Meaning, Control.Number, term.Required),
            var choices when choices.Contains('|') => Choice(term.Name, term.Meaning, choices.Split('|'), term.Required),
            _ when term.Name is "instrument" or "other" or "holds" => new(
                term.Name,
                term.Meaning,
                Control.Instrument,
                term.Required
            ),
            _ => new(term.Name, term.Meaning, Required: term.Required) { Rare = term.Name == "id" },
        };

    /// <summary>What every <see cref="RecordingCommand"/> may be asked, apart from its reason.</summary>
    public static IEnumerable<Question> Exceptions(bool forActions) =>
        new Question[]
        {
            new("correct", "Accept facts about days that are closed. No published level moves until you restate", Control.Tick),
            Choice(
                "late",
                "If the ex-date is closed: restate those days, or apply it from the next open day",
                Words.All<LateChoice>()
            ),
            new("confirm_duplicates", "Accept an action that looks like one already recorded", Control.Tick),
        }
            .Take(forActions ? 3 : 1)
            .Select(question => question with { Rare = true });

    public bool Owns(Problem problem) => problem.Origin is null && problem.Field?.Replace('-', '_') == Name;
}
