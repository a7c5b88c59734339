using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The rows of the report's disregarded inputs and deviations: Article 8(1)(d) and (e).</summary>
internal sealed class PeriodFindings(Dossier dossier)
{
    public IReadOnlyList<object?[]> Disregarded =>
        field ??= [.. Closes(), .. OtherFacts(), .. Proposals(), .. WithheldProposals(), .. Messages()];

    public IReadOnlyList<object?[]> Deviations =>
        field ??= [
            .. CarriedPrices()
                .Concat(Remarks())
                .Concat(Recorded())
                .Concat(LatePublications())
                .OrderBy(one => one.From)
                .Select(Row),
        ];

    private PackScope Scope => dossier.Scope;

    private IEnumerable<LevelOnRecord> Official => dossier.Results.Versions.Where(version => version.SupersededBy is null);

    private static object?[] Row(Deviation one) =>
        [Join(one.From, one.To == one.From ? None : Aside($"to {one.To.Iso()}")), one.Kind, one.Text];

    private object?[] SetAside(object what, string fate, long position) =>
        [what, Join(fate, Aside(dossier.When(position))), dossier.Who(position), dossier.Why(position)];

    /// <summary>A close that was replaced or withdrawn, and one that came after its day's official level.</summary>
    private IEnumerable<object?[]> Closes()
    {
        var withdrawals = dossier
            .Records.Where(one => one.Data is FactWithdrawn)
            .ToLookup(one => ((FactWithdrawn)one.Data).Fact, one => one.Envelope.Position);
        var published = Official
            .GroupBy(version => version.Publication.Day)
            .ToDictionary(day => day.Key, day => day.Max(version => version.Publication.Position));
        FactKey KeyOf(SheetRow row) => new(FactKind.Close, (string)row["instrument"]!, (LocalDate)row["date"]!);
        foreach (var row in dossier.Events.Closes.Rows.Where(row => dossier.Concerns(KeyOf(row))))
        {
            var (key, position) = (KeyOf(row), (long)row["position"]!);
            var (now, used) = (dossier.Facts.Find(key), published.GetValueOrDefault(key.Date!.Value, long.MaxValue));
            if (now?.Position == position && position < used)
                continue;
            var what = Of(
                $"Close of {Cite(row, "instrument")} on {Cite(row, "date")}: {Cite(row, "close")}{Aside(Of($"event {position}"))}"
            );
            var end = now?.Position ?? withdrawals[key].Last();
            var still = position < used && used < end ? " The official level had been published, and still rests on it." : "";
            yield return end == position
                ? SetAside(what, "It came after the official level, which has not been restated with it.", position)
                : SetAside(
                    what,
                    (now?.Fact is ClosingPrice price ? $"Replaced by {price.Close.Plain()}." : "Withdrawn.") + still,
                    end
                );
        }
    }

    private IEnumerable<object?[]> OtherFacts()
    {
        var replaced = dossier
            .Facts.Superseded()
            .Where(old => dossier.Concerns(old.Fact) && dossier.Events.Has(old.Until))
            .OrderBy(old => old.Until)
            .Select(old =>
            {
                var next = (dossier.Log.Read(old.Until) as IFactsRecorded)?.Stated().First(fact => fact.Key() == old.Fact.Key());
                var what = Join(Judgements.Sentence([FactText.Of(old.Fact)]), Aside(Of($"event {old.Position}")));
                return SetAside(what, next is null ? "Withdrawn." : $"Changed: {FactText.Change(old.Fact, next)}.", old.Until);
            });
        bool IsUnused(IFact fact, long position) =>
            fact is CorporateAction or ExchangeRate
            && dossier.Concerns(fact)
            && dossier.Facts.Find(fact.Key())?.Position == position
            && !dossier.Causes.Contains(position)
            && Official.FirstOrDefault(version => version.Publication.Day >= fact.FirstDay())?.Publication.Position < position;
        var late = dossier.Records.SelectMany(one =>
            ((one.Data as IFactsRecorded)?.Stated() ?? [])
                .Where(fact => IsUnused(fact, one.Envelope.Position))
                .Select(fact =>
                    SetAside(
                        Judgements.Sentence([FactText.Of(fact)]),
                        "It came after the official level of its day, which has not been restated with it.",
                        one.Envelope.Position
                    )
                )
        );
        return replaced.Concat(late);
    }

    private IEnumerable<object?[]> Proposals()
    {
        var pending = PendingChange.All(dossier.Log).Select(proposal => proposal.Position).ToHashSet();
        foreach (var (envelope, data) in dossier.Records)
        {
            var number =
                data is ChangeRejected rejected ? rejected.Change
                : pending.Contains(envelope.Position) ? envelope.Position
                : 0;
            if (
                dossier.Events.Has(number)
                && dossier.Log.Read(number) is ChangeProposed change
                && change.From <= Scope.To
                && change.Through >= Scope.From
            )
                yield return SetAside(
                    Of(
                        $"{Cite(dossier.Events.Data(number), "summary")}{Aside(Of($"change {number}, by {Cite(dossier.Events.Envelope(number), "actor")}"))}"
                    ),
                    data is ChangeRejected ? "Rejected." : "It still waits for a second person.",
                    envelope.Position
                );
        }
    }

    private IEnumerable<object?[]> WithheldProposals() =>
        Evidence
            .Unapproved(dossier.Log, Scope)
            .Where(position =>
                dossier.Log.Heading(position).Type == typeof(ChangeProposed) && dossier.Pack.Disclosure.Withholds(position)
            )
            .Select(
                object?[] (position) =>
                    [
                        $"Change {position.Plain()}.",
                        "It was not approved. It is withheld, because it also concerns other indices.",
                        None,
                        None,
                    ]
            );

    private IEnumerable<object?[]> Messages()
    {
        var messages = dossier.Messages.ToLookup(one => one.Fact.Proposal, one => one.Fact.Message);
        return dossier
            .Records.Where(one => one.Data is ProposalDecided { Action: null } rejected && messages.Contains(rejected.Proposal))
            .Select(one => (one.Envelope.Position, Message: messages[one.Data.Subject()!].First()))
            .Select(one =>
                SetAside(
                    $"{one.Message.Sender}'s notice {one.Message.EventId} ({one.Message.Code}) about {one.Message.Security}.",
                    "Rejected.",
                    one.Position
                )
            );
    }

    private IEnumerable<Deviation> CarriedPrices() =>
        Official
            .SelectMany(version =>
                version
                    .Trace.Lines.Where(line => line.ClosedOn != version.Publication.Day)
                    .Select(line => (line.Figures.Instrument, line.ClosedOn, version.Publication.Day))
            )
            .GroupBy(one => (one.Instrument, one.ClosedOn), one => one.Day)
            .Select(days => new Deviation(
                days.First(),
                days.Last(),
                "Carried price",
                $"{days.Key.Instrument} had no close on {Words.Counted(days.Count(), "day")}, so "
                    + (
                        days.Key.ClosedOn is { } closed
                            ? $"its close of {closed.Iso()} was used, adjusted for any corporate action."
                            : "its estimated price was used."
                    )
            ));

    private IEnumerable<Deviation> Remarks() =>
        Official
            .SelectMany(version =>
                version
                    .Trace.Remarks.Where(remark => remark.Deviation)
                    .Select(remark => (Remark: remark, version.Publication.Day))
            )
            .GroupBy(one => one.Remark, one => one.Day)
            .Select(days => new Deviation(
                days.First(),
                days.Last(),
                Judgements.Sentence([days.Key.Kind.Replace('-', ' ')]).TrimEnd('.'),
                $"{days.Key.Subject}: {days.Key.Text}."
            ));

    private IEnumerable<Deviation> Recorded() =>
        dossier.Records.SelectMany(one =>
            one.Data switch
            {
                DoubtsRaised raised when Scope.Includes(raised.Date) => raised
                    .Doubts.Where(dossier.Concerns)
                    .Select(doubt => new Deviation(
                        raised.Date,
                        raised.Date,
                        "Doubtful input",
                        $"{doubt.Text} (event {one.Envelope.Position.Plain()})."
                    )),
                ReviewSelected { InBulk: true, Dates: var dates } review when dossier.IsUsed(review, one.Envelope.Position) =>
                [
                    new(
                        dates.Effective,
                        dates.Effective,
                        "Review in bulk",
                        $"The rule book's proposal for {dates.Month.Iso()} was approved as part of a close, not on its own (event {one.Envelope.Position.Plain()})."
                    ),
                ],
                IntradayControlled decision when dossier.Concerns(decision) =>
                [
                    new(
                        decision.Date,
                        decision.Date,
                        "Intraday publication",
                        $"{one.Envelope.Actor} {Judgements.Of(decision)} (event {one.Envelope.Position.Plain()})."
                    ),
                ],
                OutageAccepted outage when outage.Family == Scope.Family && Scope.Includes(outage.Date) =>
                [
                    new(
                        outage.Date,
                        outage.Date,
                        "Day without closes",
                        $"Nothing in an index's markets had a close, and the last prices stood (event {one.Envelope.Position.Plain()})."
                    ),
                ],
                LateActionRuled ruling => ruling
                    .CatchUps.Where(day => day.Family == Scope.Family && Scope.Includes(day.Date))
                    .Select(day => new Deviation(
                        day.Date,
                        day.Date,
                        "Late action",
                        $"{ruling.Action} was applied on this day, after its ex-date (event {one.Envelope.Position.Plain()})."
                    )),
                _ => [],
            }
        );

    /// <summary>Late is after the next trading day has ended, in UTC.</summary>
    private IEnumerable<Deviation> LatePublications() =>
        dossier
            .Levels.Select(one => one.Version.Publication)
            .Where(publication => publication.Restatement is null)
            .Select(publication => (publication.Day, On: dossier.Log.Envelope(publication.Position).RecordedAt.InUtc().Date))
            .Where(one => one.On > dossier.Facts.CalendarOf(Scope.Family).Next(one.Day))
            .GroupBy(one => one.On, one => one.Day)
            .Select(days => new Deviation(
                days.First(),
                days.Last(),
                "Late publication",
                $"The levels of {Words.Counted(days.Count(), "day")} were first recorded on {days.Key.Iso()}, later than the next trading day."
            ));

    private sealed record Deviation(LocalDate From, LocalDate To, string Kind, string Text);
}
