namespace EventLedger.Application;

internal static class FactEvents
{
    /// <summary>
    /// Facts share an event only if this is the same for them. The log can then be searched by index, and one family's pack needs no
    /// event that holds another's decision.
    /// </summary>
    public static FactKey? Owner(IFact fact) =>
        fact switch
        {
            IndexDefinition or Launch or Cessation or PreOpeningClose or Composition or RuleBookVersion or Shareholdings =>
                fact.Key(),
            EligibilityDecision decision => new(FactKind.Eligibility, decision.Family),
            ReviewOverride decision => new(FactKind.Override, decision.Family),
            _ => null,
        };

    /// <summary>The event that records some facts of one kind.</summary>
    public static ILedgerEvent Of(IReadOnlyList<IFact> facts) =>
        facts[0] switch
        {
            ClosingPrice => Closes([.. facts.Cast<ClosingPrice>()]),
            InstrumentProfile => As<InstrumentProfile>(facts),
            ExchangeRate => As<ExchangeRate>(facts),
            ShareCount => As<ShareCount>(facts),
            FreeFloatNotice => As<FreeFloatNotice>(facts),
            Shareholdings => As<Shareholdings>(facts),
            WithholdingRate => As<WithholdingRate>(facts),
            Holiday => As<Holiday>(facts),
            CorporateAction => As<CorporateAction>(facts),
            IndexDefinition => As<IndexDefinition>(facts),
            Launch => As<Launch>(facts),
            Composition => As<Composition>(facts),
            RuleBookVersion => As<RuleBookVersion>(facts),
            EligibilityDecision => As<EligibilityDecision>(facts),
            Reassessment => As<Reassessment>(facts),
            ReviewOverride => As<ReviewOverride>(facts),
            Cessation => As<Cessation>(facts),
            PreOpeningClose => As<PreOpeningClose>(facts),
            _ => throw new ArgumentException("No event records this kind of fact.", nameof(facts)),
        };

    private static ClosesRecorded Closes(List<ClosingPrice> day) =>
        new(
            day[0].Date,
            [.. day.Select(price => price.Instrument)],
            [.. day.Select(price => (decimal?)price.Close)],
            day.Exists(price => price.Volume is not null) ? [.. day.Select(price => price.Volume)] : null
        );

    private static Recorded<T> As<T>(IReadOnlyList<IFact> facts)
        where T : class, IFact => new([.. facts.Cast<T>()]);
}
