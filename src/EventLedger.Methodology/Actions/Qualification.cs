namespace EventLedger.Methodology;

/// <summary>Whether an instrument can be in an index at all: Europe 5.2.1, BEL 5.2.2 a and g, AEX 2.2 step 1, All-Share 5.2.2.</summary>
public static class Qualification
{
    private const string Xetra = "XETR";

    private static readonly string[] AdmitsParameters = [.. Words.All<InstrumentKind>().Select(kind => "admits." + kind)];

    public static string AdmitsParameter(InstrumentKind kind) => AdmitsParameters[(int)kind];

    /// <summary>Null if it qualifies; otherwise what follows its name in a sentence.</summary>
    public static string? WhyNot(InstrumentProfile instrument, IndexDefinition index, Rules treatments)
    {
        if (!index.Covers(instrument.Market))
            return $"is listed on {instrument.Market}, which is not one of the index's markets";
        if (!treatments.IsOn(AdmitsParameter(instrument.Kind)))
            return $"is of kind {instrument.Kind.Word()}, which is not admitted";
        if (!instrument.Continuous && treatments.IsOn("continuous.required"))
            return "is not traded continuously";
        if (index.EuroOnly && instrument.Currency != Currency.Euro)
            return $"is quoted in {instrument.Currency}, not in euro";
        if (instrument is { Market: Xetra, Segment: not (null or Segment.PrimeStandard) } && FollowsEuropeBook(index))
            return "is not in Germany's Prime Standard";
        if (instrument.Industry is "8985" or "8995" && FollowsEuropeBook(index))
            return "is an investment instrument";
        return null;
    }

    private static bool FollowsEuropeBook(IndexDefinition index) => index.ReviewBook() == BuiltInRuleBooks.Europe;
}
