namespace EventLedger.Application;

/// <summary>The complaints about the levels of a period.</summary>
/// <param name="Index">Null for all.</param>
/// <param name="Open">Only those that are not resolved.</param>
public sealed record ListComplaints(string? Index = null, bool Open = false) : PeriodQuery;

/// <summary>One complaint's file: its steps, its documents, and who may not investigate it.</summary>
public sealed record ShowComplaint(long Complaint) : Query;

internal sealed class ListComplaintsHandler(Connection connection) : QueryHandler<ListComplaints>(connection)
{
    protected override Outcome<Report> Answer(ListComplaints query, Ledger ledger) =>
        ledger
            .Facts.Choose(query.Index is null ? [] : [query.Index])
            .Then<Report>(choice =>
                Report.Of(
                    Rows(
                        "complaints",
                        ["complaint", "index", "date", "complainant", "received_at", "status", "text"],
                        Complaint
                            .All(ledger.Log)
                            .Where(one =>
                                choice.Has(one.Received.Index)
                                && one.Received.Date >= query.First
                                && one.Received.Date <= query.Last
                            )
                            .Where(one => !query.Open || one.Resolution is null),
                        one =>
                            [
                                one.Number,
                                one.Received.Index,
                                one.Received.Date,
                                one.Received.Complainant,
                                ledger.Log.Envelope(one.Number).RecordedAt,
                                one.Status,
                                one.Received.Text,
                            ]
                    )
                )
            );
}

internal sealed class ShowComplaintHandler(Connection connection) : QueryHandler<ShowComplaint>(connection)
{
    protected override Outcome<Report> Answer(ShowComplaint query, Ledger ledger)
    {
        if (Complaint.Find(ledger.Log, query.Complaint).Refused(out var refusal, out var complaint))
            return refusal;
        var (log, received) = (ledger.Log, complaint.Received);
        var steps = complaint
            .Investigations.Select(one => (Step: "investigated", one.Position, Text: one.Fact.Findings))
            .Prepend((Step: "received", Position: complaint.Number, received.Text))
            .ToList();
        if (complaint.Resolution is { } end)
            steps.Add(("resolved", end.Position, end.Fact.Response));
        return new Report
        {
            Fields =
            [
                new("complaint", complaint.Number),
                new("index", received.Index),
                new("date", received.Date),
                new("complainant", received.Complainant),
                new("status", complaint.Status),
            ],
            Tables =
            [
                Rows("steps", ["step", "event", "recorded_at", "actor", "text"], steps, one =>
                    [one.Step, one.Position, log.Envelope(one.Position).RecordedAt, log.Envelope(one.Position).Actor, one.Text]
                ),
                ListDocumentsHandler.Table(
                    log,
                    log.AllOf<DocumentAttached>().Where(one => one.Fact.Complaint == complaint.Number)
                ) with
                {
                    Title = "Documents",
                },
                Rows(
                    "involved",
                    ["person", "event"],
                    complaint.Involved(ledger),
                    one => [one.Person, one.Position],
                    "Involved in the level, and so barred from the investigation"
                ),
            ],
        };
    }
}
