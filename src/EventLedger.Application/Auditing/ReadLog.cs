namespace EventLedger.Application;

/// <summary>Writes the events after a position as <see cref="Export"/> would. The field <c>position</c> is the last one written.</summary>
public sealed record ReadLog(long After, Stream Output, int Limit = ReadLog.MostEvents) : ILedgerRequest
{
    public const int MostEvents = 1000;

    /// <summary>The event that passes this is the last.</summary>
    public const int MostBytes = 8 << 20;
}

internal sealed class ReadLogValidator : AbstractValidator<ReadLog>
{
    public ReadLogValidator() =>
        RuleFor(request => request.Limit)
            .InclusiveBetween(1, ReadLog.MostEvents)
            .Otherwise("It is out of range", $"Give 1 to {ReadLog.MostEvents.Plain()}");
}

internal sealed class ReadLogHandler(Connection connection) : IRequestHandler<ReadLog, Outcome<Report>>
{
    public Task<Outcome<Report>> Handle(ReadLog request, CancellationToken cancellationToken) => Task.FromResult(Read(request));

    private Outcome<Report> Read(ReadLog request)
    {
        var (head, last, bytes) = (connection.Store.Head().Position, request.After, 0L);
        if (last < 0 || last > head)
            return new Problem(
                "The log has no such position",
                $"Give one from 0 to {head.Plain()}. If you had read further, this is another log or an older copy",
                "after",
                last.Plain()
            );
        foreach (var stored in connection.Store.Read(last, Math.Min(head, last + request.Limit)))
        {
            if (stored.Position != ++last)
                throw new UnreadableEventException(last, $"Event {last.Plain()} is missing from the log.");
            request.Output.Write(stored.Bytes);
            request.Output.Write("\n"u8);
            if ((bytes += stored.Bytes.Length) >= ReadLog.MostBytes)
                break;
        }
        return new Report { Fields = [new("position", last)] };
    }
}
