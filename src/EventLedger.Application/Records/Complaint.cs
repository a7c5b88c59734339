namespace EventLedger.Application;

/// <summary>A complaint, and what has been done about it so far.</summary>
internal sealed record Complaint(
    long Number,
    ComplaintReceived Received,
    IReadOnlyList<Stated<ComplaintInvestigated>> Investigations,
    Stated<ComplaintResolved>? Resolution
)
{
    public const int LongestText = 10_000;

    public string Status => Resolution?.Fact.Outcome.Word() ?? (Investigations.Count > 0 ? "investigated" : "open");

    public static List<Complaint> All(EventLog log)
    {
        var investigations = log.AllOf<ComplaintInvestigated>().ToLookup(one => one.Fact.Complaint);
        var resolutions = log.AllOf<ComplaintResolved>().ToLookup(one => one.Fact.Complaint);
        return
        [
            .. log.AllOf<ComplaintReceived>()
                .Select(one => new Complaint(
                    one.Position,
                    one.Fact,
                    [.. investigations[one.Position]],
                    resolutions[one.Position].FirstOrDefault()
                )),
        ];
    }

    public static Outcome<Complaint> Find(EventLog log, long number) =>
        All(log).Find(complaint => complaint.Number == number) is { } found
            ? found
            : new Problem("No complaint has that number", "'complaint list' shows them", "complaint", number.Plain());

    /// <summary>Line breaks are kept, as line feeds.</summary>
    public static string Tidy(string text) => text.ReplaceLineEndings("\n").Trim();

    /// <summary>
    /// Those who had a part in the level before the complaint came, each with an event that shows it: they recorded or approved
    /// a version of it, an input of its day, or a decision behind its divisor.
    /// </summary>
    public IEnumerable<(string Person, long Position)> Involved(Ledger ledger)
    {
        var (log, then) = (ledger.Log, ledger.History.At(Number));
        var (index, day) = (then.Facts.Indices[Received.Index], Received.Date);
        var previous = then.Facts.CalendarOf(index.Family).Previous(day);
        bool IsPart(EventHeading heading) =>
            heading.Day?.IsIn(previous, day) == true
            && (
                heading.Type == typeof(LevelsPublished)
                    ? heading.Subject == index.Family
                    : heading.Type == typeof(ClosesRecorded)
                        || heading.Type == typeof(FactWithdrawn)
                        || heading.Type.IsAssignableTo(typeof(IFactsRecorded))
            );
        var causes = then.Days(index, View.Official, day, day, new(index.Kind == IndexKind.Dividend ? null : index.Code))
            .Where(closed => closed.Refusal is null)
            .SelectMany(closed => closed.Value.Traces)
            .SelectMany(trace =>
                trace.Adjustments.Select(entry => entry.Cause).Concat(trace.Dividends.Select(paid => paid.Cause))
            )
            .Select(cause => cause.Position)
            .OfType<long>();
        return log.Headings()
            .Where(heading => heading.Position < Number && IsPart(heading))
            .Select(heading => heading.Position)
            .Union(causes)
            .Select(log.Envelope)
            .SelectMany(envelope =>
                new[] { envelope.Actor, envelope.Approver }.OfType<string>().Select(person => (person, envelope.Position))
            )
            .DistinctBy(one => one.person);
    }

    /// <summary>Null if the caller may take the next step.</summary>
    public Problem? Bar(Ledger ledger)
    {
        const string Remedy = "Leave it to someone who was not involved; 'complaint show' lists those who were";
        var actor = ledger.Connection.Caller.Actor;
        if (Resolution is not null)
            return new(
                $"Event {Resolution.Position.Plain()} has resolved it",
                "Record a new complaint if it is raised again",
                "complaint",
                Number.Plain()
            );
        if (FourEyes.IsSamePerson(actor, Received.Complainant))
            return new($"{actor} made this complaint", Remedy);
        return
            Involved(ledger).FirstOrDefault(one => FourEyes.IsSamePerson(one.Person, actor)) is { Position: > 0 and var position }
            ? new(
                $"{actor} had a part in the level of {Received.Index} on {Received.Date.Iso()} (event {position.Plain()})",
                Remedy
            )
            : null;
    }
}

internal static class RecordRules
{
    public static IEnumerable<Stated<T>> AllOf<T>(this EventLog log)
        where T : ILedgerEvent => log.PositionsOf<T>().Select(position => new Stated<T>((T)log.Read(position), position));

    public static IRuleBuilderOptions<T, string> IsProse<T>(this IRuleBuilder<T, string> text) =>
        text.Must(given =>
                given is not null && Checks.Label("text", Complaint.Tidy(given).Replace('\n', ' '), Complaint.LongestText) is null
            )
            .Otherwise(
                "It is blank, too long or holds a control character",
                $"Give up to {Complaint.LongestText.Plain()} characters, and attach anything longer as a document"
            );
}
