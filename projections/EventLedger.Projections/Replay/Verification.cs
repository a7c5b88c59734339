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

    /// <summary>The first difference in order of position, or null.</summary>
    public Problem? Run()
    {
        Reviews?.FindCutOffs(log);
        for (var position = 1L; position <= log.Position; position++)
        {
            var (_, type, subject, _) = log.Heading(position);
            if (type == typeof(ReviewSelected) || type == typeof(ReviewWeighted))
                Reviews?.Derive(Facts, log.Read(position), position);
            history.MoveTo(Position = position);
            if ((type == typeof(LevelsPublished) || type == typeof(LevelsRestated)) && Families?.Contains(subject!) == false)
                continue;
            var difference =
                type == typeof(LevelsPublished) ? Check(Facts.Family(subject!).Publications[^1])
                : type == typeof(LevelsRestated) ? Incomplete((LevelsRestated)log.Read(position), position)
                : Intraday.Check(type, position);
            if (difference is not null)
                return difference;
        }
        // An event after the last publication must be readable too.
        _ = Facts;
        return null;
    }

    private OfficialReplay ReplayOf(string family) =>
        replays.TryGetValue(family, out var replay) ? replay : replays[family] = new(history, family);

    private Problem? Check(Publication publication)
    {
        var replay = ReplayOf(publication.Family);
        var published = Facts.Family(publication.Family).Read(publication);
        if (replay.Replay(publication).Refused(out var refusal, out var closed))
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

    /// <summary>A restatement supersedes every day from its first, so it must publish each of them again.</summary>
    private Problem? Incomplete(LevelsRestated restatement, long position)
    {
        var first = LocalDate.Max(restatement.From, FamilyDay.Next(Facts, new(restatement.Family)) ?? Dates.Latest);
        var closed = Facts.Family(restatement.Family).LastClosed;
        var days = Facts.CalendarOf(restatement.Family).Days(first.PlusDays(-1), restatement.Through);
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
