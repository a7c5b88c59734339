namespace EventLedger.Domain;

/// <summary>The limits on a fact's own fields. Each gives the problem, or null. Fields are named as in the input files.</summary>
public static class Checks
{
    public const int LongestId = 64;
    public const int LongestText = 200;
    public const decimal LargestAmount = 1_000_000_000m;
    public const decimal LargestCount = 1_000_000_000_000_000m;

    public static Problem? Id(string field, string? id) =>
        id switch
        {
            null => null,
            "" => new("It is blank", "Give a stable id: an ISIN, a ticker or a house code", field),
            { Length: > LongestId } => new("It is too long", $"Use at most {LongestId.Plain()} characters", field, id),
            _ when id.Any(char.IsControl) || id.Trim() != id => new(
                "It holds a control character or outer spaces",
                "Remove them",
                field,
                id
            ),
            _ when Isin.HasShape(id) && !Isin.IsValid(id) => new(
                "It looks like an ISIN, but its check digit is wrong",
                $"Check it against the notice; these eleven characters would end in {Isin.CheckDigit(id[..11])}",
                field,
                id
            ),
            _ => null,
        };

    /// <summary>An id that is not an instrument's, so that its likeness to an ISIN means nothing.</summary>
    public static Problem? Label(string field, string? text, int longest = LongestId) =>
        text is null || (text.Length > 0 && text.Length <= longest && !text.Any(char.IsControl))
            ? null
            : new(
                "It is blank, too long or holds a control character",
                $"Give 1 to {longest.Plain()} printable characters",
                field,
                text
            );

    public static Problem? Text(string field, string? text) => Label(field, text, LongestText);

    public static Problem? Country(string field, string code) =>
        code.Length == 2 && code.All(char.IsAsciiLetterUpper)
            ? null
            : new("It is not a country code", "Use two capitals, such as NL", field, code);

    public static Problem? Market(string field, string? mic) =>
        mic is null || (mic.Length == 4 && mic.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c)))
            ? null
            : new("It is not a market identifier code", "Use the four characters of the MIC, such as XAMS", field, mic);

    public static Problem? Date(string field, LocalDate? date) =>
        date is not { } day || day.IsPlausible()
            ? null
            : new("It is out of range", "Give a date from 1900 to 2199", field, day.Iso());

    public static Problem? Positive(string field, decimal? value, decimal most = LargestAmount) =>
        value is null || (value > 0 && value <= most)
            ? null
            : new("It is out of range", $"Give a number above 0 and at most {most.Plain()}", field, value.Value.Plain());

    public static Problem? NotNegative(string field, decimal? value, decimal most = LargestAmount) =>
        value is null || (value >= 0 && value <= most)
            ? null
            : new("It is out of range", $"Give a number from 0 to {most.Plain()}", field, value.Value.Plain());

    public static Problem? Fraction(string field, decimal? value) =>
        value is null or (>= 0 and <= 1)
            ? null
            : new("It is not between 0 and 1", "Write a fraction as 0.45 or as 45%", field, value.Value.Plain());

    public static Problem? That(bool holds, string field, string? value, string fault, string remedy) =>
        holds ? null : new(fault, remedy, field, value);

    public static IEnumerable<Problem> All(params IEnumerable<Problem?> results) => results.OfType<Problem>();
}
