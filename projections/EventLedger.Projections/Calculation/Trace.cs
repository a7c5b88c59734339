namespace EventLedger.Projections;

/// <summary>Asks a calculation to say why. Without it, only the figures come out.</summary>
/// <param name="Index">Null for every index of the family.</param>
/// <param name="Lines">Also each line's weight and contribution, which costs the most.</param>
public sealed record Tracing(string? Index = null, bool Lines = false);

public sealed record LineFigures(
    string Instrument,
    decimal Shares,
    decimal FreeFloat,
    decimal Capping,
    decimal Price,
    Currency Currency
);

/// <summary>Null before means that the line enters, and null after that it leaves.</summary>
public sealed record LineChange(LineFigures? Before, LineFigures? After)
{
    public string Instrument => (After ?? Before)!.Instrument;
}

/// <param name="Kind">A type of action, or launch, review, composition, listing or shares.</param>
/// <param name="Position">Of the event behind it.</param>
public sealed record Cause(
    string Kind,
    string Clause,
    string Working,
    string? Instrument = null,
    string? Action = null,
    long? Position = null
);

/// <summary>One change between two closes. Values are in the index currency, at the previous close.</summary>
public sealed record Adjustment(
    Cause Cause,
    IReadOnlyList<LineChange> Lines,
    decimal ValueBefore,
    decimal ValueChange,
    decimal DivisorBefore,
    decimal DivisorAfter
);

/// <summary>A line leaves at another price than its last. The index bears the difference.</summary>
/// <param name="IsCatchUp">The line does not leave. It is valued at the price that it would have without a late action.</param>
public sealed record ExitPrice(
    Cause Cause,
    decimal LastPrice,
    decimal Price,
    Currency Currency,
    decimal Points,
    bool IsCatchUp = false
);

/// <param name="Amount">Per share, in the index currency.</param>
public sealed record DividendEntry(
    Cause Cause,
    decimal Amount,
    decimal? IndexShares,
    decimal? Withholding,
    decimal GrossPoints,
    decimal? NetPoints
);

/// <summary>Something that a reader should know, and that moved no divisor.</summary>
/// <param name="Deviation">It departs from the standard procedure, as a fallback rate does.</param>
public sealed record Remark(string Kind, string Subject, string Text, bool Deviation = false);

/// <param name="Rate">Converts the price to the index currency.</param>
/// <param name="Points">Its part in the move from the level to keep.</param>
/// <param name="Opened">Null on the day of launch.</param>
public sealed record ClosedLine(
    LineFigures Figures,
    decimal OpeningPrice,
    LocalDate? ClosedOn,
    bool Adjusted,
    decimal Rate,
    decimal Weight,
    decimal Points,
    OpenedLine? Opened = null
);

/// <summary>What goes with a line's opening price: its currency, the previous close's rate, and its weight.</summary>
public sealed record OpenedLine(Currency Currency, decimal Rate, decimal Weight);

/// <summary>The lines that a review or a given composition brought, and its one-way turnover.</summary>
public sealed record Recomposed(IReadOnlyList<string> Members, decimal Turnover);

/// <summary>How one level came about. The calculation fills it in as it goes; nothing works these figures out again.</summary>
public sealed class IndexTrace(string index, LocalDate day)
{
    public string Index => index;
    public LocalDate Day => day;

    /// <summary>Null on the day of launch.</summary>
    public LocalDate? Previous { get; internal set; }
    public IndexLevel? PreviousClose { get; internal set; }
    public decimal LevelToKeep { get; internal set; }

    /// <summary>Of the lines at the close, in the index currency.</summary>
    public decimal Value { get; internal set; }
    public decimal GrossPoints { get; internal set; }
    public decimal NetPoints { get; internal set; }
    public Recomposed? Recomposed { get; internal set; }

    public IList<ExitPrice> Exits { get; } = [];
    public IList<Adjustment> Adjustments { get; } = [];
    public IList<DividendEntry> Dividends { get; } = [];
    public IList<Remark> Remarks { get; } = [];
    public IList<ClosedLine> Lines { get; } = [];

    public bool Mentions(string action) =>
        Adjustments.Any(one => one.Cause.Action == action) || Dividends.Any(one => one.Cause.Action == action);

    internal void Remark(Remark remark)
    {
        if (!Remarks.Contains(remark))
            Remarks.Add(remark);
    }
}

/// <summary>A family's close.</summary>
/// <param name="Levels">Of the indices that are published that day.</param>
public sealed record ClosedDay(
    LocalDate Day,
    CalculationVersion Calculation,
    ValueList<IndexLevel> Levels,
    ValueList<string> RuleBooks,
    IReadOnlyList<IndexTrace> Traces
)
{
    public IndexLevel? Level(string index) => Levels.FirstOrDefault(level => level.Index == index);

    /// <summary>The traces of the indices that have a level.</summary>
    public IEnumerable<IndexTrace> PublishedTraces => Traces.Where(trace => Level(trace.Index) is not null);

    public IndexTrace? Trace(string index) => Traces.FirstOrDefault(trace => trace.Index == index);
}
