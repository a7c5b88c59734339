namespace EventLedger.Log.Json;

/// <summary>Every cold start reads every rate and notice, so they have readers of their own. These follow the order of the records' members.</summary>
internal static class NoticesJson
{
    public static Recorded<ExchangeRate> Rates(ReadOnlySpan<byte> data) =>
        Facts(data, static (ref json) =>
            new ExchangeRate(
                Date(ref json),
                json.Expect(",\"currency\":"u8).Currency(),
                json.Expect(",\"perEur\":"u8).Number(),
                json.Expect(",\"series\":"u8).Word<RateSeries>()
            ).Closed(ref json)
        );

    public static Recorded<ShareCount> Shares(ReadOnlySpan<byte> data) =>
        Facts(data, static (ref json) =>
            new ShareCount(Date(ref json), Instrument(ref json), json.Expect(",\"shares\":"u8).Number()).Closed(ref json)
        );

    public static Recorded<FreeFloatNotice> FreeFloats(ReadOnlySpan<byte> data) =>
        Facts(data, static (ref json) =>
            new FreeFloatNotice(Date(ref json), Instrument(ref json), json.Expect(",\"freeFloat\":"u8).Number()).Closed(ref json)
        );

    public static Recorded<T> Facts<T>(ReadOnlySpan<byte> data, JsonCursor.ItemReader<T> read)
        where T : class, IFact
    {
        var json = new JsonCursor(data);
        var facts = json.Expect("{\"facts\":"u8).List(read);
        json.Expect("}"u8).End();
        return new(facts);
    }

    private static LocalDate Date(ref JsonCursor json) => json.Expect("{\"date\":"u8).Date();

    private static string Instrument(ref JsonCursor json) => json.Expect(",\"instrument\":"u8).Text();

    /// <summary>Steps over the brace that ends the record just read.</summary>
    public static T Closed<T>(this T fact, ref JsonCursor json)
    {
        json.Expect("}"u8);
        return fact;
    }
}
