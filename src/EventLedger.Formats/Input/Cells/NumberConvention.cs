namespace EventLedger.Formats.Input;

internal enum CellType
{
    Text,
    Date,
    Number,

    /// <summary>0.45 or 45%. It has no thousands, so its mark is always the decimal one.</summary>
    Fraction,

    /// <summary>A number that downloads may round to 68.5M.</summary>
    Volume,
}

/// <summary>Whether a file has decimal points or decimal commas. One answer holds for the whole file.</summary>
/// <param name="allNumbers">Every number of the file. It is read only if the first number that matters leaves the question open.</param>
internal sealed class NumberConvention(DecimalMark? chosen, IEnumerable<(string Text, CellType Type, int Line)> allNumbers)
{
    private static readonly (string Suffix, int Shift)[] Multiples = [("K", 3), ("M", 6), ("B", 9)];

    private char mark = chosen switch
    {
        DecimalMark.Point => '.',
        DecimalMark.Comma => ',',
        _ => '\0',
    };
    private string reason = "as --numbers says";

    /// <summary>The file is in the ledger's own form, where 1.205 has a decimal point whatever else the file holds.</summary>
    public bool OwnForm { get; init; }

    /// <summary>For what is typed, where 1,205 could be meant either way.</summary>
    public bool NoThousands { get; init; }

    public bool RoundedVolumes { get; private set; }

    public string? InWords => mark == '\0' ? null : $"decimal {MarkName}, {reason}";

    private string MarkName => mark == '.' ? "point" : "comma";

    /// <summary>Gives the problem, without its field and value, or null.</summary>
    public Problem? Read(ReadOnlySpan<char> text, CellType type, int line, out decimal value)
    {
        if (NumberText.TryPlain(text, mark == '\0' ? '.' : mark, out value) && (mark != '\0' || value.Scale == 0))
            return null;
        var (point, comma) = (ReadWith('.', text, type, out var withPoint), ReadWith(',', text, type, out var withComma));
        if (point != NumberFault.None && (comma != NumberFault.None || NoThousands))
            return Malformed(text, point == NumberFault.Malformed ? comma : point, type);
        RoundedVolumes |= type == CellType.Volume && char.IsLetter(text[^1]);
        value = withPoint;
        if (!text.ContainsAny('.', ','))
            return null;

        if (mark == '\0' && !Learn(text, type, line) && !allNumbers.Any(cell => Learn(cell.Text, cell.Type, cell.Line)))
            throw new UnreadableException(
                new Problem(
                    $"It could be {withPoint.Plain()} or {withComma.Plain()}, and no other number in the file shows which",
                    "Give --numbers point or --numbers comma",
                    "number",
                    text.ToString()
                ),
                line
            );
        value = mark == '.' ? withPoint : withComma;
        return (mark == '.' ? point : comma) == NumberFault.None && !(mark == ',' && chosen is null && Proves(text, type) == '.')
            ? null
            : new($"The file has a decimal {MarkName}, {reason}, and this number does not", "Write all numbers in one way");
    }

    private bool Learn(ReadOnlySpan<char> text, CellType type, int line)
    {
        mark = Proves(text, type);
        if (mark != '\0')
            reason = OwnForm && mark == '.' ? "as in the ledger's own form" : $"as '{text}' on line {line.Plain()} shows";
        return mark != '\0';
    }

    private char Proves(ReadOnlySpan<char> text, CellType type) =>
        !text.ContainsAny('.', ',')
            ? '\0'
            : (ReadWith('.', text, type, out _), ReadWith(',', text, type, out _)) switch
            {
                (NumberFault.None, NumberFault.None) => OwnForm && text.Contains('.') ? '.' : '\0',
                (NumberFault.None, _) => '.',
                (_, NumberFault.None) => ',',
                _ => '\0',
            };

    private NumberFault ReadWith(char decimalMark, ReadOnlySpan<char> text, CellType type, out decimal value)
    {
        if (type == CellType.Fraction && text.EndsWith('%'))
            return NumberText.Read(text[..^1].TrimEnd(), decimalMark, grouped: false, -2, out value);
        foreach (var (suffix, shift) in type == CellType.Volume && !NoThousands ? Multiples : [])
        {
            if (text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
                return NumberText.Read(text[..^1].TrimEnd(), decimalMark, grouped: false, shift, out value);
        }
        return NumberText.Read(text, decimalMark, grouped: type != CellType.Fraction && !NoThousands, 0, out value);
    }

    private static Problem Malformed(ReadOnlySpan<char> text, NumberFault fault, CellType type) =>
        fault switch
        {
            NumberFault.TooManyDigits => new("It has more digits than can be kept exactly", "Round it to at most 28 digits"),
            NumberFault.Shortened => new("A spreadsheet may have shortened it, and lost digits", "Write it in full"),
            _ when type == CellType.Fraction => new("It is not a fraction", "Write it as 0.45 or as 45%"),
            _ when text.ContainsAny("€$£%") => new("It is not a plain number", "Leave out the currency or per cent sign"),
            _ => new("It is not a number", "Write it as 1234.56"),
        };
}
