namespace EventLedger.Application;

/// <summary>The rows of the report's judgements: Article 8(1)(c).</summary>
internal sealed class Judgements(Dossier dossier)
{
    private readonly HashSet<long> late = [.. dossier.Facts.Family(dossier.Scope.Family).LateFacts.Select(fact => fact.Position)];

    /// <summary>A decision has a row of its own. The other facts that one command gave a reason for share one.</summary>
    public IReadOnlyList<object?[]> Rows =>
        field ??= [
            .. dossier
                .Events.Envelopes.SelectMany(envelope =>
                    Items(envelope).Select(item => (Envelope: envelope, item.Text, item.Decision))
                )
                .GroupBy(one => (one.Envelope.CommandStart, one.Envelope.Reason, Own: one.Decision ? one.Text : null))
                .Select(same => (same.First().Envelope.Position, What: Sentence(same.Select(one => one.Text))))
                .Select(
                    object?[] (one) =>
                        [dossier.When(one.Position), one.What, dossier.Who(one.Position), dossier.Why(one.Position)]
                ),
        ];

    private PackScope Scope => dossier.Scope;

    public static string Sentence(IEnumerable<string> parts) =>
        FactText.Few(parts) is [var first, .. var rest] ? $"{char.ToUpperInvariant(first)}{rest}." : "";

    public static string Of(IntradayControlled decision) =>
        decision.Control switch
        {
            Intervention.Delay => "delayed the opening",
            Intervention.Suspend => "suspended the intraday levels",
            Intervention.Indicative => "marked the intraday levels as indicative",
            _ => "resumed the intraday levels",
        } + $" on {decision.Date.Iso()}, from {decision.From.Iso()} in Amsterdam";

    private bool IsDecision(IFact fact) =>
        (fact is Holiday holiday && dossier.Facts.Listings.HasMarket(holiday.Calendar))
        || fact
            is CorporateAction { Type: ActionType.SpecialDividend or ActionType.Removal or ActionType.OtherRights }
                or CorporateAction { Type: ActionType.Takeover or ActionType.SpinOff, Price: not null }
                or EligibilityDecision
                or Cessation
                or Reassessment
                or ReviewOverride
                or RuleBookVersion { Effective: not null };

    /// <summary>A reason that came with a whole delivery makes no judgement of its market data, unless that corrects a closed day.</summary>
    private IEnumerable<(string Text, bool Decision)> Items(Envelope envelope)
    {
        var type = dossier.Log.Heading(envelope.Position).Type;
        var byHand = envelope.Reason is not null && (envelope.Source == "entered" || late.Contains(envelope.Position));
        if ((type == typeof(LevelsPublished) && envelope.Reason is null) || (type == typeof(ClosesRecorded) && !byHand))
            return [];
        var data = dossier.Log.Read(envelope.Position);
        return Decision(data, envelope) is { } decision
            ? [(decision, true)]
            : new Draft(data, envelope.Source, envelope.Reason)
                .Facts.Where(fact =>
                    byHand || IsDecision(fact) || (envelope.Reason is not null && fact is CorporateAction or Composition)
                )
                .Where(dossier.Concerns)
                .Select(fact => (FactText.Of(fact) + Cost(fact, envelope.Position), IsDecision(fact)));
    }

    /// <summary>A removal that names no price does not show that it chose zero.</summary>
    private string Cost(IFact fact, long position) =>
        fact is CorporateAction { Type: ActionType.Removal, Price: null }
        && dossier
            .Results.Versions.SelectMany(version => version.Trace.Exits)
            .LastOrDefault(exit => exit.Cause.Position == position && exit.Cause.Action == fact.Key().Subject)
            is { Price: 0 } exit
            ? $", at zero because the line was suspended and no price was set, which cost {(-exit.Points).ToPlaces(Scope.Index.Decimals).Plain()} points"
            : "";

    /// <summary>Null for an event that is no decision, or is about something else.</summary>
    private string? Decision(ILedgerEvent data, Envelope envelope) =>
        data switch
        {
            FactWithdrawn withdrawn when dossier.Concerns(withdrawn.Fact) => $"withdrew the {withdrawn.Fact}",
            LateActionRuled ruling when dossier.Concerns(new FactKey(FactKind.Action, ruling.Action)) =>
                $"the action {ruling.Action} came late, and {(ruling.Choice == LateChoice.Restate ? "its days were restated" : "was applied from the next open day")}",
            ReviewSelected review when dossier.IsUsed(review, envelope.Position) =>
                $"approved the selection of the {review.Dates.Month.Iso()} review",
            LevelsRestated restated
                when dossier.Levels.Any(one =>
                    one.Version.Publication.Restatement?.Position == envelope.Position
                    || one.Version.SupersededBy?.Position == envelope.Position
                ) => $"restated the levels from {restated.From.Iso()} to {restated.Through.Iso()}",
            LevelsRetracted retracted when dossier.Pack.Standings.Any(standing => standing.Retraction == envelope.Position) =>
                $"retracted the levels from {retracted.From.Iso()} to {retracted.Through.Iso()}",
            OutageAccepted outage when outage.Family == Scope.Family && Scope.Includes(outage.Date) =>
                $"let the last prices stand on {outage.Date.Iso()}, on which nothing in an index's markets had a close",
            LevelsPublished published when published.Family == Scope.Family && Scope.Includes(published.Date) =>
                $"closed the {published.Family} family from {published.Date.Iso()}",
            ProposalDecided { Action: { } id } when dossier.Concerns(new FactKey(FactKind.Action, id)) =>
                $"confirmed a custodian's message as the action {id}",
            DoubtsRaised raised
                when envelope.Reason is not null && Scope.Includes(raised.Date) && raised.Doubts.Any(dossier.Concerns) =>
                $"closed {raised.Date.Iso()} in spite of doubts about its inputs",
            DoubtsAccepted accepted => Scope.Includes(accepted.Date)
                ? $"accepted {Words.Counted(accepted.Doubts.Count, "doubt")} about the inputs of {accepted.Date.Iso()}"
                : null,
            IntradayControlled decision => dossier.Concerns(decision) ? Of(decision) : null,
            IFactsRecorded
            or ClosesRecorded
            or FactWithdrawn
            or LevelsPublished
            or LevelsRestated
            or LevelsRetracted
            or OutageAccepted
            or ReviewSelected
            or ReviewWeighted
            or DoubtsRaised => null,
            ChangeProposed or ChangeApproved or ChangeRejected or MessageReceived => null,
            ComplaintReceived or ComplaintInvestigated or ComplaintResolved or DocumentAttached => null,
            _ when envelope.Reason is not null && Scope.Includes(data.Day()) =>
                $"{envelope.Type.Replace('-', ' ')}: {data.Subject()} on {data.Day()?.Iso()}, as in records/{envelope.Type}.csv",
            _ => null,
        };
}
