namespace EventLedger.Methodology;

/// <summary>Whether an instrument can be in an index at all: Europe 5.2.1, BEL 5.2.2 a and g, AEX 2.2 step 1, All-Share 5.2.2.</summary>
public static class Qualification
{
    private static readonly string[] AdmitsParameters = [.. Words.All<InstrumentKind>().Select(kind => "admits." + kind)];

    public static string AdmitsParameter(InstrumentKind kind) => AdmitsParameters[(int)kind];

    /// <summary>Null if it qualifies; otherwise what follows its name in a sentence.</summary>
    /// <param name="reviewBook">The rules of the book that reviews the index, if one does.</param>
    public static string? WhyNot(InstrumentProfile instrument, IndexDefinition index, Rules treatments, Rules? reviewBook)
    {
        if (!index.Covers(instrument.Market))
            return $"is listed on {instrument.Market}, which is not one of the index's markets";
        if (!treatments.IsOn(AdmitsParameter(instrument.Kind)) || reviewBook?.ExcludesKind(instrument.Kind) == true)
            return $"is of kind {instrument.Kind.Word()}, which is not admitted";
        if (!instrument.Continuous && treatments.IsOn("continuous.required"))
            return "is not traded continuously";
        if (index.EuroOnly && instrument.Currency != Currency.Euro)
            return $"is quoted in {instrument.Currency}, not in euro";
        if (instrument.Segment is { } segment && reviewBook?.ExcludesSegment(instrument.Market, segment) == true)
            return $"is in the {segment.Word()} segment of {instrument.Market}, which is not admitted";
        if (instrument.Industry is { } industry && reviewBook?.ExcludesIndustry(industry) == true)
            return $"is an investment instrument, or of another excluded industry (ICB {industry})";
        return null;
    }
}
