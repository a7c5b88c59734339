using System.Text;

namespace EventLedger.Application;

/// <summary>The last events that pass the filters, oldest first. The period is that of the day which an event concerns.</summary>
public sealed record ListEvents : PeriodQuery
{
    public const int MostEvents = 100_000;

    /// <summary>An event's type, or its beginning.</summary>
    public string? Type { get; init; }

    /// <summary>An instrument, an index or an action's id.</summary>
    public string? Subject { get; init; }

    public string? Actor { get; init; }

    /// <summary>Gives the first events after this position instead, to read the log forward.</summary>
    public long? After { get; init; }

    /// <summary>Leaves out the events from this position on, to read the log backward.</summary>
    public long? Before { get; init; }

    public int Limit { get; init; } = 50;
}

internal sealed class ListEventsValidator : AbstractValidator<ListEvents>
{
    public ListEventsValidator()
    {
        RuleFor(query => query.Limit)
            .InclusiveBetween(1, ListEvents.MostEvents)
            .Otherwise("It is out of range", $"Give 1 to {ListEvents.MostEvents.Plain()}; 'export' writes the whole log");
        RuleFor(query => query.After)
            .Must(after => !(after < 0))
            .Otherwise("It is below 0", "Give a position, or 0 for the start");
        RuleFor(query => query.Type)
            .Must(type =>
                type is null || EventCatalog.Standard.Names.Any(name => name.StartsWith(type, StringComparison.OrdinalIgnoreCase))
            )
            .Otherwise("No event has that type", $"Use {string.Join(", ", EventCatalog.Standard.Names)}");
    }
}

internal sealed class ListEventsHandler(Connection connection) : QueryHandler<ListEvents>(connection)
{
    protected override Outcome<Report> Answer(ListEvents query, Ledger ledger)
    {
        var log = ledger.Log;
        var subject = query.Subject is { } name
            ? new InstrumentNames(ledger.Facts).Resolve(name) ?? ledger.Facts.Indices.Find(name.ToUpperInvariant())?.Code ?? name
            : null;
        bool Passes(long position) =>
            !(position >= query.Before)
            && log.TypeName(position).StartsWith(query.Type ?? "", StringComparison.OrdinalIgnoreCase)
            && (
                query is { From: null, To: null }
                || (log.Heading(position).Day is { } day && day >= query.First && day <= query.Last)
            )
            && (subject is null || Concerns(ledger, position, subject))
            && (query.Actor is null || log.Envelope(position).Actor == query.Actor);

        var found = new List<long>();
        var (start, step) = query.After is { } after ? (Math.Min(after, log.Position) + 1, 1) : (log.Position, -1);
        for (var position = start; position >= 1 && position <= log.Position && found.Count <= query.Limit; position += step)
        {
            if (Passes(position))
                found.Add(position);
        }
        var more =
            found.Count > query.Limit ? $"There are more than these {query.Limit.Plain()}; raise --limit, or use --after." : null;
        return Report.Of(EventRows.Table("events", ledger, found.Take(query.Limit).Order())).Warning(more);
    }

    /// <summary>A day's closes name nearly every instrument, so only a correction of one counts.</summary>
    private static bool Concerns(Ledger ledger, long position, string subject)
    {
        var heading = ledger.Log.Heading(position);
        if (
            heading.Subject is not null
            && (
                heading.Subject == subject
                || (
                    heading.Type.Name.StartsWith("Levels", StringComparison.Ordinal)
                    && heading.Subject == ledger.Facts.Indices.Find(subject)?.Family
                )
            )
        )
            return true;
        if (heading.Type == typeof(ClosesRecorded))
            return ledger.Facts.ClosedFamilies.Any(family => family.LateFacts.Any(late => late.Position == position))
                && ((ClosesRecorded)ledger.Log.Read(position)).Instruments.Contains(subject);
        return !heading.Type.IsAssignableTo(typeof(IBulkEvent))
            && ledger.Log.Read(position) is IFactsRecorded recorded
            && recorded
                .Stated()
                .Any(fact =>
                    fact.Key().Subject == subject
                    || fact.WithInstruments(id => id == subject ? "" : id) is var without && !without.Equals(fact)
                );
    }
}

/// <summary>One event, exactly as it is stored.</summary>
public sealed record ShowEvent(long Position) : Query;

internal sealed class ShowEventHandler(Connection connection) : QueryHandler<ShowEvent>(connection)
{
    protected override Outcome<Report> Answer(ShowEvent query, Ledger ledger)
    {
        if (query.Position < 1 || query.Position > ledger.Log.Position)
            return new Problem(
                "The log has no such position",
                $"Give one from 1 to {ledger.Log.Position.Plain()}",
                "position",
                query.Position.Plain()
            );
        var stored = ledger.Log.Stored(query.Position);
        var envelope = Envelope.Of(stored);
        return new Report
        {
            Fields =
            [
                new("position", stored.Position),
                new("type", envelope.Type),
                new("version", envelope.Version),
                new("recorded_at", envelope.RecordedAt),
                new("actor", envelope.Actor),
                new("approver", envelope.Approver),
                new("command", envelope.Command),
                new("source", envelope.Source),
                new("reason", envelope.Reason),
                new("what", EventRows.Describe(ledger, query.Position)),
                new("hash", stored.Hash),
                new("bytes", Encoding.UTF8.GetString(stored.Bytes)),
            ],
        };
    }
}
