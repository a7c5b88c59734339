namespace EventLedger.Web;

/// <summary>What the API's parameters mean, for its reference. A name means the same on every route.</summary>
internal static class Glossary
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        [ApiRoute.KeyHeader] = "Your own name for this command, such as a UUID. Sent again, to any node, it records nothing more",
        ["actor"] = "Only this person's events",
        ["accept_doubts"] =
            "Close in spite of the checks that stop it, and let the last prices stand on a day without closes; needs a reason",
        ["after"] =
            "Read forward from the event after this position; 0 for the start. For a cessation, the day of the last close",
        ["all"] = "Also the rows that are usually left out",
        ["register"] = "Also sign the register, so that a later pack can be shown to leave nothing out",
        ["strict"] = "Also hold launches, accepting doubts, and changes to recorded values and to instruments",
        ["all_lines"] = "Every line's part in the move, not only the largest",
        ["approve_reviews"] = "Approve the rule book's own proposal for each review on the way, and record that",
        ["at"] = "From this time of day in Amsterdam; by default from the next tick",
        ["book"] = "A rule book's name, or an index's code",
        ["before"] = "Only the events before this position, to read the log backward",
        ["change"] = "The change's number, which is its position",
        ["changes"] = "The new terms, by the columns of actions.csv. An empty value removes a term",
        ["checkpoint"] = "The text of a checkpoint that you kept. The pack then proves that it extends that one",
        ["code"] = "An index's code, such as AEX",
        ["complaint"] = "The complaint's number, which is its position",
        ["confirm_duplicates"] = "Accept an action that looks like one already recorded; needs a reason",
        ["correct"] = "Accept what changes or adds to a closed day; needs a reason. No published level moves",
        ["daily"] = "Every day's levels too",
        ["date"] = "The day. A query takes the last close by default",
        ["dates"] = "How to read 01/02/2000, if the file cannot tell",
        ["days"] = $"How long the key works; {IssueApiKey.UsualDays.Plain()} by default",
        ["document"] = "The document's number, which is its position",
        ["dry_run"] = "Answer with what would happen, and record nothing",
        ["encoding"] = "The text encoding, if the file cannot tell",
        ["family"] = "Any index of the family",
        ["fields"] = "The fact, by the columns of its file",
        ["figure"] = "Which of our levels the file holds; by default its columns tell",
        ["files"] = "One part for each file, under the file's own name",
        ["format"] = "The form of the answer. Accept: text/csv does the same",
        ["from"] = "The first day",
        ["hash_only"] = "Record only the document's hash, as it is kept elsewhere",
        ["index"] = "An index's code",
        ["indices"] = "Codes of indices. A query, a close or a restatement takes all by default",
        ["instrument"] = "An instrument's id, ISIN or ticker",
        ["intraday"] = "Also every intraday level, with the prices behind it",
        ["known_at"] = "A position, or a time with its offset: answer as the ledger stood then",
        ["large_move"] = "A move of a close above this fraction is doubted",
        ["late"] = "For an action whose ex-date is closed: publish those days again, or apply it from the next open day",
        ["limit"] = "At most this many rows or events",
        ["month"] = "The month in which the review takes effect; by default the next review",
        ["numbers"] = "The decimal mark, if the file cannot tell",
        ["offset"] = "The rows to pass over",
        ["oidc_subject"] = "The person's subject at the identity provider. Left out, it stays; empty, it is removed",
        ["open"] = "Only those that are not resolved",
        ["original"] = "The messages as they were received",
        ["person"] = "The name that their events carry",
        ["precise"] = "As carried, not rounded as published",
        ["reason"] = "Why, for the record",
        ["response"] = "What the complainant is told",
        ["reviews"] = "Also derive each review again, and list the departures",
        ["search"] = "A part of an id or a name",
        ["since"] = "The earlier point, as a position or a time. The later one is known_at, or now",
        ["skip_unknown"] = "Pass over instruments that the ledger does not have",
        ["stop"] = "The checks that stop a close",
        ["subject"] = "An instrument, an index, or an action's id",
        ["table"] = "Only this table of the answer. CSV and paging take the first by default",
        ["terms"] = "By the columns of actions.csv",
        ["through"] = "The last day to close; by default the last day with closes",
        ["time"] = "The intraday level at this time in Amsterdam, instead of the close",
        ["to"] = "The last day",
        ["tolerance"] = "In index points; 0.01 by default",
        ["unchanged_days"] = "A close that stays the same for so many days is doubted",
        ["until"] = "The day of the next decision; for intraday publication, the time at which it resumes",
        ["versions"] = "Superseded levels too, with when and why",
        ["view"] = "What is published, or the same days from the facts as known now",
        ["wait"] = "Seconds to wait if there is no new event",
        ["whole_day"] = "Start at the first tick of the latest day, not at the next",
        ["whole_family"] = "Every index of its family",
    };

    public static string? Meaning(string name) => Meanings.GetValueOrDefault(name);

    /// <summary>In Markdown, the names that a request's terms or fields can have.</summary>
    public static string Notes(Type request) =>
        request == typeof(EnterAction)
            ? Table(
                "type",
                Enum.GetValues<ActionType>()
                    .Select(type =>
                        (
                            type.Word(),
                            Needing(
                                FieldHelp.Of(type),
                                ActionTerms.Of(type).Where(term => term.Required).Select(term => term.Name)
                            )
                        )
                    )
            ) + "\nWith `pending` = `yes`, an action needs only its `ex_date`.\n"
        : request == typeof(EnterFact)
            ? Table("kind", EnterFact.Kinds.Select(kind => (kind.Word(), FieldHelp.Of(kind))))
                + "\nA new instrument also needs `name`, `currency`, `market` and `country`. A known one keeps what is not given.\n"
        : "";

    private static IReadOnlyList<Term> Needing(IEnumerable<Term> terms, IEnumerable<string> needed) =>
        [.. terms.Select(term => term with { Required = term.Required || needed.Contains(term.Name) })];

    private static string Table(string heading, IEnumerable<(string Word, IReadOnlyList<Term> Terms)> rows) =>
        $"\n\n| {heading} | needs | may have |\n| --- | --- | --- |\n"
        + string.Concat(
            rows.Select(row => $"| {row.Word} | {Names(row.Terms, required: true)} | {Names(row.Terms, required: false)} |\n")
        );

    private static string Names(IEnumerable<Term> terms, bool required) =>
        string.Join(", ", terms.Where(term => term.Required == required).Select(term => $"`{term.Name}`"));
}
