namespace EventLedger.Projections;

/// <summary>An action that arrives after its ex-date is closed can be applied from the next open day, if that counts it once.</summary>
public static class LateActions
{
    /// <summary>The families whose published levels lack the action, and whose corrected ones have it.</summary>
    public static Outcome<List<string>> Lacking(History history, Stated<CorporateAction> action)
    {
        var lacking = new List<string>();
        foreach (var record in history.Facts.ClosedFamilies.Where(family => family.LastClosed >= action.Fact.ExDate))
        {
            var day = history.Facts.CalendarOf(record.Family).OnOrAfter(action.Fact.ExDate);
            if (!record.LateFacts.Any(late => late.Position == action.Position))
                continue;
            if (history.Corrected(record.Family, day, day, new()).All().Refused(out var refusal, out var days))
                return refusal;
            if (
                days.SelectMany(closed => closed.Traces)
                    .Any(trace => trace.Mentions(action.Fact.Id) && !record.RestatedSince(action.Position, trace.Index))
            )
                lacking.Add(record.Family);
        }
        return lacking;
    }

    /// <summary>Null if the family can catch up; otherwise what follows "because" in a sentence.</summary>
    public static string? WhyNoCatchUp(Facts facts, string family, Stated<CorporateAction> late)
    {
        var (action, record, indices) = (late.Fact, facts.Family(family), facts.Indices.Launched(family).ToList());
        if (
            facts
                .Superseded(action.Key())
                .Any(old =>
                    record.Publications.Any(p =>
                        p.Position > old.Position && p.Position < old.Until && p.Day >= old.Fact.FirstDay()
                    )
                )
        )
            return "levels were published under its earlier terms";
        if (record.Restatements.Any(restatement => restatement.Position > late.Position))
            return "some of the family's indices have been restated with it";
        if (action.IsOrdinaryDividend() || action.Type == ActionType.DividendCorrection)
            return null;
        if (indices.Exists(index => index.Kind == IndexKind.AllShare) && action.ListedShareFactor() != 1)
            return "an All-Share index counts the listed shares from the real ex-date";
        var (cumDay, last) = (action.ExDate.PlusDays(-1), record.LastClosed!.Value);
        var given = indices.Exists(index => facts.Indices.Compositions(index.Code).Between(cumDay, last).Count > 0);
        var reviewed = ReviewSchedule
            .From(facts, family, action.ExDate)
            .TakeWhile(review => review.CutOff <= last)
            .Any(review => review.CutOff >= action.ExDate || review.Weighting <= last);
        return given || reviewed ? "a composition or a review since the ex-date may already reflect it" : null;
    }
}
