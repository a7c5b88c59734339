namespace EventLedger.Projections;

/// <summary>
/// Takes a family from one close to the next. This is the whole calculation: closing a day, replaying one, and the corrected
/// view all come here. It reads no fact dated after the day.
/// </summary>
public static class FamilyDay
{
    /// <summary>Null if the family has no launch, or all its indices have ended.</summary>
    public static LocalDate? Next(Facts facts, FamilyState state) => Next(facts, state.Family, state.Day);

    public static LocalDate? Next(Facts facts, FamilyRecord record) => Next(facts, record.Family, record.LastClosed);

    /// <param name="lastClose">Null for the family's first day.</param>
    public static LocalDate? Next(Facts facts, string family, LocalDate? lastClose)
    {
        var (calendar, indices) = (facts.CalendarOf(family), facts.Indices);
        var earliest = lastClose is { } last ? calendar.Next(last) : Dates.Earliest;
        if (
            lastClose is not null
            && (indices.Cessations.Count == 0 || indices.Launched(family).All(index => indices.EndOf(index.Code) is null))
        )
            return earliest;
        return indices
            .Launched(family)
            .Select(index =>
                (index.Code, Day: LocalDate.Max(earliest, calendar.OnOrAfter(indices.LaunchOf(index.Code)!.Fact.Date)))
            )
            .Where(first => !indices.HasEnded(first.Code, first.Day))
            .Min(first => (LocalDate?)first.Day);
    }

    /// <summary>Changes <paramref name="state"/> in place. After a refusal it is half changed, and must be dropped.</summary>
    public static Outcome<ClosedDay> Close(
        Facts facts,
        FamilyState state,
        LocalDate day,
        CalculationVersion calculation,
        Tracing? tracing = null
    ) =>
        CannotCalculateException.Guard(
            () => $"{state.Family} on {day.Iso()}",
            () => Calculate(facts, state, day, calculation, tracing)
        );

    /// <summary>The dividend point indices on an index.</summary>
    internal static IEnumerable<IndexState> Counting(Facts facts, FamilyState state, string underlying) =>
        facts
            .Indices.Launched(state.Family)
            .Where(index => index.Kind == IndexKind.Dividend && index.Parent == underlying)
            .Select(index => state.Find(index.Code))
            .OfType<IndexState>();

    /// <summary>The indices that have ended are dropped from the state first.</summary>
    internal static List<Opening> Openings(
        Facts facts,
        FamilyState state,
        LocalDate day,
        CalculationVersion calculation,
        Func<string, IndexTrace?> traceFor
    )
    {
        foreach (
            var ended in facts.Indices.Cessations.Count == 0
                ? []
                : state.Indices.Where(index => facts.Indices.HasEnded(index.Code, day)).ToList()
        )
            state.Remove(ended.Code);

        var openings = new List<Opening>(state.Count);
        foreach (var index in state.Indices)
        {
            if (facts.Indices[index.Code] is not { Kind: not IndexKind.Dividend } definition)
                continue;
            openings.Add(
                new(facts, definition, index.Portfolio, state.Day!.Value, day, calculation, index, traceFor(index.Code))
                {
                    Family = openings,
                }
            );
            index.Value ??= MarketValue.Of(index.Portfolio, openings[^1].Rates, openings[^1].Index.Currency);
        }
        return openings;
    }

    /// <summary>The steps up to the divisor, each for the whole family before the next, because siblings and parents look at each other.</summary>
    internal static List<Opening> Open(
        Facts facts,
        FamilyState state,
        LocalDate day,
        DueActions due,
        CalculationVersion calculation,
        Func<string, IndexTrace?> traceFor
    )
    {
        var previous = state.Day!.Value;
        if (previous.Year < day.Year)
            Launches.AtYearEnd(facts, state, previous, calculation);
        var openings = Openings(facts, state, day, calculation, traceFor);
        var following = openings.FindAll(opening => opening.Index.Kind == IndexKind.AllShare);

        openings.ForEach(opening => CatchUps.Apply(opening, due));
        openings.ForEach(opening => Exits.Reprice(opening, due));
        Recomposition.Apply(facts, state.Family, openings, previous, day);
        openings.ForEach(opening => Exits.Leave(opening, due));
        if (following.Find(opening => opening.Index.Parent is null) is { } market)
        {
            AllShareMembers.FollowMarket(market);
            following.FindAll(opening => opening != market).ForEach(opening => AllShareMembers.FollowParent(opening, market));
        }
        openings.ForEach(opening => PriceActions.Apply(opening, due));
        following.ForEach(opening => AllShareMembers.CountShares(opening, due));
        return openings;
    }

    private static ClosedDay Calculate(
        Facts facts,
        FamilyState state,
        LocalDate day,
        CalculationVersion calculation,
        Tracing? tracing
    )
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

        if (state.Day is not null)
            Step(facts, state, day, calculation, TraceFor, tracing?.Lines == true);
        new Launches(facts, state, day, calculation, TraceFor, tracing?.Lines == true).Start(after: state.Day ?? Dates.Earliest);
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
        return new(day, calculation, [.. levels], books, traces);
    }

    private static void Step(
        Facts facts,
        FamilyState state,
        LocalDate day,
        CalculationVersion calculation,
        Func<string, IndexTrace?> traceFor,
        bool withLines
    )
    {
        var previous = state.Day!.Value;
        var due = facts.Actions.Due(state.Family, previous, day);
        var openings = Open(facts, state, day, due, calculation, traceFor);
        var closes = facts.Closes.Between(previous, day).ToList();
        var hasPoints = openings.Count < state.Count;
        foreach (var opening in openings)
        {
            var payouts = Closing.Close(opening, opening.State!, closes, withLines);
            foreach (var points in hasPoints ? Counting(facts, state, opening.Index.Code) : [])
                DividendPoints.Close(facts, points, payouts, due, previous, day, traceFor(points.Code));
        }
    }

    private static IndexLevel LevelOf(IndexState index, LocalDate day) =>
        index.Divisor == 0
            ? new(index.Code, index.Level, StateWriter.Hash(index, day))
            : new(index.Code, index.Level, StateWriter.Hash(index, day), index.Net, index.Gross, index.Divisor);
}
