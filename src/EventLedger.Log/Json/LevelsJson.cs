using System.Text.Json;

namespace EventLedger.Log.Json;

/// <summary>A replay reads every publication, so they are read and written by hand, in the order of the records' members.</summary>
internal static class LevelsJson
{
    /// <summary>The family and the date alone.</summary>
    public static (string? Subject, LocalDate? Day) ReadLookUps(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        return (json.Expect("{\"family\":"u8).Text(), json.Expect(",\"date\":"u8).Date());
    }

    public static LevelsPublished Read(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        var published = new LevelsPublished(
            json.Expect("{\"family\":"u8).Text(),
            json.Expect(",\"date\":"u8).Date(),
            (int)json.Expect(",\"calculation\":"u8).Integer(),
            json.Expect(",\"ruleBooks\":"u8).Texts(),
            json.Expect(",\"levels\":"u8).List(Level),
            json.Take(",\"restatement\":"u8) ? json.Integer() : null
        );
        json.Expect("}"u8).End();
        return published;
    }

    public static void Write(Utf8JsonWriter json, LevelsPublished published)
    {
        json.WriteStartObject();
        json.WriteString("family"u8, published.Family);
        json.WriteString("date"u8, published.Date.Iso());
        json.WriteNumber("calculation"u8, published.Calculation);
        json.WriteStartArray("ruleBooks"u8);
        foreach (var book in published.RuleBooks.AsSpan())
            json.WriteStringValue(book);
        json.WriteEndArray();
        json.WriteStartArray("levels"u8);
        foreach (var level in published.Levels.AsSpan())
        {
            json.WriteStartObject();
            json.WriteString("index"u8, level.Index);
            json.WriteNumber("level"u8, level.Level);
            json.WriteString("state"u8, level.State);
            json.WriteIfGiven("net"u8, level.Net);
            json.WriteIfGiven("gross"u8, level.Gross);
            json.WriteIfGiven("divisor"u8, level.Divisor);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteIfGiven("restatement"u8, published.Restatement);
        json.WriteEndObject();
    }

    private static void WriteIfGiven(this Utf8JsonWriter json, ReadOnlySpan<byte> name, decimal? number)
    {
        if (number is { } given)
            json.WriteNumber(name, given);
    }

    private static IndexLevel Level(ref JsonCursor json)
    {
        var level = new IndexLevel(
            json.Expect("{\"index\":"u8).Text(),
            json.Expect(",\"level\":"u8).Number(),
            json.Expect(",\"state\":"u8).Text(),
            json.Take(",\"net\":"u8) ? json.Number() : null,
            json.Take(",\"gross\":"u8) ? json.Number() : null,
            json.Take(",\"divisor\":"u8) ? json.Number() : null
        );
        json.Expect("}"u8);
        return level;
    }
}
