namespace EventLedger.Projections;

/// <summary>Replays a whole log with no cache, and compares every version of every level with what was published.</summary>
public sealed class Verification(IEventSource log)
{
    private readonly History history = new(log, Snapshots.None) { IsStrict = true };
    private readonly Dictionary<string, OfficialReplay> replays = [];

    public Facts Facts => history.Facts;

    /// <summary>How many levels have been reproduced.</summary>
    public long Levels { get; private set; }

    /// <summary>How many intraday levels have been reproduced.</summary>
    public long IntradayLevels => Intraday.Levels;

    private IntradayAudit Intraday => field ??= new(log, history, (family, position) => ReplayOf(family).After(position));

    /// <summary>Is given each publication that was reproduced, with the state behind it.</summary>
    public Action<Publication, LevelsPublished, FamilyState>? Reproduced { get; init; }

    /// <summary>If set, each recorded review is derived again as well.</summary>
    public ReviewAudit? Reviews { get; init; }

    /// <summary>The first difference in order of position, or null.</summary>
    public Problem? Run()
    {
        var publications = Facts.ClosedFamilies.SelectMany(family => family.Publications).ToDictionary(p => p.Position);
        for (var position = 1L; position <= log.Position; position++)
        {
            if (publications.TryGetValue(position, out var publication))
            {
                if (Check(publication) is { } difference)
                    return difference;
            }
            else if (log.Heading(position).Type is var type && type == typeof(LevelsRestated))
            {
                if (Incomplete((LevelsRestated)log.Read(position), position, publications) is { } gap)
                    return gap;
            }
            else if (Reviews is not null && (type == typeof(ReviewSelected) || type == typeof(ReviewWeighted)))
            {
                Reviews.Derive(history.FactsAt(position - 1), log.Read(position), position);
            }
            else if (Intraday.Check(type, position) is { } fault)
            {
                return fault;
            }
        }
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
        Reviews?.Note(Facts, publication, replay.Latest);
        Reproduced?.Invoke(publication, published, replay.Latest);
        return null;
    }

    /// <summary>A restatement supersedes every day from its first, so it must publish each of them again.</summary>
    private Problem? Incomplete(LevelsRestated restatement, long position, Dictionary<long, Publication> publications)
    {
        var facts = history.FactsAt(position);
        var first = LocalDate.Max(restatement.From, FamilyDay.Next(facts, new(restatement.Family)) ?? Dates.Latest);
        var closed = Facts.Family(restatement.Family).Publications.Where(p => p.Position < position).Max(p => (LocalDate?)p.Day);
        var days = facts.CalendarOf(restatement.Family).Days(first.PlusDays(-1), restatement.Through);
        return
            closed == restatement.Through
            && days.Index()
                .All(day =>
                    publications.GetValueOrDefault(position + 1 + day.Index) is { } p
                    && (p.Family, p.Day) == (restatement.Family, day.Item)
                )
            ? null
            : new(
                $"Position {position.Plain()} restates {restatement.Family} from {restatement.From.Iso()}, but not every day through its last close is published again",
                Reproduction.Remedy
            );
    }
}
