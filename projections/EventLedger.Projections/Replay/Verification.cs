namespace EventLedger.Projections;

/// <summary>The facts and the state are valid only until the replay goes on.</summary>
public sealed record Reproduced(Publication Publication, LevelsPublished Published, Facts Facts, FamilyState State);

/// <summary>
/// Replays a whole log with no cache, and compares every version of every level with what was published. Each is calculated from
/// the log up to its own position, and no further.
/// </summary>
public sealed class Verification(IEventSource log)
{
    private readonly History history = new(log, Snapshots.None, knownAt: 0);
    private readonly Dictionary<string, OfficialReplay> replays = [];

    /// <summary>How many levels have been reproduced.</summary>
    public long Levels { get; private set; }

    /// <summary>How many intraday levels have been reproduced.</summary>
    public long IntradayLevels => Intraday.Levels;

    private IntradayAudit Intraday => field ??= new(log, history, (family, position) => ReplayOf(family).After(position));

    /// <summary>Is given each publication that was reproduced, with the facts and the state behind it.</summary>
    public Action<Reproduced>? Reproduced { get; init; }

    /// <summary>If set, each recorded review is derived again as well.</summary>
    public ReviewAudit? Reviews { get; init; }

    /// <summary>If set, the publications of other families are passed over. No family's figures depend on another's.</summary>
    public IReadOnlySet<string>? Families { get; init; }

    /// <summary>The position that it has come to.</summary>
    public long Position { get; private set; }

    private Facts Facts => history.Facts;

    /// <summary>Whether events of a type are checked with the family that is their subject.</summary>
    public static bool IsOfAFamily(Type type) =>
        type == typeof(LevelsPublished)
        || type == typeof(LevelsRestated)
        || type == typeof(LevelsRetracted)
        || type == typeof(CalculationAdopted);

    /// <summary>The first difference in order of position, or null.</summary>
    public Problem? Run()
    {
        Reviews?.FindCutOffs(log);
        for (var position = 1L; position <= log.Position; position++)
        {
            var (_, type, subject, _) = log.Heading(position);
            if (type == typeof(ReviewSelected) || type == typeof(ReviewWeighted))
                Reviews?.Derive(history, log.Read(position), position);
            var isOthers = IsOfAFamily(type) && Families?.Contains(subject!) == false;

            // These two are checked against the ledger that they were decided on.
            var difference =
                isOthers ? null
                : type == typeof(LevelsRetracted) ? Check((LevelsRetracted)log.Read(position), position)
                : type == typeof(CalculationAdopted) ? Check((CalculationAdopted)log.Read(position), position)
                : null;
            history.MoveTo(Position = position);
            difference ??=
                isOthers ? null
                : type == typeof(LevelsPublished) ? Check(Facts.Family(subject!).Publications[^1])
                : type == typeof(LevelsRestated) ? Incomplete((LevelsRestated)log.Read(position), position)
                : Intraday.Check(type, position);
            if (difference is not null)
                return difference;
        }
        // An event after the last publication must be readable too.
        _ = Facts;
        return null;
    }

    private static Problem Fault(long position, string text) => new($"Position {position.Plain()} {text}", Reproduction.Remedy);

    private OfficialReplay ReplayOf(string family) =>
        replays.TryGetValue(family, out var replay) ? replay : replays[family] = new(history, family);

    private Problem? Check(Publication publication)
    {
        var replay = ReplayOf(publication.Family);
        var published = Facts.Family(publication.Family).Read(publication);
        if (CalculationVersions.Named(published.Calculation, publication.Position).Refused(out var unknown, out var calculation))
            return unknown.Problems[0];
        if (calculation != Facts.Family(publication.Family).CalculationAt(publication.Position))
            return Fault(
                publication.Position,
                $"names version {calculation.Plain()} of the calculation, which is not the one in force for {publication.Family}"
            );
        if (replay.Replay(publication, published).Refused(out var refusal, out var closed))
            return new(
                $"Position {publication.Position.Plain()} does not replay. {refusal.Problems[0].Fault}",
                Reproduction.Remedy
            );
        if (Reproduction.Difference(publication, published, closed) is { } difference)
            return difference;
        Levels += published.Levels.Count;
        Reviews?.Note(publication, replay.Latest);
        Reproduced?.Invoke(new(publication, published, Facts, replay.Latest));
        return null;
    }

    /// <summary>The family goes on from an earlier state, so its replay starts again.</summary>
    private Problem? Check(LevelsRetracted retraction, long position)
    {
        replays.Remove(retraction.Family);
        return Retraction.Of(Facts, retraction.Family, retraction.From) == retraction
            ? null
            : Fault(position, $"retracts other days of {retraction.Family} than were closed, or names other late actions");
    }

    private Problem? Check(CalculationAdopted adoption, long position)
    {
        if (CalculationVersions.Named(adoption.Calculation, position).Refused(out var unknown, out var calculation))
            return unknown.Problems[0];
        return
            calculation > Facts.Family(adoption.Family).CalculationAt(position)
            && CalculationUpgrade.FirstDifference(history, adoption.Family, calculation) == adoption.DiffersFrom
            ? null
            : Fault(
                position,
                $"does not say truly where version {calculation.Plain()} of the calculation changes {adoption.Family}"
            );
    }

    /// <summary>A restatement supersedes every day from its first, so it must publish each of them again.</summary>
    private Problem? Incomplete(LevelsRestated restatement, long position)
    {
        var closed = Facts.Family(restatement.Family).LastClosed;
        var days = new List<LocalDate>();
        var first = FamilyDay.Next(Facts, restatement.Family, lastClose: null);
        for (
            var day = first < restatement.From ? FamilyDay.Next(Facts, restatement.Family, restatement.From.PlusDays(-1)) : first;
            day <= restatement.Through;
            day = FamilyDay.Next(Facts, restatement.Family, day)
        )
            days.Add(day.Value);
        return
            closed == restatement.Through
            && days.Index()
                .All(day =>
                    position + 1 + day.Index is var at
                    && at <= log.Position
                    && log.Heading(at) == new EventHeading(at, typeof(LevelsPublished), restatement.Family, day.Item)
                )
            ? null
            : new(
                $"Position {position.Plain()} restates {restatement.Family} from {restatement.From.Iso()}, but not every day through its last close is published again",
                Reproduction.Remedy
            );
    }
}
