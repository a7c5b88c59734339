using System.Text.Json.Serialization;
using EventLedger.Log.Json;

namespace EventLedger.Log;

/// <summary>A new type of event takes a line in each of this file's two lists. A name is never changed or used again.</summary>
internal static class StandardEvents
{
    public static EventType[] All() =>
        [
            EventType.Of<FileReceived>("file-received"),
            EventType.Of<ClosesRecorded>("closes-recorded", ClosesJson.Read, ClosesJson.ReadLookUps, ClosesJson.Write),
            EventType
                .Of<Recorded<InstrumentProfile>>("instruments-recorded")
                .Extended<InstrumentProfile>(row => row.SoleListing is not null),
            EventType.Of<Recorded<ExchangeRate>>("rates-recorded", NoticesJson.Rates),
            EventType.Of<Recorded<ShareCount>>("shares-recorded", NoticesJson.Shares),
            EventType.Of<Recorded<FreeFloatNotice>>("free-floats-recorded", NoticesJson.FreeFloats),
            EventType.Of<Recorded<Shareholdings>>("shareholdings-recorded"),
            EventType.Of<Recorded<WithholdingRate>>("tax-rates-recorded"),
            EventType.Of<Recorded<Holiday>>("holidays-recorded"),
            EventType
                .Of<Recorded<CorporateAction>>("actions-recorded", ActionsJson.Read)
                .Extended<CorporateAction>(action => action.Pending is not null),
            EventType.Of<Recorded<IndexDefinition>>("indices-recorded"),
            EventType.Of<Recorded<Launch>>("launches-recorded"),
            EventType.Of<Recorded<Composition>>("compositions-recorded"),
            EventType.Of<Recorded<RuleBookVersion>>("rule-books-recorded"),
            EventType.Of<Recorded<EligibilityDecision>>("eligibility-recorded"),
            EventType.Of<Recorded<Reassessment>>("reassessments-recorded"),
            EventType.Of<Recorded<ReviewOverride>>("overrides-recorded"),
            EventType.Of<Recorded<Cessation>>("cessations-recorded"),
            EventType.Of<Recorded<PreOpeningClose>>("pre-opening-closes-recorded"),
            EventType.Of<FactWithdrawn>("fact-withdrawn"),
            EventType.Of<DoubtsRaised>("doubts-raised"),
            EventType.Of<DoubtsAccepted>("doubts-accepted"),
            EventType.Of<CheckPolicy>("check-policy-set"),
            EventType.Of<MessageReceived>("message-received"),
            EventType.Of<ProposalDecided>("proposal-decided"),
            EventType.Of<LateActionRuled>("late-action-ruled"),
            EventType.Of<ReviewSelected>("review-selected", ReviewsJson.Read, ReviewsJson.ReadLookUps),
            EventType.Of<ReviewWeighted>("review-weighted"),
            EventType.Of<LevelsPublished>("levels-published", LevelsJson.Read, LevelsJson.ReadLookUps, LevelsJson.Write),
            EventType.Of<LevelsRestated>("levels-restated"),
            EventType.Of<LevelsRetracted>("levels-retracted"),
            EventType.Of<OutageAccepted>("outage-accepted"),
            EventType.Of<CalculationAdopted>("calculation-adopted"),
            EventType.Of<RuleBookSupplemented>("rule-book-supplemented"),
            EventType.Of<AccessGranted>("access-granted"),
            EventType.Of<AccessRevoked>("access-revoked"),
            EventType.Of<ApiKeyIssued>("api-key-issued"),
            EventType.Of<ApiKeyRevoked>("api-key-revoked"),
            EventType.Of<IntradayStarted>("intraday-started"),
            EventType.Of<IntradayPublished>(Ticks.Type),
            EventType.Of<IntradayControlled>("intraday-controlled"),
            EventType.Of<IntradayEnded>("intraday-ended"),
            EventType.Of<RequestAnswered>("request-answered"),
            EventType.Of<FourEyesSet>("four-eyes-set").Extended(data => data is FourEyesSet { Strict: not null }),
            EventType.Of<ChangeProposed>("change-proposed"),
            EventType.Of<ChangeApproved>("change-approved"),
            EventType.Of<ChangeRejected>("change-rejected"),
            EventType.Of<ComplaintReceived>("complaint-received"),
            EventType.Of<ComplaintInvestigated>("complaint-investigated"),
            EventType.Of<ComplaintResolved>("complaint-resolved"),
            EventType.Of<DocumentAttached>("document-attached"),
        ];

    /// <summary>Those that every ledger has, and that the general reader takes, in the order in which a fold meets them.</summary>
    public static void PrepareUsual()
    {
        EventJson.Prepare<FileReceived>();
        EventJson.Prepare<Recorded<InstrumentProfile>>();
        EventJson.Prepare<Recorded<IndexDefinition>>();
        EventJson.Prepare<Recorded<RuleBookVersion>>();
        EventJson.Prepare<Recorded<Launch>>();
        EventJson.Prepare<Recorded<WithholdingRate>>();
        EventJson.Prepare<Recorded<Composition>>();
        EventJson.Prepare<ReviewWeighted>();
    }
}

[JsonSerializable(typeof(FileReceived))]
[JsonSerializable(typeof(ClosesRecorded))]
[JsonSerializable(typeof(Recorded<InstrumentProfile>))]
[JsonSerializable(typeof(Recorded<ExchangeRate>))]
[JsonSerializable(typeof(Recorded<ShareCount>))]
[JsonSerializable(typeof(Recorded<FreeFloatNotice>))]
[JsonSerializable(typeof(Recorded<Shareholdings>))]
[JsonSerializable(typeof(Recorded<WithholdingRate>))]
[JsonSerializable(typeof(Recorded<Holiday>))]
[JsonSerializable(typeof(Recorded<CorporateAction>))]
[JsonSerializable(typeof(Recorded<IndexDefinition>))]
[JsonSerializable(typeof(Recorded<Launch>))]
[JsonSerializable(typeof(Recorded<Composition>))]
[JsonSerializable(typeof(Recorded<RuleBookVersion>))]
[JsonSerializable(typeof(Recorded<EligibilityDecision>))]
[JsonSerializable(typeof(Recorded<Reassessment>))]
[JsonSerializable(typeof(Recorded<ReviewOverride>))]
[JsonSerializable(typeof(Recorded<Cessation>))]
[JsonSerializable(typeof(Recorded<PreOpeningClose>))]
[JsonSerializable(typeof(FactWithdrawn))]
[JsonSerializable(typeof(DoubtsRaised))]
[JsonSerializable(typeof(DoubtsAccepted))]
[JsonSerializable(typeof(CheckPolicy))]
[JsonSerializable(typeof(MessageReceived))]
[JsonSerializable(typeof(ProposalDecided))]
[JsonSerializable(typeof(LateActionRuled))]
[JsonSerializable(typeof(ReviewSelected))]
[JsonSerializable(typeof(ReviewWeighted))]
[JsonSerializable(typeof(LevelsPublished))]
[JsonSerializable(typeof(LevelsRestated))]
[JsonSerializable(typeof(LevelsRetracted))]
[JsonSerializable(typeof(OutageAccepted))]
[JsonSerializable(typeof(CalculationAdopted))]
[JsonSerializable(typeof(RuleBookSupplemented))]
[JsonSerializable(typeof(AccessGranted))]
[JsonSerializable(typeof(AccessRevoked))]
[JsonSerializable(typeof(ApiKeyIssued))]
[JsonSerializable(typeof(ApiKeyRevoked))]
[JsonSerializable(typeof(IntradayStarted))]
[JsonSerializable(typeof(IntradayPublished))]
[JsonSerializable(typeof(IntradayControlled))]
[JsonSerializable(typeof(IntradayEnded))]
[JsonSerializable(typeof(RequestAnswered))]
[JsonSerializable(typeof(FourEyesSet))]
[JsonSerializable(typeof(ChangeProposed))]
[JsonSerializable(typeof(ChangeApproved))]
[JsonSerializable(typeof(ChangeRejected))]
[JsonSerializable(typeof(ComplaintReceived))]
[JsonSerializable(typeof(ComplaintInvestigated))]
[JsonSerializable(typeof(ComplaintResolved))]
[JsonSerializable(typeof(DocumentAttached))]
[JsonSerializable(typeof(KeyMembers))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class GeneratedJson : JsonSerializerContext;
