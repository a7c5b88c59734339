using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace EventLedger.Log.Json;

/// <summary>How events are spelled in JSON.</summary>
internal static class EventJson
{
    private static readonly Lazy<JsonSerializerOptions> Options = new(() =>
        new()
        {
            TypeInfoResolver = GeneratedJson.Default,
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            AllowDuplicateProperties = false,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters =
            {
                new ExactDecimalConverter(),
                new DateConverter(),
                new MonthConverter(),
                new TimeConverter(),
                new InstantConverter(),
                new CurrencyConverter(),
                new FactKeyConverter(),
                new NumberColumnConverter(),
                new WordsAndLists(),
            },
        }
    );

    private static readonly ThreadLocal<ArrayBufferWriter<byte>> Buffer = new(() => new());

    public static T Deserialize<T>(ReadOnlySpan<byte> data) => JsonSerializer.Deserialize(data, Contract<T>())!;

    public static void Serialize<T>(Utf8JsonWriter json, T value) => JsonSerializer.Serialize(json, value, Contract<T>());

    /// <summary>Accents stay readable. A log is not HTML: whoever puts its text in a page escapes it there.</summary>
    public static byte[] Write<T>(T value, Action<Utf8JsonWriter, T> write) => Write(value, write, Buffer.Value!);

    /// <summary>For a part of an event that is being written.</summary>
    public static byte[] WriteApart<T>(T value, Action<Utf8JsonWriter, T> write) => Write(value, write, new());

    /// <summary>Works out how a type is spelled, which takes a cold process far longer than to read one.</summary>
    public static void Prepare<T>() => Prepare(Contract<T>());

    public static void WriteIfGiven(this Utf8JsonWriter json, ReadOnlySpan<byte> name, string? text)
    {
        if (text is not null)
            json.WriteString(name, text);
    }

    private static void Prepare(JsonTypeInfo contract)
    {
        foreach (var member in contract.Properties.Select(property => property.PropertyType))
        {
            if (member.IsGenericType && member.GetGenericTypeDefinition() == typeof(ValueList<>))
                Prepare(contract.Options.GetTypeInfo(member.GenericTypeArguments[0]));
        }
    }

    private static byte[] Write<T>(T value, Action<Utf8JsonWriter, T> write, ArrayBufferWriter<byte> buffer)
    {
        buffer.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            write(json, value);
        return buffer.WrittenSpan.ToArray();
    }

    private static JsonTypeInfo<T> Contract<T>()
    {
        var options = Options.Value;
        options.MakeReadOnly();
        return (JsonTypeInfo<T>)options.GetTypeInfo(typeof(T));
    }
}
