namespace EventLedger.Methodology;

/// <summary>A selected company's shares and factors before any new capping: AEX 2.3, BEL 5.3, Europe 5.3.</summary>
public static class ComingLine
{
    /// <summary>At an annual review, at every review of the Europe family, and for a line that is added.</summary>
    public static Constituent Afresh(Candidate company) => new(company.Instrument, company.Shares, company.FreeFloat);

    /// <summary>A line that stays at a quarterly review.</summary>
    /// <param name="addedInFamily">The company is added to another index of the family.</param>
    public static Constituent Staying(Constituent line, Candidate company, bool addedInFamily, Rules rules)
    {
        var freeFloatMoved = Math.Abs(company.FreeFloat - line.FreeFloat) >= rules["update.free_float"];
        var sharesMoved = ((Rational)company.Shares - line.Shares).Abs() > (Rational)rules["update.shares"] * line.Shares;
        if (!freeFloatMoved && !sharesMoved && !addedInFamily)
            return line;
        if (line.Capping == 1 || company.FreeFloat == 0)
            return Afresh(company);

        var keepingIndexShares = (Rational)line.Capping * line.Shares * line.FreeFloat / company.Shares / company.FreeFloat;
        return Afresh(company) with { Capping = Math.Min(1, keepingIndexShares.Round(Capping.Places)) };
    }
}
