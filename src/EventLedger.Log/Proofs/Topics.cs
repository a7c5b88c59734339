namespace EventLedger.Log;

/// <summary>
/// Says whose business each event is: the whole market's, one family's, or that of the indices under one rule book. See "Topics" in
/// docs/log-format.md. Checkpoints commit to these answers, so the answer for an existing type of event must never change.
/// </summary>
public sealed class Topics
{
    public const string Market = "*";

    private static readonly string[] OnlyMarket = [Market];
    private static readonly string[] ChecksOfAnIndex = ["over-cap", "outdated-review", "unqualified-member"];

    private readonly EventLog log;
    private readonly Dictionary<long, string[]> topics = [];
    private readonly Dictionary<string, string> families = new(StringComparer.Ordinal);

    /// <summary>An event's topics follow from it and its command, and from what came before. Later events do not change them.</summary>
    public Topics(EventLog log)
    {
        this.log = log;
        var headings = log.Headings();
        foreach (var (at, heading) in headings.Index())
        {
            var (position, type, subject, _) = heading;
            var isOfAFamily =
                type == typeof(DoubtsRaised) && !IsOfTheMarket((DoubtsRaised)log.Read(position), log.Envelope(position).Reason);
            // A close records a family's doubts just before its levels.
            var levels = isOfAFamily ? headings.FindIndex(at, next => next.Type == typeof(LevelsPublished)) : -1;
            topics[position] = levels >= 0 ? [headings[levels].Subject!] : Of(type, subject, position, () => log.Read(position));
        }
        FollowRulings();
        FollowFiles();
    }

    /// <summary>None for an event that is no index's business, such as a grant.</summary>
    public IReadOnlyList<string> this[long position] => topics.GetValueOrDefault(position, OnlyMarket);

    /// <summary>A reason, or a doubt about an index, is one family's business.</summary>
    public static bool IsOfTheMarket(DoubtsRaised raised, string? reason) =>
        reason is null && !raised.Doubts.Any(doubt => ChecksOfAnIndex.Contains(doubt.Check));

    /// <summary>Whether a reader of that topic may not see the event: it is a step in a change that concerns another family or book too.</summary>
    public bool IsWithheld(long position, string topic) =>
        log.Heading(position).Type is var type
        && (type == typeof(ChangeProposed) || type == typeof(ChangeApproved) || type == typeof(ChangeRejected))
        && this[position].Any(other => other != Market && other != topic);

    /// <param name="read">Is not called for the large types of which a log has many.</param>
    private string[] Of(Type type, string? subject, long position, Func<ILedgerEvent> read) =>
        EventCatalog.Standard.NameOf(type) switch
        {
            "access-granted" or "access-revoked" or "api-key-issued" or "api-key-revoked" or "request-answered" => [],
            "file-received" => [],
            "closes-recorded" or "doubts-raised" or "message-received" or "proposal-decided" => OnlyMarket,
            "check-policy-set" or "four-eyes-set" or "intraday-started" or Ticks.Type or "intraday-ended" => OnlyMarket,
            "levels-published" or "levels-restated" or "levels-retracted" or "calculation-adopted" => [subject!],
            "review-selected" or "review-weighted" or "outage-accepted" or "doubts-accepted" or "rule-book-supplemented" =>
            [
                subject!,
            ],
            "complaint-received"
            or "complaint-investigated"
            or "complaint-resolved"
            or "document-attached"
            or "intraday-controlled" => subject is null ? OnlyMarket : [FamilyOf(subject)],
            _ => Of(read(), position),
        };

    private string[] Of(ILedgerEvent data, long position) =>
        data switch
        {
            IFactsRecorded recorded => [.. recorded.Stated().Select(Of).Distinct()],
            LateActionRuled ruling => [.. ruling.CatchUps.Select(day => day.Family)],
            FactWithdrawn withdrawn => [Of(withdrawn.Fact)],
            ChangeProposed change =>
            [
                .. change
                    .Events.Select(proposed => EventCatalog.Standard.Unwrap(proposed, position))
                    .SelectMany(proposed => Of(proposed.GetType(), proposed.Subject(), position, () => proposed))
                    .Distinct(),
            ],
            ChangeApproved approved => topics.GetValueOrDefault(approved.Change, []),
            ChangeRejected rejected => topics.GetValueOrDefault(rejected.Change, []),
            _ => throw new ArgumentException($"{data.GetType().Name} has not been given its topics.", nameof(data)),
        };

    private string Of(IFact fact) => fact is IndexDefinition index ? families[index.Code] = index.Family : Of(fact.Key());

    private string Of(FactKey key) =>
        key.Kind switch
        {
            FactKind.Index or FactKind.Launch or FactKind.Composition or FactKind.Cessation => FamilyOf(key.Subject),
            FactKind.PreOpeningClose or FactKind.RuleBook => FamilyOf(key.Subject),
            FactKind.Eligibility or FactKind.Override => key.Subject.Split('/')[0],
            _ => Market,
        };

    /// <summary>A sector index has no definition of its own. A rule book's name, or an unknown code, stands for itself.</summary>
    private string FamilyOf(string code) =>
        families.GetValueOrDefault(code)
        ?? (code is [.. var parent, '-', >= '0' and <= '9', >= '0' and <= '9'] ? families.GetValueOrDefault(parent) : null)
        ?? code;

    /// <summary>A ruling also concerns the families that its command restates, and those of the ruling that it replaces.</summary>
    private void FollowRulings()
    {
        var restated = log.PositionsOf<LevelsRestated>().ToLookup(at => log.Envelope(at).CommandStart, at => topics[at][0]);
        var earlier = new Dictionary<string, string[]>(StringComparer.Ordinal);
        foreach (var position in log.PositionsOf<LateActionRuled>())
        {
            var (action, command) = (log.Heading(position).Subject!, log.Envelope(position).CommandStart);
            topics[position] = earlier[action] = [
                .. topics[position].Union(restated[command]).Union(earlier.GetValueOrDefault(action, [])),
            ];
        }
    }

    /// <summary>A file goes with the facts that name it. One that no facts name brought closes or a message, which are not fetched for this.</summary>
    private void FollowFiles()
    {
        var named = log.Headings()
            .Where(heading => heading.Type.IsAssignableTo(typeof(IFactsRecorded)))
            .Select(heading => log.Envelope(heading.Position))
            .ToLookup(envelope => (envelope.CommandStart, envelope.Source), envelope => topics[envelope.Position]);
        foreach (var file in log.PositionsOf<FileReceived>())
            topics[file] =
            [
                .. named[(log.Envelope(file).CommandStart, log.Heading(file).Subject)]
                    .DefaultIfEmpty(OnlyMarket)
                    .SelectMany(some => some)
                    .Distinct(),
            ];
    }
}
