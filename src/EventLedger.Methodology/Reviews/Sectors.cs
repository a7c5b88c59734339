namespace EventLedger.Methodology;

/// <summary>Which sector index a company belongs to: All-Share 5.2.5.</summary>
public static class Sectors
{
    /// <summary>
    /// The two digits of its ICB industry, or null if it has none. The classification before 2019 had codes of four digits, or
    /// three without the leading zero, and their first two digits name no industry.
    /// </summary>
    public static string? IndustryOf(InstrumentProfile company, Rules allShare, CalculationVersion calculation) =>
        calculation >= CalculationVersion.Two && IsOldCode(company.Industry, allShare) ? null : company.Industry?[..2];

    public static bool IsOldCode(string? code, Rules allShare) => code is { Length: 3 or 4 } && !allShare.IsSupersector(code);
}
