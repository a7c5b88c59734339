namespace EventLedger.Projections;

/// <summary>
/// Takes a family from one close to the next. This is the whole calculation: closing a day, replaying one, and the corrected
/// view all come here. It reads no fact dated after the day.
/// </summary>
public static class FamilyDay
{
    /// <summary>Raised whenever the same facts could give another figure or state. A replay refuses a version that it lacks.</summary>
    public const int Calculation = 1;

    /// <summary>Null if the family has no launch.</summary>
    public static LocalDate? Next(Facts facts, FamilyState state)
    {
        var calendar = facts.CalendarOf(state.Family);
        if (state.Day is { } last)
            return calendar.Next(last);
        return facts.Indices.Launched(state.Family).Min(index => facts.Indices.LaunchOf(index.Code)?.Fact.Date) is { } first
            ? calendar.OnOrAfter(first)
            : null;
    }

    /// <summary>Changes <paramref name="state"/> in place. After a refusal it is half changed, and must be dropped.</summary>
    public static Outcome<ClosedDay> Close(Facts facts, FamilyState state, LocalDate day, Tracing? tracing = null) =>
        CannotCalculateException.Guard(() => $"{state.Family} on {day.Iso()}", () => Calculate(facts, state, day, tracing));

    private static ClosedDay Calculate(Facts facts, FamilyState state, LocalDate day, Tracing? tracing)
    {
        var traces = new List<IndexTrace>();
        IndexTrace? TraceFor(string code)
        {
            if (tracing is null || (tracing.Index ?? code) != code)
                return null;
            var before = state.Find(code) is { } index ? LevelOf(index, state.Day!.Value) : null;
            traces.Add(new(code, day) { Previous = before is null ? null : state.Day, PreviousClose = before });
            return traces[^1];
        }

        if (state.Day is { } previous)
            Step(facts, state, previous, day, TraceFor, tracing?.Lines == true);
        Launches.OnDay(facts, state, state.Day ?? Dates.Earliest, day, TraceFor, tracing?.Lines == true);
        state.Day = day;

        var levels = new List<IndexLevel>(state.Count);
        foreach (var index in state.Indices)
        {
            if (index.PublishedFrom > day)
                continue;
            index.PublishedFrom = null;
            levels.Add(LevelOf(index, day));
        }
        var books = facts.Rules.Versions(
            facts.Indices.Launched(state.Family).Where(index => state.Find(index.Code) is not null),
            day
        );
        return new(day, [.. levels], books, traces);
    }

    private static void Step(
        Facts facts,
        FamilyState state,
        LocalDate previous,
        LocalDate day,
        Func<string, IndexTrace?> traceFor,
        bool withLines
    )
    {
        if (previous.Year < day.Year)
            Launches.AtYearEnd(facts, state, previous);
        var due = facts.Actions.Due(state.Family, previous, day);
        var openings = Open(facts, state, previous, day, due, traceFor);

        var closes = facts.Closes.Between(previous, day).ToList();
        var hasPoints = openings.Count < state.Count;
        foreach (var opening in openings)
        {
            var payouts = Closing.Close(opening, opening.State!, closes, withLines);
            foreach (var points in hasPoints ? Counting(facts, state, opening.Index.Code) : [])
                DividendPoints.Close(facts, points, payouts, due, previous, day, traceFor(points.Code));
        }
    }

    /// <summary>The dividend point indices on an index.</summary>
    internal static IEnumerable<IndexState> Counting(Facts facts, FamilyState state, string underlying) =>
        facts
            .Indices.Launched(state.Family)
            .Where(index => index.Kind == IndexKind.Dividend && index.Parent == underlying)
            .Select(index => state.Find(index.Code))
            .OfType<IndexState>();

    internal static List<Opening> Openings(
        Facts facts,
        FamilyState state,
        LocalDate previous,
        LocalDate day,
        Func<string, IndexTrace?> traceFor
    )
    {
        var openings = new List<Opening>(state.Count);
        foreach (var index in state.Indices)
        {
            if (facts.Indices[index.Code] is not { Kind: not IndexKind.Dividend } definition)
                continue;
            openings.Add(new(facts, definition, index.Portfolio, previous, day, index, traceFor(index.Code)));
            index.Value ??= MarketValue.Of(index.Portfolio, openings[^1].Rates, openings[^1].Index.Currency);
        }
        return openings;
    }

    /// <summary>Steps 1 to 5, each for the whole family before the next, because siblings and parents look at each other.</summary>
    internal static List<Opening> Open(
        Facts facts,
        FamilyState state,
        LocalDate previous,
        LocalDate day,
        DueActions due,
        Func<string, IndexTrace?> traceFor
    )
    {
        var openings = Openings(facts, state, previous, day, traceFor);
        var following = openings.FindAll(opening => opening.Index.Kind == IndexKind.AllShare);

        openings.ForEach(opening => Exits.Reprice(opening, due, openings));
        Recomposition.Apply(facts, state.Family, openings, previous, day);
        openings.ForEach(opening => Exits.Leave(opening, due, openings));
        if (following.Find(opening => opening.Index.Parent is null) is { } market)
        {
            AllShareMembers.FollowMarket(market);
            following.FindAll(opening => opening != market).ForEach(opening => AllShareMembers.FollowParent(opening, market));
        }
        openings.ForEach(opening => PriceActions.Apply(opening, due));
        following.ForEach(opening => AllShareMembers.CountShares(opening, due));
        return openings;
    }

    private static IndexLevel LevelOf(IndexState index, LocalDate day) =>
        index.Divisor == 0
            ? new(index.Code, index.Level, StateWriter.Hash(index, day))
            : new(index.Code, index.Level, StateWriter.Hash(index, day), index.Net, index.Gross, index.Divisor);
}
