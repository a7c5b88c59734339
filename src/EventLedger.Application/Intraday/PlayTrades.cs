namespace EventLedger.Application;

/// <summary>Trades or rates in order of time.</summary>
/// <param name="CanReread">It is a file, which is checked whole before anything is published. A pipe cannot be.</param>
public sealed record TradeSource(string Name, Func<TextReader> Open, bool CanReread);

/// <summary>Publishes intraday levels on the trades' own clock. At their end it runs on to the end of trading, and closes the day if it can.</summary>
/// <param name="Published">Is given the levels as soon as they are on disk.</param>
public sealed record PlayTrades(IReadOnlyList<TradeSource> Sources, Action<IReadOnlyList<LiveLevel>> Published) : ILedgerRequest
{
    public const int FastestSpeed = 100_000;

    /// <summary>The last tick to publish. The day stays open.</summary>
    public LocalTime? Until { get; init; }

    /// <summary>Does not close a day whose closes are recorded.</summary>
    public bool KeepOpen { get; init; }

    public bool SkipUnknown { get; init; }

    public bool ApproveReviews { get; init; }

    /// <summary>So many seconds of trading take one second. By default there is no waiting.</summary>
    public long? Speed { get; init; }
}

internal sealed class PlayTradesValidator : AbstractValidator<PlayTrades>
{
    public PlayTradesValidator() =>
        RuleFor(command => command.Speed)
            .Must(speed => speed is null or (>= 1 and <= PlayTrades.FastestSpeed))
            .Otherwise("It is out of range", $"Give 1 to {PlayTrades.FastestSpeed.Plain()}");
}

internal sealed class PlayTradesHandler(Connection connection) : IRequestHandler<PlayTrades, Outcome<Report>>
{
    /// <summary>A feed may deliver a trade late. A file that goes back further than this is taken to be unsorted.</summary>
    private const int LateMinutes = 5;

    public async Task<Outcome<Report>> Handle(PlayTrades request, CancellationToken cancellationToken)
    {
        if (connection.Store.Head().Position == 0)
            return Lookups.NoLedger(connection);
        var ledger = connection.Read();
        if (request.ApproveReviews && FourEyes.IsOn(ledger.Log))
            return new Problem(
                "Under four eyes a review needs a second person",
                "Leave it out, and use 'review approve' and 'approve'",
                "approve-reviews"
            );
        var (names, day) = (new TradeNames(ledger.Facts), DayOpener.NextDay(ledger.Facts));
        if (
            request
                .Sources.Where(source => source.CanReread)
                .Select(source =>
                    Check(source, names, day, request.SkipUnknown, Amsterdam.At(connection.Clock.GetCurrentInstant()))
                )
                .OfType<Problem>()
                .FirstOrDefault() is
            { } problem
        )
            return problem;

        var inputs = request.Sources.Select(source => source.Open()).ToList();
        try
        {
            var readers = inputs.Zip(request.Sources, (input, source) => new TradeReader(input, source.Name, day)).ToList();
            return await new TradeRun(connection, request, names, cancellationToken).Play(readers);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }

    private static Problem? Check(TradeSource source, TradeNames names, LocalDate? day, bool skipUnknown, LocalDateTime now)
    {
        using var input = source.Open();
        var reader = new TradeReader(input, source.Name, day);
        Trade? latest = null;
        while (reader.TryRead(out var trade))
        {
            if (!skipUnknown && names.Resolve(trade.Instrument) is null)
                return names.Unknown(trade, source.Name);
            if (TimeInvariants.Ahead(trade, now, source.Name) is { } ahead)
                return ahead;
            if (!(trade.At < latest?.At))
                latest = trade;
            else if (
                trade.At.Date != latest.Value.At.Date
                || (!trade.Cancels && trade.At.PlusMinutes(LateMinutes) < latest.Value.At)
            )
                return new(
                    $"It is more than {LateMinutes.Plain()} minutes before the time on line {latest.Value.Line.Plain()}",
                    "Sort the file by time",
                    "time",
                    Amsterdam.Iso(trade.At),
                    new(source.Name, trade.Line)
                );
        }
        return reader.Problem;
    }
}
