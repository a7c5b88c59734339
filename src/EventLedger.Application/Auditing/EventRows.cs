namespace EventLedger.Application;

/// <summary>Events in a line each.</summary>
internal static class EventRows
{
    public static Table Table(string name, Ledger ledger, IEnumerable<long> positions, string? title = null) =>
        Rows(
            name,
            ["position", "recorded_at", "type", "date", "actor", "command", "source", "reason", "what"],
            positions,
            position =>
            {
                var envelope = ledger.Log.Envelope(position);
                return
                [
                    position,
                    envelope.RecordedAt,
                    envelope.Type,
                    ledger.Log.Heading(position).Day,
                    envelope.Actor,
                    envelope.Command,
                    envelope.Source,
                    envelope.Reason,
                    Describe(ledger, position),
                ];
            },
            title
        );

    public static string Describe(Ledger ledger, long position) =>
        ledger.Log.Read(position) switch
        {
            FileReceived file => $"{file.Name}, {file.Bytes.Plain()} bytes, SHA-256 {file.Sha256}",
            ClosesRecorded closes => FactText.Few(
                closes.Instruments.Zip(closes.Closes, (instrument, close) => $"{instrument} {close?.Plain()}")
            ),
            IFactsRecorded recorded => Describe(ledger.Facts, recorded.Stated(), position),
            FactWithdrawn withdrawn => withdrawn.Fact.ToString(),
            DoubtsRaised raised => string.Join(". ", raised.Doubts.Select(doubt => doubt.Text)),
            MessageReceived { Message: var message } received =>
                $"{received.Proposal}: {message.Format} {message.Code} {message.Function.Word()} from {message.Sender} on {message.Security}",
            ProposalDecided decision =>
                $"{decision.Proposal}: {(decision.Action is { } action ? "confirmed as " + action : "rejected")}",
            CheckPolicy policy => Policies.Describe(policy),
            LateActionRuled ruling =>
                $"{ruling.Action}: {ruling.Choice.Word()}{string.Concat(ruling.CatchUps.Select(one => $", {one.Family} on {one.Date.Iso()}"))}",
            ReviewSelected review => $"{review.Dates.Month.Iso()}{(review.InBulk ? ", in bulk" : "")}: "
                + FactText.Few(
                    review.Indices.Select(index =>
                        $"{index.Index} {Words.Counted(index.Lines.Count, "line")} ({index.Added.Count.Plain()} new)"
                    )
                ),
            ReviewWeighted weights =>
                $"{weights.Review.Iso()}: {FactText.Few(weights.Indices.Select(index => $"{index.Index} {index.Factors.Count.Plain()} capped"))}",
            LevelsPublished published => FactText.Few(
                published.Levels.Select(level =>
                    $"{level.Index} {level.Level.ToPlaces(ledger.Facts.Indices.Find(level.Index)?.Decimals ?? 2).Plain()}"
                )
            ),
            IntradayStarted started =>
                $"{Words.Counted(started.Indices.Count, "index", "indices")} on {Words.Counted(started.Instruments.Count, "instrument")}",
            IntradayPublished tick => $"{tick.Time.Iso()}: {Words.Counted(tick.Levels.Count, "level")}",
            IntradayControlled decision => ControlPublicationHandler.Describe(decision),
            IntradayEnded ended => $"open, high and low of {FactText.Few(ended.Ranges.Select(range => range.Index))}",
            LevelsRestated restated =>
                $"{(restated.Indices.Count == 0 ? $"the {restated.Family} family" : restated.Indices)}, {restated.From.Iso()} to {restated.Through.Iso()}",
            LevelsRetracted retracted => $"the {retracted.Family} family, {retracted.From.Iso()} to {retracted.Through.Iso()}",
            DoubtsAccepted accepted =>
                $"the {accepted.Family} family closes in spite of {Words.Counted(accepted.Doubts.Count, "doubt")}",
            OutageAccepted outage => $"the {outage.Family} family closes on its last prices",
            CalculationAdopted adoption =>
                $"{adoption.Family}: version {adoption.Calculation.Plain()}, which {(adoption.DiffersFrom is { } day ? $"gives other figures from {day.Iso()}" : "changes no closed day")}",
            RuleBookSupplemented supplement =>
                $"{supplement.Book}: {FactText.Few(supplement.Parameters.Select(one => one.Name))}",
            AccessGranted grant => AccessText.Of(grant),
            AccessRevoked revoked => revoked.Person,
            ApiKeyIssued key => $"{key.Id} for {key.Person}, until {key.Expires.Iso()}",
            ApiKeyRevoked key => key.Id,
            RequestAnswered => $"Idempotency key {ledger.Log.Envelope(position).Key}",
            var other => other.Subject() ?? "",
        };

    private static string Describe(Facts facts, IReadOnlyList<IFact> stated, long position) =>
        stated is not [var fact]
            ? FactText.Few(
                stated.Select(one =>
                    one is CorporateAction action ? $"{action.Type.Word()} of {action.Instrument}" : one.Key().Subject
                )
            )
        : facts.Superseded(fact.Key()).FirstOrDefault(old => old.Until == position) is { } before
            ? $"{fact.Key()}: {FactText.Change(before.Fact, fact)}"
        : FactText.Of(fact);
}
