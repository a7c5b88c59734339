using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using NodaTime.Text;

namespace EventLedger.Log.Json;

/// <summary>A value that is written as text, and read only in that very spelling.</summary>
internal abstract class TextConverter<T>(Func<T, string> format, Func<string, T?> parse) : JsonConverter<T>
    where T : struct
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString() is { } text && parse(text) is { } value && format(value) == text ? value : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(format(value));
}

internal sealed class CurrencyConverter() : TextConverter<Currency>(currency => currency.ToString(), Currency.Parse);

internal sealed class MonthConverter() : TextConverter<YearMonth>(Dates.Iso, text => YearMonthPattern.Iso.Parse(text).Value);

internal sealed class TimeConverter()
    : TextConverter<LocalTime>(Dates.Iso, text => LocalTimePattern.ExtendedIso.Parse(text).Value);

internal sealed class InstantConverter()
    : TextConverter<Instant>(Dates.Iso, text => InstantPattern.ExtendedIso.Parse(text).Value);

internal sealed class WordConverter<T>() : TextConverter<T>(Words.Word, Words.Parse<T>)
    where T : struct, Enum;

internal sealed class DateConverter : JsonConverter<LocalDate>
{
    public override LocalDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonCursor.ParseDate(reader.ValueSpan);

    public override void Write(Utf8JsonWriter writer, LocalDate value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Iso());
}

/// <summary>The built-in converter would round a number of too many digits without a word.</summary>
internal sealed class ExactDecimalConverter : JsonConverter<decimal>
{
    public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = new JsonCursor(reader.TokenType == JsonTokenType.Number ? reader.ValueSpan : throw new JsonException());
        var number = json.Number();
        json.End();
        return number;
    }

    public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}

/// <summary>A struct would be read with defaults for its missing members, so a key goes by way of a class.</summary>
internal sealed class FactKeyConverter : JsonConverter<FactKey>
{
    public override FactKey Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<KeyMembers>(ref reader, options) is { } key
            ? new(key.Kind, key.Subject, key.Date)
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, FactKey value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, new KeyMembers(value.Kind, value.Subject, value.Date), options);
}

internal sealed record KeyMembers(FactKind Kind, string Subject, LocalDate? Date = null);

internal sealed class NumberColumnConverter : JsonConverter<NumberColumn>
{
    public override NumberColumn Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException();
        var (column, exact) = (new NumberColumn.Builder(0), new ExactDecimalConverter());
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            column.Add(reader.TokenType == JsonTokenType.Null ? null : exact.Read(ref reader, typeof(decimal), options));
        return column.Finish();
    }

    public override void Write(Utf8JsonWriter writer, NumberColumn value, JsonSerializerOptions options) =>
        ClosesJson.Write(writer, value);
}

internal sealed class ValueListConverter<T> : JsonConverter<ValueList<T>>
{
    public override ValueList<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException();
        var (converter, items) = (ItemConverter(options), new List<T>());
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (reader.TokenType == JsonTokenType.Null && !typeof(T).IsValueType)
                throw new JsonException();
            items.Add(converter.Read(ref reader, typeof(T), options)!);
        }
        return ValueList.Create<T>(CollectionsMarshal.AsSpan(items));
    }

    public override void Write(Utf8JsonWriter writer, ValueList<T> value, JsonSerializerOptions options)
    {
        var converter = ItemConverter(options);
        writer.WriteStartArray();
        foreach (var item in value.AsSpan())
            converter.Write(writer, item, options);
        writer.WriteEndArray();
    }

    private static JsonConverter<T> ItemConverter(JsonSerializerOptions options) =>
        (JsonConverter<T>)((JsonTypeInfo<T>)options.GetTypeInfo(typeof(T))).Converter;
}

/// <summary>Gives every enumeration and every kind of list its converter, so that a new event need not name them.</summary>
internal sealed class WordsAndLists : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) =>
        typeToConvert.IsEnum || (typeToConvert.IsGenericType && typeToConvert.GetGenericTypeDefinition() == typeof(ValueList<>));

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)
            Activator.CreateInstance(
                typeToConvert.IsEnum
                    ? typeof(WordConverter<>).MakeGenericType(typeToConvert)
                    : typeof(ValueListConverter<>).MakeGenericType(typeToConvert.GetGenericArguments())
            )!;
}
