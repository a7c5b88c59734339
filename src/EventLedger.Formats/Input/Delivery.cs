using System.Runtime.InteropServices;

namespace EventLedger.Formats.Input;

/// <summary>A file to read, from disk or from an upload. <paramref name="Name"/> is what messages call it.</summary>
public sealed record InputFile(string Name, long Length, Func<Stream> Open);

public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a user settles when a file cannot tell.</summary>
/// <param name="Instrument">The instrument of a download that does not name one.</param>
public sealed record ReadOptions(
    string? Instrument = null,
    DateOrder? Dates = null,
    DecimalMark? Numbers = null,
    string? Encoding = null
);

/// <summary>A fact and the line on which it starts. Instruments are still named as the file names them.</summary>
public sealed record ReadFact(IFact Fact, int Line);

public sealed record ReadMessage(ActionMessage Message, int Line);

/// <summary>One day's closes from one file, in columns of equal length and in the file's order.</summary>
/// <param name="expected">How many closes to make room for.</param>
public sealed class DayOfCloses(LocalDate date, int expected = 0)
{
    private readonly List<string> instruments = new(expected);
    private readonly List<int> lines = new(expected);

    public LocalDate Date => date;
    public int Count => lines.Count;
    public ReadOnlySpan<string> Instruments => CollectionsMarshal.AsSpan(instruments);
    public NumberColumn.Builder Closes { get; } = new(expected);
    public NumberColumn.Builder Volumes { get; } = new(expected);
    public ReadOnlySpan<int> Lines => CollectionsMarshal.AsSpan(lines);

    public void Add(string instrument, decimal close, decimal? volume, int line)
    {
        instruments.Add(instrument);
        Closes.Add(close);
        Volumes.Add(volume);
        lines.Add(line);
    }

    public ClosingPrice At(int row) => new(date, instruments[row], Closes[row]!.Value, Volumes[row]);
}

/// <summary>What one file holds. Every fact in it has passed its own checks.</summary>
/// <param name="Understood">The format, the columns and the conventions, in words.</param>
/// <param name="Closes">In order of date. Closes are never among <paramref name="Facts"/>.</param>
public sealed record ReadFile(
    FileReceived File,
    string Understood,
    IReadOnlyList<ReadFact> Facts,
    IReadOnlyList<DayOfCloses> Closes
)
{
    /// <summary>
    /// The instruments of an exchange's list, whose closes are in <see cref="Closes"/>. A list says less than a profile does, so
    /// these are for instruments that the ledger does not know, and never supersede one that it does.
    /// </summary>
    public IReadOnlyList<ReadFact> Listed { get; init; } = [];

    /// <summary>What messages call it: the path that the user gave. The log keeps only the name.</summary>
    public string Path { get; init; } = File.Name;

    /// <summary>Corporate action messages, which are proposals and not facts.</summary>
    public IReadOnlyList<ReadMessage> Messages { get; init; } = [];
}

/// <summary>Everything that a set of files holds. The good rows are kept beside the problems, so that all are reported at once.</summary>
public sealed record Delivery(IReadOnlyList<ReadFile> Files, IReadOnlyList<Problem> Problems, IReadOnlyList<string> Warnings);
