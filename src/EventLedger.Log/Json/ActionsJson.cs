namespace EventLedger.Log.Json;

/// <summary>Every cold start reads every action, so they have a reader of their own. It follows the order of the record's members.</summary>
internal static class ActionsJson
{
    public static Recorded<CorporateAction> Read(ReadOnlySpan<byte> data) => NoticesJson.Facts(data, Action);

    private static CorporateAction Action(ref JsonCursor json)
    {
        var action = new CorporateAction(
            json.Expect("{\"id\":"u8).Text(),
            json.Expect(",\"type\":"u8).Word<ActionType>(),
            json.Expect(",\"instrument\":"u8).Text(),
            json.Expect(",\"exDate\":"u8).Date(),
            json.Take(",\"amount\":"u8) ? json.Number() : null,
            json.Take(",\"currency\":"u8) ? json.Currency() : null,
            json.Take(",\"eurAmount\":"u8) ? json.Number() : null,
            json.Take(",\"basis\":"u8) ? json.Word<Basis>() : null,
            json.Take(",\"new\":"u8) ? json.Number() : null,
            json.Take(",\"held\":"u8) ? json.Number() : null,
            json.Take(",\"price\":"u8) ? json.Number() : null,
            json.Take(",\"other\":"u8) ? json.Text() : null,
            json.Take(",\"fraction\":"u8) ? json.Number() : null,
            json.Take(",\"fungible\":"u8) ? json.Boolean() : null,
            json.Take(",\"announced\":"u8) ? json.Date() : null,
            json.Take(",\"corrects\":"u8) ? json.Text() : null,
            json.Take(",\"pending\":"u8) ? json.Boolean() : null
        );
        json.Expect("}"u8);
        return action;
    }
}
