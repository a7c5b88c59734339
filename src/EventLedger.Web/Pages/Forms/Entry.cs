using System.Globalization;
using NodaTime.Text;

namespace EventLedger.Web.Pages;

/// <summary>What was typed in a form or an address. A blank is no value, and what cannot be read is noted by its field.</summary>
public sealed class Entry(Func<string, string?> read, IFormFileCollection? files = null)
{
    public List<Problem> Problems { get; } = [];

    public IReadOnlyList<InputFile> Files =>
        [.. files?.Select(file => new InputFile(Path.GetFileName(file.FileName), file.Length, file.OpenReadStream)) ?? []];

    public string? Text(string name) => read(name)?.Trim() is { Length: > 0 } text ? text : null;

    public string Needed(string name) => Text(name) ?? Missing(name, "");

    /// <summary>Several, with spaces or commas between them.</summary>
    public string[] Codes(string name) => Text(name)?.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Whether the field was sent at all, even blank.</summary>
    public bool Has(string name) => read(name) is not null;

    public bool Flag(string name) => Text(name) is not null;

    public LocalDate? Date(string name) =>
        Parse<LocalDate>(name, "It is not a date", "Write it as 2024-03-18", text =>
            LocalDatePattern.Iso.Parse(text) is { Success: true, Value: var day } && day.IsPlausible() ? day : null
        );

    public LocalDate NeededDate(string name) => Text(name) is null ? Missing(name, Dates.Earliest) : Date(name) ?? Dates.Earliest;

    public YearMonth? Month(string name) => Parse(name, "It is not a month", "Write it as 2024-03", Moment.Month);

    public long? Whole(string name) =>
        Parse<long>(name, "It is not a whole number", "Use digits only", text =>
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null
        );

    public T? Word<T>(string name)
        where T : struct, Enum =>
        Parse(name, "It is not one of the choices", $"Use {string.Join(", ", Words.All<T>())}", Words.Parse<T>);

    public T NeededWord<T>(string name)
        where T : struct, Enum => Text(name) is null ? Missing(name, default(T)) : Word<T>(name) ?? default;

    /// <summary>Those of the fields that are filled in.</summary>
    public Dictionary<string, string> Given(IEnumerable<string> names) =>
        names.Where(name => Text(name) is not null).ToDictionary(name => name, name => Text(name)!);

    public T Missing<T>(string name, T standIn)
    {
        Problems.Add(new("It is missing", "Fill it in", name));
        return standIn;
    }

    private T? Parse<T>(string name, string fault, string remedy, Func<string, T?> parse)
        where T : struct
    {
        if (Text(name) is not { } text)
            return null;
        var value = parse(text);
        if (value is null)
            Problems.Add(new(fault, remedy, name, text));
        return value;
    }
}
