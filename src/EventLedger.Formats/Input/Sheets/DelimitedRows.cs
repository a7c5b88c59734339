using System.Text;
using nietras.SeparatedValues;

namespace EventLedger.Formats.Input;

/// <summary>Text with a separator between the cells.</summary>
internal sealed class DelimitedRows : IRows
{
    private const int SampleLength = 1 << 14;

    private static readonly (char Mark, string Name)[] Separators =
    [
        (',', "comma"),
        (';', "semicolon"),
        ('\t', "tab"),
        ('|', "bar"),
    ];

    private readonly SepReader reader;
    private readonly TextReader text;
    private readonly char separator;
    private int nextLine = 1;

    private DelimitedRows(TextReader text, char separator)
    {
        (this.text, this.separator) = (text, separator);
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        try
        {
            reader = options.From(text);
        }
        catch (Exception failure) when (failure is NotSupportedException or DecoderFallbackException)
        {
            text.Dispose();
            throw Translated(failure, 1);
        }
    }

    public int Line { get; private set; }
    public int Width { get; private set; }

    public ReadOnlySpan<char> this[int column] => column < Width ? Unquoted(reader.Current[column].Span) : [];

    public static Sheet SheetOf(Decoding text, string name)
    {
        var mark = SeparatorOf(text.Start(SampleLength));
        var format = $"{text.Name} text, {Array.Find(Separators, known => known.Mark == mark).Name}-separated";
        return new([name], format, () => new DelimitedRows(text.Open(), mark), mark);
    }

    public bool MoveNext()
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (Exception failure) when (failure is NotSupportedException or DecoderFallbackException)
        {
            throw Translated(failure, nextLine);
        }
        var row = reader.Current;
        // Sep's own line number is wrong for the first row of a file that it is told has no header.
        var all = row.Span;
        var breaks = all.ContainsAny('\r', '\n') ? all.Count('\n') + all.Count('\r') - all.Count("\r\n") : 0;
        (Line, Width, nextLine) = (nextLine, row.ColCount, nextLine + 1 + breaks);
        if (all.Length > Limits.LineLength || Width > Limits.Columns)
            throw TooLong(Line);
        // A stray quote would swallow the rows that follow it.
        if (breaks > 0 && !IsWellQuoted(all))
            throw new UnreadableException(
                "A quotation mark is not closed",
                "Put the cell in quotes and double the quotes inside it",
                Line
            );
        return true;
    }

    public decimal? NumberAt(int column) => null;

    public void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    /// <summary>Sep's own unescaping works in place, and loses a character of a padded cell that is read twice.</summary>
    private static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell) =>
        cell is [> '"' and < '~', .., > '"' and < '~'] ? cell : Tidied(cell);

    private static ReadOnlySpan<char> Tidied(ReadOnlySpan<char> cell) =>
        cell.Trim() switch
        {
            ['"', .. var inner, '"'] when inner.Contains('"') => inner
                .ToString()
                .Replace("\"\"", "\"", StringComparison.Ordinal)
                .AsSpan()
                .Trim(),
            ['"', .. var inner, '"'] => inner.Trim(),
            var bare => bare,
        };

    private static UnreadableException Translated(Exception failure, int line) =>
        failure is DecoderFallbackException ? Decoding.Undecodable() : TooLong(line);

    private static UnreadableException TooLong(int line) =>
        new(
            $"The row is longer than {Limits.LineLength.Plain()} characters or {Limits.Columns.Plain()} cells",
            "Look for a quotation mark that is not closed, or split the table",
            line
        );

    /// <summary>Excel's <c>sep=</c> line settles it. Otherwise it is the one that yields most headers, dates and numbers.</summary>
    private static char SeparatorOf(string sample)
    {
        var start = sample.AsSpan().TrimStart('"');
        if (start.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && start[4..] is [',' or ';' or '\t' or '|', ..] stated)
            return stated[0];
        var present = Separators.Select(known => known.Mark).Where(sample.Contains).DefaultIfEmpty(',').ToList();
        return present.Count == 1 ? present[0] : present.MaxBy(mark => Sense(sample, mark));
    }

    private static int Sense(string sample, char separator)
    {
        var sense = 0;
        using var rows = new DelimitedRows(new StringReader(sample), separator);
        for (var count = 0; count < Limits.HeadRows && rows.reader.MoveNext(); count++)
        {
            var row = rows.reader.Current;
            for (var at = 0; row.ColCount > 1 && at < row.ColCount; at++)
            {
                var cell = Unquoted(row[at].Span);
                sense +=
                    Headers.IsKnown(cell) ? 3
                    : NumberText.LooksLikeOne(cell) ? 1
                    : DateText.Read(cell).IsDate ? 3
                    : 0;
            }
        }
        return sense;
    }

    /// <summary>Every quote opens a cell, closes one, or is doubled.</summary>
    private bool IsWellQuoted(ReadOnlySpan<char> row)
    {
        var inside = false;
        for (var at = 0; at < row.Length; at++)
        {
            if (row[at] != '"')
                continue;
            var beside = inside ? row[(at + 1)..].TrimStart(' ') : row[..at].TrimEnd(' ');
            if (!beside.IsEmpty && (inside ? beside[0] : beside[^1]) is not '"' and var neighbour && neighbour != separator)
                return false;
            inside = !inside;
        }
        return !inside;
    }
}
