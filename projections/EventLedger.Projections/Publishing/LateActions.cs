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
                .Where(old => old.Fact is CorporateAction { Pending: not true })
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
        if (
            indices.Exists(index => index.Kind == IndexKind.AllShare)
            && !action.IsExit()
            && facts.Listings[action.Instrument].ShareCounts.Between(cumDay, last).Count > 0
        )
            return "an All-Share index has taken a new share count since the ex-date";
        if (facts.Actions.Between(cumDay, last).FirstOrDefault(later => IsEntangled(action, later.Fact)) is { Fact: var since })
            return $"the {since.Type.Word()} {since.Id} has changed the same lines since the ex-date";
        if (OnStalePrice(facts, action, last) is { } early)
            return $"the {early.Type.Word()} {early.Id} has been taken off a price that lacked it, and the share has not traded since";
        var given = indices.Exists(index => facts.Indices.Compositions(index.Code).Between(cumDay, last).Count > 0);
        var reviewed = ReviewSchedule
            .From(facts, family, action.ExDate)
            .TakeWhile(review => review.CutOff <= last)
            .Any(review => review.CutOff >= action.ExDate || review.Weighting <= last);
        return given || reviewed ? "a composition or a review since the ex-date may already reflect it" : null;
    }

    /// <summary>A later action in cash does not scale with the price, so only a close could bring the line to where it trades.</summary>
    private static CorporateAction? OnStalePrice(Facts facts, CorporateAction late, LocalDate last)
    {
        var listing = facts.Listings[late.Instrument];
        return late.Type < ActionType.SpecialDividend || facts.Closes.Latest(listing, last)?.Date >= late.ExDate
            ? null
            : listing
                .ActionsIn(late.ExDate.PlusDays(-1), last)
                .FirstOrDefault(other =>
                    CorporateAction.Order.Compare(late, other) < 0
                    && other.Type
                        is ActionType.SpecialDividend
                            or ActionType.OtherRights
                            or ActionType.Rights
                            or ActionType.Tender
                );
    }

    /// <summary>Factors can be applied in any order. What hands over or removes shares cannot change places with what alters them.</summary>
    private static bool IsEntangled(CorporateAction late, CorporateAction other)
    {
        static bool Adjusts(CorporateAction action) =>
            !action.IsOrdinaryDividend()
            && action.Type is not (ActionType.Suspension or ActionType.Resumption or ActionType.DividendCorrection);
        static bool MovesShares(CorporateAction action) => action.IsExit() || action.Type == ActionType.SpinOff;
        static string?[] Names(CorporateAction action) => [action.Instrument, action.Other ?? action.Instrument];

        // Two targets of one bidder do not depend on each other.
        return CorporateAction.Order.Compare(late, other) < 0
            && Adjusts(late)
            && Adjusts(other)
            && (MovesShares(late) || MovesShares(other))
            && (Names(late).Contains(other.Instrument) || Names(other).Contains(late.Instrument));
    }
}
