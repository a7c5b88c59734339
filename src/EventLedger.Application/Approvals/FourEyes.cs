using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Application;

/// <summary>A command that four eyes does not hold back, because it applies the policy itself.</summary>
internal interface IAppliesFourEyes;

/// <summary>
/// Stands between a command's decision and its commit. It goes by the events, not by the command, so a new way to enter a
/// corporate action is held back too.
/// </summary>
internal static class FourEyes
{
    private const int MostCharacters = 16 << 20;

    /// <summary>Events that follow from a decision. They are not proposed, but worked out again once it is approved.</summary>
    private static readonly Type[] Consequences =
    [
        typeof(LevelsPublished),
        typeof(ReviewWeighted),
        typeof(CalculationAdopted),
        typeof(RuleBookSupplemented),
    ];

    public static FourEyesSet Policy(EventLog log) =>
        log.AllOf<FourEyesSet>().LastOrDefault(one => one.Position <= log.Committed)?.Fact ?? new(On: false);

    public static bool IsOn(EventLog log) => Policy(log).On;

    public static string Describe(FourEyesSet policy) =>
        !policy.On ? "off"
        : policy.Strict is true ? "on and strict"
        : "on";

    public static bool IsSamePerson(string? one, string? other) =>
        string.Equals(one?.Trim(), other?.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>What to commit and to say: the decision itself, or a proposal in place of what needs a second person.</summary>
    public static Outcome<(Ledger Ledger, Report Report)> Gate(LedgerCommand command, Ledger decided, Report report)
    {
        var log = decided.Log;
        if (decided.Staged == 0 || command is IAppliesFourEyes || Policy(log) is not { On: true } policy)
            return (decided, report);
        var ledger = new Ledger(decided.Connection, EventLog.Open(decided.Connection.Store, log.Head!));
        var late = decided.Facts.ClosedFamilies.SelectMany(family => family.LateFacts).Select(fact => fact.Position).ToHashSet();
        var recording = command as RecordingCommand;
        // Without these options, a late fact is accepted only if it changes no level.
        var mayCorrect = recording is null or { Correct: true } or { Late: not null } || command is AmendAction;
        var byHand = policy.Strict is true ? new ByHand(ledger.Facts) : null;
        var staged = Enumerable
            .Range((int)log.Committed + 1, (int)decided.Staged)
            .Where(position => !Consequences.Contains(log.Heading(position).Type))
            .Select(position =>
                (
                    Draft: new Draft(log.Read(position), log.StagedWith(position).Source, log.StagedWith(position).Reason),
                    Late: late.Contains(position)
                )
            )
            .SelectMany(one =>
                (one.Late && mayCorrect) || NeedsSecondPerson(one.Draft.Data, policy, ledger.Facts, decided.Facts)
                    ? [(one.Draft, one.Late, Held: true)]
                    : (byHand?.Parts(one.Draft) ?? [one.Draft]).Select(part =>
                        (Draft: part, one.Late, Held: byHand?.Holds(part) == true)
                    )
            )
            .ToList();
        if (!staged.Exists(one => one.Held))
            return (decided, report);

        // A day's prices need not wait for next week's dividend in the same delivery. Anything else stays whole.
        var splits = command is Import && !staged.Exists(one => one.Held && one.Late);
        var all = staged.ConvertAll(one => one.Draft);
        var now = WithFiles([.. staged.Where(one => splits && !one.Held).Select(one => one.Draft)], all);
        var later = splits ? WithFiles([.. staged.Where(one => one.Held).Select(one => one.Draft)], all) : all;
        var change = Proposal(later, ledger.Facts) with
        {
            Correction = mayCorrect && staged.Exists(one => one.Late),
            Duplicates = recording?.ConfirmDuplicates == true,
            Figures = FiguresOf(log, through: null),
        };
        if (change.Events.Sum(one => (long)one.Content.Length) > MostCharacters)
            return new Problem(
                $"More than {(MostCharacters >> 20).Plain()} MiB would wait for approval as one change",
                "Split the delivery"
            );

        var waiting = Waiting(ledger, change);
        foreach (var draft in now)
            ledger.Stage(draft.Data, draft.Source, draft.Reason);
        var number = waiting?.Position ?? ledger.Stage(change, reason: command.Reason);
        return (ledger, Held(report, change, number, waiting is not null, rest: now.Count > 0));
    }

    /// <summary>For a command that applies the policy itself: stages a proposal of some events, unless the same one waits already.</summary>
    /// <returns>The change's number.</returns>
    public static long Propose(Ledger ledger, IEnumerable<ILedgerEvent> events, string reason)
    {
        var change = Proposal([.. events.Select(data => new Draft(data, Source: null, reason))], ledger.Facts);
        return Waiting(ledger, change)?.Position ?? ledger.Stage(change, reason: reason);
    }

    /// <summary>The change that waits and would record just these events.</summary>
    public static PendingChange? Waiting(Ledger ledger, IEnumerable<ILedgerEvent> events) =>
        Waiting(ledger, Proposal([.. events.Select(data => new Draft(data, Source: null, Reason: null))], ledger.Facts));

    /// <summary>A hash of the states in the staged publications, or null if there are none.</summary>
    /// <param name="through">By family, the last day that counts.</param>
    public static string? FiguresOf(EventLog log, IReadOnlyDictionary<string, LocalDate>? through)
    {
        var states = Enumerable
            .Range((int)log.Committed + 1, (int)(log.Position - log.Committed))
            .Where(position =>
                log.Heading(position) is var heading
                && heading.Type == typeof(LevelsPublished)
                && !(heading.Day > through?.GetValueOrDefault(heading.Subject!, Dates.Latest))
            )
            .SelectMany(position => ((LevelsPublished)log.Read(position)).Levels.Select(level => level.State));
        return string.Concat(states) is { Length: > 0 } all
            ? Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(all)))
            : null;
    }

    /// <summary>Some of a command's events, with just the files that they come from. A day's closes from several files name none.</summary>
    private static List<Draft> WithFiles(List<Draft> part, List<Draft> all)
    {
        var chosen = part.Where(one => one.Data is not FileReceived).ToHashSet(ReferenceEqualityComparer.Instance);
        var sources = part.Select(one => one.Source).ToHashSet();
        var ofOtherFacts = all.Where(one => one.Data is not ClosesRecorded).Select(one => one.Source).ToHashSet();
        var unnamed = sources.Any(Intake.IsSeveralFiles);
        return all.FindAll(one =>
            one.Data is FileReceived { Name: var name }
                ? sources.Contains(name) || (unnamed && !ofOtherFacts.Contains(name))
                : chosen.Contains(one)
        );
    }

    private static PendingChange? Waiting(Ledger ledger, ChangeProposed change) =>
        PendingChange
            .All(ledger.Log)
            .Find(one => Substance(one.Change).SequenceEqual(Substance(change)) && one.Change.Figures == change.Figures);

    private static bool NeedsSecondPerson(ILedgerEvent data, FourEyesSet policy, Facts before, Facts after) =>
        data switch
        {
            IFactsRecorded recorded => recorded.Stated().Any(fact => IsDecision(fact, before, after)),
            FactWithdrawn withdrawn => before.Find(withdrawn.Fact) is { } old && IsDecision(old.Fact, before, after),
            FourEyesSet next => next.Loosens(policy),
            _ => data is LateActionRuled or LevelsRestated or LevelsRetracted or ReviewSelected or CheckPolicy,
        };

    private static bool IsDecision(IFact fact, Facts before, Facts after) =>
        fact switch
        {
            RuleBookVersion version => version.Effective is not null
                || before.Find(fact.Key()) is not null
                || before.Indices.Find(version.Book) is not null,
            IndexDefinition => before.Find(fact.Key()) is not null,
            Composition given => given.Date != after.Indices.LaunchOf(given.Index)?.Fact.Date,
            Holiday holiday => after.Listings.HasMarket(holiday.Calendar),
            _ => fact is CorporateAction or Cessation or EligibilityDecision or Reassessment or ReviewOverride,
        };

    private static ChangeProposed Proposal(List<Draft> drafts, Facts facts)
    {
        var days = drafts
            .SelectMany(draft =>
                draft.Data switch
                {
                    LevelsRestated decision => [decision.From, decision.Through],
                    LevelsRetracted decision => [decision.From, decision.Through],
                    ReviewSelected review => [review.Dates.Effective],
                    FactWithdrawn withdrawn => [facts.Find(withdrawn.Fact)?.Fact.FirstDay()],
                    LateActionRuled ruling => [facts.Actions.Find(ruling.Action)?.Fact.ExDate],
                    _ => new[] { draft.Data.Day() },
                }
            )
            .Where(day => day > Dates.Earliest && day < Dates.Latest)
            .ToList();
        return new(
            FactText.Few(drafts.SelectMany(draft => draft.Describe(facts))),
            Correction: false,
            Duplicates: false,
            [.. drafts.Select(draft => EventCatalog.Standard.Wrap(draft.Data, draft.Source, draft.Reason))],
            days.Min(),
            days.Max()
        );
    }

    /// <summary>The same terms from another file, or with another reason, are the same change.</summary>
    private static IEnumerable<(string, string)> Substance(ChangeProposed change) =>
        change.Events.Where(one => one.Type != "file-received").Select(one => (one.Type, one.Content));

    private static Report Held(Report report, ChangeProposed change, long number, bool again, bool rest) =>
        report with
        {
            Summary =
            [
                $"Four eyes: change {number.Plain()} {(again ? "already waits" : "waits")} for a second person, and has no effect yet: {change.Summary}.",
                $"  eventledger approve {number.Plain()}",
                rest
                    ? "The rest of the delivery is recorded. With the change, it comes to this:"
                    : "Once approved, it comes to this:",
                .. report.Summary,
            ],
            Fields = [new("pending", number), .. report.Fields],
        };
}
