namespace EventLedger.Projections;

/// <summary>The dividend point indices: Dividend Indices 3.2, 4.1 and 5.1.</summary>
internal static class DividendPoints
{
    public static void Close(
        Facts facts,
        IndexState state,
        IReadOnlyList<Payout> payouts,
        DueActions due,
        LocalDate previous,
        LocalDate day,
        IndexTrace? trace
    )
    {
        var index = facts.Indices[state.Code];
        var settlement = Settlements.Of(facts, index, previous);
        if (settlement >= previous && settlement < day)
        {
            trace?.Remark(
                new(
                    "reset",
                    state.Code,
                    $"It settled at {state.Level.ToPlaces(index.Decimals).Plain()} on {previous.Iso()} and restarts from 0 ({Clauses.Dividend("5.1")})"
                )
            );
            (state.Level, state.Entitlements) = (0, []);
        }
        trace?.LevelToKeep = state.Level;

        var points = Rational.Zero;
        foreach (var payout in payouts.Where(payout => payout.Declared.Sign > 0))
        {
            var (dividend, position) = payout.Claim.Action;
            points += payout.Points;
            state.Entitlements =
            [
                .. state.Entitlements,
                new(dividend.Id, payout.Declared.Carry(), (payout.Points / payout.Declared).Carry()),
            ];
            var cause = new Cause(
                dividend.Type.Word(),
                Clauses.Dividend("4.1"),
                ActionTerms.Describe(dividend),
                dividend.Instrument,
                dividend.Id,
                position
            );
            trace?.Dividends.Add(Dividends.Entry(payout, cause, withNet: false));
        }
        foreach (var correction in due.All.Where(action => action.Fact.Type == ActionType.DividendCorrection))
            points += Correct(state, correction, trace);

        state.Level = (state.Level + points).Carry();
        trace?.GrossPoints = points.Carry();
    }

    private static Rational Correct(IndexState state, Stated<CorporateAction> action, IndexTrace? trace)
    {
        var (correction, amount) = (action.Fact, action.Fact.Amount!.Value);
        if (state.Entitlements.FirstOrDefault(entitlement => entitlement.Action == correction.Corrects) is not { } counted)
        {
            trace?.Remark(
                new(
                    correction.Type.Word(),
                    correction.Instrument,
                    $"{correction.Id} adds nothing: the index has not counted {correction.Corrects} since its launch or last reset"
                )
            );
            return Rational.Zero;
        }

        var difference = (Rational)amount - counted.Amount;
        var points = difference * counted.PointsPerUnit;
        state.Entitlements =
        [
            .. state.Entitlements.Select(entitlement => entitlement == counted ? counted with { Amount = amount } : entitlement),
        ];
        var working =
            $"{counted.Action}: ({amount.Plain()} - {counted.Amount.Plain()}) x {counted.PointsPerUnit.Brief(9)} points per unit on its ex-date";
        var cause = new Cause(
            correction.Type.Word(),
            Clauses.Dividend("3.2"),
            working,
            correction.Instrument,
            correction.Id,
            action.Position
        );
        trace?.Dividends.Add(
            new(cause, difference.Carry(), IndexShares: null, Withholding: null, points.Carry(), NetPoints: null)
        );
        return points;
    }
}
