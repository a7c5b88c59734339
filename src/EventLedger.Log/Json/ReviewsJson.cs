namespace EventLedger.Log.Json;

/// <summary>A selection lists hundreds of lines, and a replay reads every one. The reader follows the order of the records' members.</summary>
internal static class ReviewsJson
{
    /// <summary>The family and the month alone.</summary>
    public static (string? Subject, LocalDate? Day) ReadLookUps(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        return (json.Expect("{\"family\":"u8).Text(), json.Expect(",\"dates\":{\"month\":"u8).Month().OnDayOfMonth(1));
    }

    public static ReviewSelected Read(ReadOnlySpan<byte> data)
    {
        var json = new JsonCursor(data);
        var selected = new ReviewSelected(
            json.Expect("{\"family\":"u8).Text(),
            new(
                json.Expect(",\"dates\":{\"month\":"u8).Month(),
                json.Expect(",\"annual\":"u8).Boolean(),
                json.Expect(",\"cutOff\":"u8).Date(),
                json.Expect(",\"announcement\":"u8).Date(),
                json.Expect(",\"weighting\":"u8).Date(),
                json.Expect(",\"effective\":"u8).Date()
            ),
            json.Expect("},\"ruleBooks\":"u8).Texts(),
            json.Expect(",\"inBulk\":"u8).Boolean(),
            json.Expect(",\"indices\":"u8).List(Index),
            json.Expect(",\"eligible\":"u8).List(Eligible)
        );
        json.Expect("}"u8).End();
        return selected;
    }

    private static SelectedIndex Index(ref JsonCursor json) =>
        new SelectedIndex(
            json.Expect("{\"index\":"u8).Text(),
            json.Expect(",\"lines\":"u8).List(Line),
            json.Expect(",\"added\":"u8).Texts()
        ).Closed(ref json);

    private static Constituent Line(ref JsonCursor json) =>
        new Constituent(
            json.Expect("{\"instrument\":"u8).Text(),
            json.Expect(",\"shares\":"u8).Number(),
            json.Expect(",\"freeFloat\":"u8).Number(),
            json.Expect(",\"capping\":"u8).Number()
        ).Closed(ref json);

    private static EligibleCompanies Eligible(ref JsonCursor json) =>
        new EligibleCompanies(json.Expect("{\"index\":"u8).Text(), json.Expect(",\"instruments\":"u8).Texts()).Closed(ref json);
}
