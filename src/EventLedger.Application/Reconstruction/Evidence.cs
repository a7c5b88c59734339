namespace EventLedger.Application;

/// <summary>Chooses a pack's events, by "Which events it holds" in docs/pack-format.md.</summary>
internal sealed class Evidence(Ledger ledger, PackScope scope, Disclosure disclosure, LocalDate horizon)
{
    private EventLog Log => ledger.Log;

    public SortedSet<long> Choose()
    {
        var headings = Log.Headings();
        var notices = headings
            .Where(heading => heading.Type == typeof(MessageReceived) && InReach(heading.Day))
            .Select(heading => heading.Subject)
            .ToHashSet();
        SortedSet<long> chosen =
        [
            .. headings.Where(heading => IsRequired(heading, notices)).Select(heading => heading.Position),
            .. StandingFacts(headings),
            .. new IntradaySheet(ledger, scope).Positions,
            .. Unapproved(Log, scope),
        ];
        chosen.RemoveWhere(position => !disclosure.Allows(position));
        var files = Log.PositionsOf<FileReceived>().FindAll(disclosure.Allows);
        var commands = chosen
            .Select(Log.Envelope)
            .Where(envelope => envelope.Source is not null)
            .GroupBy(envelope => envelope.CommandStart)
            .ToList();
        chosen.UnionWith(
            commands.SelectMany(command => files.Where(file => file >= command.Key && file < command.Last().Position))
        );
        return chosen;
    }

    /// <summary>The register files a change under its first day. One that was not approved may still name days in the period.</summary>
    public static IEnumerable<long> Unapproved(EventLog log, PackScope scope) =>
        log.AllOf<ChangeRejected>()
            .Select(rejection => new[] { rejection.Fact.Change, rejection.Position })
            .Concat(PendingChange.All(log).Select(proposal => new[] { proposal.Position }))
            .Where(positions =>
                log.Read(positions[0]) is ChangeProposed change && change.From <= scope.To && change.Through >= scope.From
            )
            .SelectMany(positions => positions);

    private bool InReach(LocalDate? day) => day >= horizon && day <= scope.To;

    private bool IsRequired(EventHeading heading, HashSet<string?> notices)
    {
        var (ours, inReach) = (heading.Subject == scope.Family, InReach(heading.Day));
        var ofOurIndex = ledger.Facts.Indices.Find(heading.Subject ?? "")?.Family == scope.Family;
        return Log.TypeName(heading.Position) switch
        {
            "instruments-recorded" or "indices-recorded" or "launches-recorded" or "rule-books-recorded" => true,
            "holidays-recorded" or "tax-rates-recorded" or "eligibility-recorded" or "fact-withdrawn" => true,
            "file-received" or "intraday-started" or "intraday-published" => false,
            "intraday-ended" => scope.Intraday && inReach,
            "compositions-recorded" => inReach
                && (
                    heading.Subject is null
                    || ledger.Facts.Indices.Launched(scope.Family).Any(index => index.Code == heading.Subject)
                ),
            "levels-restated" or "levels-retracted" or "calculation-adopted" => ours,
            "cessations-recorded" => ofOurIndex,
            "pre-opening-closes-recorded" => ofOurIndex && inReach,
            "levels-published" or "outage-accepted" => ours && inReach,
            "review-selected" or "review-weighted" => ours
                && heading.Day >= horizon.With(DateAdjusters.StartOfMonth)
                && heading.Day <= scope.To,
            "message-received" or "proposal-decided" => notices.Contains(heading.Subject),
            "complaint-received" or "complaint-investigated" or "complaint-resolved" or "document-attached" => (
                heading.Subject is null || scope.Covers(heading.Subject)
            ) && scope.Includes(heading.Day),
            _ => heading.Day is null || inReach,
        };
    }

    /// <summary>The facts from before the horizon that can still matter, and every version of the actions that do.</summary>
    private IEnumerable<long> StandingFacts(List<EventHeading> headings)
    {
        var facts = ledger.Facts;
        var indices = facts.Indices.Launched(scope.Family).ToList();
        var (allShare, bel) = (
            indices.Exists(index => index.Kind == IndexKind.AllShare),
            indices.Exists(index => index.ReviewBook() == BuiltInRuleBooks.Bel)
        );
        var listed = indices.SelectMany(facts.Listings.EverOn).Select(listing => listing.Id).ToHashSet();
        var stated = headings
            .Where(heading => heading.Type.IsAssignableTo(typeof(IFactsRecorded)))
            .SelectMany(heading =>
                ((IFactsRecorded)Log.Read(heading.Position)).Stated().Select(fact => new Stated<IFact>(fact, heading.Position))
            )
            .ToList();

        var series = stated.Where(one =>
            one.Fact.FirstDay() < horizon
            && one.Fact switch
            {
                ExchangeRate => true,
                ShareCount count => allShare && listed.Contains(count.Instrument),
                FreeFloatNotice or Shareholdings => bel && listed.Contains(one.Fact.Key().Subject),
                _ => false,
            }
        );
        var firstUse = facts.Family(scope.Family).EverPublished.FirstOrDefault(p => p.Day >= horizon)?.Position ?? 0;
        var latest = series
            .GroupBy(one => (one.Fact.Key().Kind, one.Fact.Key().Subject))
            .SelectMany(versions => Latest([.. versions], firstUse));

        var actions = stated
            .Where(one => one.Fact is CorporateAction)
            .Select(one => (Action: (CorporateAction)one.Fact, one.Position))
            .ToList();
        var leaving = actions
            .Select(one => one.Action)
            .Where(action => action.IsExit() && InReach(action.ExDate))
            .Select(action => action.Instrument)
            .ToHashSet();
        var ruled = headings
            .Where(heading => heading.Type == typeof(LateActionRuled))
            .Select(heading => heading.Subject)
            .ToHashSet();
        bool StillMatters(CorporateAction action) =>
            action.Type switch
            {
                ActionType.Suspension or ActionType.Resumption => leaving.Contains(action.Instrument),
                ActionType.SpinOff => listed.Contains(action.Instrument),
                ActionType.Split or ActionType.Bonus or ActionType.Removal or ActionType.Takeover => allShare
                    && listed.Contains(action.Instrument),
                _ => false,
            };
        var ids = actions
            .Select(one => one.Action)
            .Where(action =>
                action.ExDate <= scope.To && (InReach(action.ExDate) || ruled.Contains(action.Id) || StillMatters(action))
            )
            .Select(action => action.Id)
            .ToHashSet();
        return latest.Concat(actions.Where(one => ids.Contains(one.Action.Id)).Select(one => one.Position));
    }

    /// <summary>Back to the last fact of a series that was known before the first publication, and was never withdrawn.</summary>
    private IEnumerable<long> Latest(List<Stated<IFact>> series, long firstUse)
    {
        var floor = series
            .OrderByDescending(one => one.Fact.FirstDay())
            .FirstOrDefault(one => ledger.Facts.Find(one.Fact.Key())?.Position < firstUse)
            ?.Fact.FirstDay();
        return series.Where(one => !(one.Fact.FirstDay() < floor)).Select(one => one.Position);
    }
}
