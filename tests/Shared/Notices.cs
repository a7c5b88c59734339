namespace EventLedger.Testing;

/// <summary>Made-up corporate action messages. In MT564 fields are given with spaces between them and without the first colon.</summary>
internal static class Notices
{
    public const string Alfa = "NL0000000016";
    public const string Bravo = "NL0000000024";

    public static string Mt564(
        string code,
        string details = "",
        string options = "",
        string function = "NEWM",
        string sender = "BANKNL2A",
        string eventId = "E1",
        string isin = Alfa,
        string general = ""
    ) =>
        $"{{1:F01INDXNL2AAXXX0000000000}}{{2:O5640930240301{sender}AXXX00000000002403010930N}}{{4:\n"
        + Fields($"16R:GENL 20C::CORP//{eventId} 20C::SEME//M1 23G:{function} 22F::CAEV//{code} {general} 16S:GENL")
        + $":16R:USECU\n:35B:ISIN {isin}\nALFA NV\n:16S:USECU\n"
        + Fields($"16R:CADETL {details} 16S:CADETL {options}")
        + "-}";

    public static string Option(string fields, bool isDefault = true) =>
        $" 16R:CAOPTN 17B::DFLT//{(isDefault ? 'Y' : 'N')} {fields} 16S:CAOPTN ";

    public static string Move(string isin, string fields, string direction = "CRED") =>
        $" 16R:SECMOVE 22H::CRDB//{direction} 35B:ISIN_{isin} {fields} 16S:SECMOVE ";

    public static string Seev031(
        string code,
        string details = "",
        string options = "",
        string function = "NEWM",
        string? sender = "CSDXBEBB"
    ) =>
        Enveloped(
            sender,
            $"""
            <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.031.001.15"><CorpActnNtfctn>
            <NtfctnGnlInf><NtfctnTp>{function}</NtfctnTp></NtfctnGnlInf>
            <CorpActnGnlInf><CorpActnEvtId>E1</CorpActnEvtId><EvtTp><Cd>{code}</Cd></EvtTp>
            <UndrlygScty><FinInstrmId><ISIN>{Alfa}</ISIN><Desc>ALFA NV</Desc></FinInstrmId></UndrlygScty></CorpActnGnlInf>
            <CorpActnDtls>{details}</CorpActnDtls>
            <CorpActnOptnDtls>{options}</CorpActnOptnDtls>
            </CorpActnNtfctn></Document>
            """
        );

    public static string Seev039(string code, string? sender = "CSDXBEBB") =>
        Enveloped(
            sender,
            $"""
            <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.039.001.13"><CorpActnCxlAdvc>
            <CxlAdvcGnlInf><CxlRsnCd>WITH</CxlRsnCd></CxlAdvcGnlInf>
            <CorpActnGnlInf><CorpActnEvtId>E1</CorpActnEvtId><EvtTp><Cd>{code}</Cd></EvtTp>
            <FinInstrmId><ISIN>{Alfa}</ISIN></FinInstrmId></CorpActnGnlInf>
            </CorpActnCxlAdvc></Document>
            """
        );

    /// <summary>The value inside elements given as a path, such as DtDtls/ExDvddDt/Dt.</summary>
    public static string In(string path, string value) =>
        path.Split('/').Reverse().Aggregate(value, (inner, name) => $"<{name}>{inner}</{name}>");

    private static string Enveloped(string? sender, string document) =>
        sender is null ? document : In("Envelope", In("AppHdr/Fr/FIId/FinInstnId/BICFI", sender + "XXX") + document);

    private static string Fields(string fields) =>
        string.Concat(fields.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(field => $":{field.Replace('_', ' ')}\n"));
}
