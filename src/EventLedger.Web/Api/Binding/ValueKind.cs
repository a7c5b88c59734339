using System.Globalization;
using Microsoft.OpenApi;
using NodaTime.Text;

namespace EventLedger.Web;

/// <summary>How one value is read from text in every culture, and how OpenAPI describes it.</summary>
/// <param name="Parse">Gives null if the text is not such a value.</param>
internal sealed record ValueKind(string Expected, Func<string, object?> Parse, Func<OpenApiSchema> Schema)
{
    private static readonly Dictionary<Type, ValueKind> Plain = new()
    {
        [typeof(string)] = new("text", text => text, () => Text()),
        [typeof(bool)] = new(
            "true or false",
            text => text is "true" or "false" ? text is "true" : null,
            () => new() { Type = JsonSchemaType.Boolean }
        ),
        [typeof(int)] = new("a whole number", text => Whole(text) is { } number ? int.CreateSaturating(number) : null, Integer),
        [typeof(long)] = new("a whole number", text => Whole(text), Integer),
        [typeof(decimal)] = new("a number of at most 28 digits, such as 0.01", text => Exact(text), () => Text("decimal")),
        [typeof(LocalDate)] = new(
            "a date from 1900 to 2199, such as 2024-03-15",
            text => LocalDatePattern.Iso.Parse(text) is { Success: true, Value: var day } && day.IsPlausible() ? day : null,
            () => Text("date")
        ),
        [typeof(LocalTime)] = new("a time of day such as 09:30 or 09:30:15", text => Dates.TimeOfDay(text), () => Text()),
        [typeof(YearMonth)] = new(
            "a month from 1900 to 2199, such as 2024-03",
            text =>
                YearMonthPattern.Iso.Parse(text) is { Success: true, Value: var month } && month.OnDayOfMonth(1).IsPlausible()
                    ? month
                    : null,
            () => new() { Type = JsonSchemaType.String, Pattern = "^[0-9]{4}-[0-9]{2}$" }
        ),
    };

    public static ValueKind Of(Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner ? Of(inner)
        : type.IsEnum ? Word(type)
        : Plain.GetValueOrDefault(type) ?? throw new NotSupportedException($"The API cannot read a {type.Name}.");

    public static OpenApiSchema Text(string? format = null) => new() { Type = JsonSchemaType.String, Format = format };

    private static OpenApiSchema Integer() => new() { Type = JsonSchemaType.Integer, Minimum = "0" };

    private static ValueKind Word(Type type)
    {
        var words = Enum.GetNames(type).Select(System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName).ToList();
        return new(
            $"one of {string.Join(", ", words)}",
            text => words.IndexOf(text) is >= 0 and var at ? Enum.GetValues(type).GetValue(at) : null,
            () => new() { Type = JsonSchemaType.String, Enum = [.. words] }
        );
    }

    private static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>The parser would round a longer number without a word.</summary>
    private static decimal? Exact(string text) =>
        text.Count(char.IsAsciiDigit) <= 28
        && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
