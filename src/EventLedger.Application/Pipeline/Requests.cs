namespace EventLedger.Application;

/// <summary>Anything that the command line, the API or a page can ask of a ledger.</summary>
public interface ILedgerRequest : IRequest<Outcome<Report>>;

/// <summary>A request that writes nothing.</summary>
public abstract record Query : ILedgerRequest
{
    /// <summary>A position or a time: answers as the ledger stood then.</summary>
    public string? KnownAt { get; init; }

    /// <summary>By default figures are the official ones, and facts are those known now.</summary>
    public View? View { get; init; }

    internal View Figures => View ?? Projections.View.Official;
}

/// <summary>A query about the days from one to another, both included.</summary>
public abstract record PeriodQuery : Query
{
    public LocalDate? From { get; init; }

    public LocalDate? To { get; init; }

    internal LocalDate First => From ?? Dates.Earliest;

    internal LocalDate Last => To ?? Dates.Latest;
}

/// <summary>A request whose events are written together, or not at all.</summary>
/// <param name="Name">What the envelopes of its events call it.</param>
public abstract record LedgerCommand(string Name) : ILedgerRequest
{
    public const int LongestReason = 2000;

    /// <summary>Decides and reports, and writes nothing.</summary>
    public bool DryRun { get; init; }

    public string? Reason { get; init; }
}
