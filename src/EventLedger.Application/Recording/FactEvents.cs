namespace EventLedger.Application;

internal static class FactEvents
{
    public static bool StandsAlone(IFact fact) =>
        fact is IndexDefinition or Launch or Cessation or PreOpeningClose or Composition or RuleBookVersion or Shareholdings;

    /// <summary>The event that records some facts of one kind.</summary>
    public static ILedgerEvent Of(IReadOnlyList<IFact> facts) =>
        facts[0] switch
        {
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

    private static Recorded<T> As<T>(IReadOnlyList<IFact> facts)
        where T : class, IFact => new([.. facts.Cast<T>()]);
}
