namespace EventLedger.Log.Json;

/// <summary>A replay reads every publication, so they have a reader of their own. It follows the order of the records' members.</summary>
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
            json.Expect(",\"ruleBooks\":"u8).List(static (ref item) => item.Text()),
            json.Expect(",\"levels\":"u8).List(Level),
            json.Take(",\"restatement\":"u8) ? json.Integer() : null
        );
        json.Expect("}"u8).End();
        return published;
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
