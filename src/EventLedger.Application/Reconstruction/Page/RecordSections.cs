using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The parts of the report about files, people, complaints and documents.</summary>
internal sealed class RecordSections(Dossier dossier)
{
    private const int MostFiles = 100;

    public IReadOnlyList<long> Complaints { get; } =
    [
        .. dossier
            .Records.Where(one =>
                one.Data is ComplaintReceived complaint
                && dossier.Scope.Covers(complaint.Index)
                && dossier.Scope.Includes(complaint.Date)
            )
            .Select(one => one.Envelope.Position),
    ];

    private EventSheets Events => dossier.Events;

    public Html Inputs()
    {
        var files = dossier.Records.Where(one => one.Data is FileReceived).Select(one => one.Envelope.Position).ToList();
        var tables = Events
            .All.Where(sheet => sheet.File.StartsWith("inputs/", StringComparison.Ordinal))
            .OrderBy(sheet => sheet.File, StringComparer.Ordinal);
        return Join(
            Paragraph(
                $"The pack holds every input dated from {dossier.Pack.Horizon} to {dossier.Scope.To}, whenever it was recorded, and the earlier facts that the calculation can use. Each row names its event, and {File("records/events.csv")} gives that event's source, time and actor."
            ),
            Of(
                $"<h3>Rows in each table of inputs</h3><dl class=\"parameters\">{tables.Select(sheet => Of($"<div><dt>{sheet.File}</dt><dd>{Grouped(sheet.Cells.Count(), 0)}</dd></div>"))}</dl>"
            ),
            Table(
                "~File and its SHA-256|#Bytes|Received (UTC)|By",
                files
                    .TakeLast(MostFiles)
                    .Select(
                        object?[] (position) =>
                            [
                                Join(
                                    Cite(Events.Data(position), "name"),
                                    Aside(Of($"<code>{Cite(Events.Data(position), "sha256")}</code>"))
                                ),
                                Cite(Events.Data(position), "bytes", 0),
                                dossier.When(position),
                                dossier.Who(position),
                            ]
                    ),
                "No input came from a file.",
                files.Count > MostFiles
                    ? $"The last {MostFiles.Plain()} source files; records/file-received.csv has all {files.Count.Plain()}"
                    : "Source files"
            )
        );
    }

    public Html People()
    {
        var parts = Events.Envelopes.SelectMany(envelope =>
            new (string? Person, string Column)[] { (envelope.Actor, "actor"), (envelope.Approver, "approver") }
                .Where(part => part.Person is not null)
                .Select(part => (part.Person, part.Column, Envelope: envelope))
        );
        var people = parts
            .GroupBy(part => part.Person)
            .OrderBy(person => person.Key, StringComparer.Ordinal)
            .Select(
                object?[] (person) =>
                    [
                        Cite(Events.Envelope(person.First().Envelope.Position), person.First().Column),
                        string.Join(
                            ", ",
                            person
                                .Select(part => (part.Column == "approver" ? "approved " : "") + part.Envelope.Command)
                                .Distinct()
                        ),
                        person.Count(),
                        Cite(Events.Envelope(person.First().Envelope.Position), "recordedAt"),
                        Cite(Events.Envelope(person.Last().Envelope.Position), "recordedAt"),
                    ]
            );
        var policy = dossier
            .Records.Where(one => one.Data is FourEyesSet)
            .Select(
                object?[] (one) =>
                    [
                        $"Turned {FourEyes.Describe((FourEyesSet)one.Data)}",
                        dossier.When(one.Envelope.Position),
                        dossier.Who(one.Envelope.Position),
                        dossier.Why(one.Envelope.Position),
                    ]
            );
        return Join(
            Paragraph(
                $"These people recorded or approved the events in the pack. The names are those that the ledger was given."
            ),
            Table("Person|~Commands|#Events|First (UTC)|Last (UTC)", people),
            Table(
                "Four eyes|When (UTC)|By|~Reason",
                policy,
                "The four eyes policy has never been on, so no change needed a second person.",
                "Approval by a second person"
            )
        );
    }

    public Html ComplaintFiles() =>
        Complaints.Count == 0
            ? Of($"<p class=\"none\">No complaint about these days has been recorded.</p>")
            : Join(Complaints.Select(Complaint));

    public Html Documents() =>
        Table(
            "About|~Document and its SHA-256|Attached (UTC)|By",
            dossier
                .Records.Where(one =>
                    one.Data is DocumentAttached paper
                    && (paper.Index is null || dossier.Scope.Covers(paper.Index))
                    && dossier.Scope.Includes(paper.Date)
                )
                .Select(
                    object?[] (one) =>
                    {
                        var (position, paper, row) = (
                            one.Envelope.Position,
                            (DocumentAttached)one.Data,
                            Events.Data(one.Envelope.Position)
                        );
                        return
                        [
                            Join(
                                Cite(row, "date"),
                                paper.Complaint is null ? None : Aside(Of($"complaint {Cite(row, "complaint")}"))
                            ),
                            Join(
                                Cite(row, "name"),
                                one.Envelope.Reason is null ? None : Of($": {dossier.Why(position)}"),
                                Aside(
                                    paper.Content is null
                                        ? "The administrator keeps it outside the ledger."
                                        : File(PackWriter.FileOf(position, paper))
                                ),
                                Aside(Of($"<code>{Cite(row, "sha256")}</code>"))
                            ),
                            dossier.When(position),
                            dossier.Who(position),
                        ];
                    }
                ),
            "No document about these days has been attached."
        );

    public Html Messages() =>
        Table(
            "Sender|~Message|Security|Received (UTC)|By",
            dossier.Messages.Select(
                object?[] (one) =>
                {
                    var message = one.Fact.Message;
                    return
                    [
                        message.Sender,
                        $"{message.Format} {message.Code} {message.EventId}, {message.Function.Word()}",
                        message.Security,
                        dossier.When(one.Position),
                        dossier.Who(one.Position),
                    ];
                }
            ),
            caption: "Corporate action messages; records/message-received.csv has each as it arrived"
        );

    private Html Complaint(long number)
    {
        var row = Events.Data(number);
        var steps = dossier
            .Records.Where(one =>
                ((one.Data as ComplaintInvestigated)?.Complaint ?? (one.Data as ComplaintResolved)?.Complaint) == number
            )
            .Select(one =>
                (one.Envelope.Position, Resolved: one.Data is ComplaintResolved, Row: Events.Data(one.Envelope.Position))
            )
            .ToList();
        object?[] Step(object what, long position, Html text) => [what, dossier.When(position), dossier.Who(position), text];
        return Join(
            Of(
                $"<h3>Complaint {number}, by {Cite(row, "complainant")}, about {Cite(row, "index")} on {Cite(row, "date")}{(steps.Exists(step => step.Resolved) ? "" : " (still open)")}</h3>"
            ),
            Table(
                "Step|When (UTC)|By|~Text",
                [
                    Step("Received", number, Cite(row, "text")),
                    .. steps.Select(step =>
                        step.Resolved
                            ? Step(Join("Resolved", Aside(Cite(step.Row, "outcome"))), step.Position, Cite(step.Row, "response"))
                            : Step("Investigated", step.Position, Cite(step.Row, "findings"))
                    ),
                ]
            )
        );
    }
}
