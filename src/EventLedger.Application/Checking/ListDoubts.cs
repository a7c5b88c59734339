namespace EventLedger.Application;

/// <summary>The doubts that closes have put on record, with the reason if one had to be accepted.</summary>
public sealed record ListDoubts(InputCheck? Check = null, string? Instrument = null) : PeriodQuery;

internal sealed class ListDoubtsHandler(Connection connection) : QueryHandler<ListDoubts>(connection)
{
    protected override Outcome<Report> Answer(ListDoubts query, Ledger ledger)
    {
        var named = query.Instrument is null ? null : ledger.Facts.Instrument(query.Instrument);
        if (named?.Refusal is { } refusal)
            return refusal;
        var (rows, listed) = (new List<object?[]>(), new HashSet<(long, LocalDate?, Doubt)>());
        for (var position = 1L; position <= ledger.Log.Position; position++)
        {
            var heading = ledger.Log.Heading(position);
            if (heading.Type != typeof(DoubtsRaised) || heading.Day < query.First || heading.Day > query.Last)
                continue;
            var doubts = ((DoubtsRaised)ledger.Log.Read(position)).Doubts.Where(doubt =>
                (query.Check?.Word() ?? doubt.Check) == doubt.Check && (named?.Value.Id ?? doubt.Subject) == doubt.Subject
            );
            var envelope = ledger.Log.Envelope(position);
            // Families that hold the same share may each have recorded its doubt.
            rows.AddRange(
                doubts
                    .Where(doubt => listed.Add((envelope.CommandStart, heading.Day, doubt)))
                    .Select(doubt =>
                        new object?[]
                        {
                            heading.Day,
                            doubt.Check,
                            doubt.Subject,
                            position,
                            envelope.Actor,
                            envelope.Reason,
                            doubt.Text,
                        }
                    )
            );
        }
        return Report.Of(
            new(
                "doubts",
                ["date", "check", "subject", "event", "actor", "accepted_because", "doubt"],
                [.. rows.OrderBy(row => (LocalDate?)row[0])]
            )
        );
    }
}
