namespace EventLedger.Application;

/// <summary>Reconciles an index's levels, rounded as published, with someone else's series.</summary>
/// <param name="Tolerance">In index points.</param>
/// <param name="Figure">Which of ours a file with one column holds. In a file with several, the only one to compare.</param>
public sealed record Compare(string Index, InputFile File, ReadOptions Options, decimal Tolerance = 0.01m, Figure? Figure = null)
    : PeriodQuery;

internal sealed class CompareValidator : AbstractValidator<Compare>
{
    public CompareValidator() =>
        RuleFor(query => query.Tolerance)
            .InclusiveBetween(0, Checks.LargestAmount)
            .Otherwise("It is out of range", "Give a number of points from 0, such as 0.01");
}

internal sealed class CompareHandler(Connection connection) : QueryHandler<Compare>(connection)
{
    protected override Outcome<Report> Answer(Compare query, Ledger ledger)
    {
        if (
            ledger.Facts.Index(query.Index).Refused(out var refusal, out var index)
            || Theirs(query, index).Refused(out refusal, out var theirs)
        )
            return refusal;
        if (
            TracedClose
                .Between(ledger, index, query with { From = theirs.Keys.Min(), To = theirs.Keys.Max() })
                .Refused(out refusal, out var ours)
        )
            return refusal;
        var gaps = Gaps(query, ours, theirs);
        if (gaps.Count == 0)
            return new Problem(
                $"None of its levels is for a day on which {index.Code} has one",
                $"Compare its dates with 'levels {index.Code}'",
                Origin: new(query.File.Name)
            );

        var (largest, past) = (
            gaps.MaxBy(gap => Math.Abs(gap.Points))!,
            gaps.FindAll(gap => Math.Abs(gap.Points) > query.Tolerance)
        );
        var (days, moved) = (gaps.DistinctBy(gap => gap.Day).Count(), Moves(gaps, query.Tolerance, index));
        return new Report
        {
            Summary =
            [
                past.Count == 0
                    ? $"{index.Code} agrees with {query.File.Name} within {query.Tolerance.Plain()} on all {Words.Counted(days, "day")} that both have."
                    : $"{index.Code} differs from {query.File.Name} by more than {query.Tolerance.Plain()} on {past.DistinctBy(gap => gap.Day).Count().Plain()} of {Words.Counted(days, "day")}. The first: {past[0]}.",
                .. largest.Points == 0 ? [] : new[] { $"The largest gap: {largest}." },
            ],
            Fields =
            [
                new("days", days),
                new("first_difference", past.FirstOrDefault()?.Day),
                new("largest_on", largest.Points == 0 ? null : largest.Day),
                new("largest_gap", largest.Points),
            ],
            Tables =
            [
                Rows(
                    "moves",
                    ["date", "figure", "ours", "theirs", "gap", Places("moved", 4), "events"],
                    moved,
                    one =>
                        [
                            one.Gap.Day,
                            one.Gap.Figure.Word(),
                            one.Gap.Ours,
                            one.Gap.Theirs,
                            one.Gap.Points,
                            one.By,
                            Events(ours.Where(close => close.Trace.Day.IsIn(one.Since, one.Gap.Day))),
                        ],
                    "The days on which the gap moved, and what happened in this ledger"
                ),
            ],
            Warnings = [.. Unmatched(ours, theirs, index.Code)],
            Verdict = past.Count == 0 ? Verdict.Done : Verdict.Differs,
        };
    }

    private static Outcome<Dictionary<LocalDate, SeriesPoint>> Theirs(Compare query, IndexDefinition index)
    {
        if (LevelSeries.Read(query.File, query.Options).Refused(out var refusal, out var points))
            return refusal;
        var byDay = new Dictionary<LocalDate, SeriesPoint>();
        foreach (
            var point in points.Where(point =>
                string.Equals(point.Index ?? index.Code, index.Code, StringComparison.OrdinalIgnoreCase)
                && point.Date >= query.First
                && point.Date <= query.Last
            )
        )
        {
            if (!byDay.TryAdd(point.Date, point) && byDay[point.Date] with { Line = point.Line } != point)
                return new Problem(
                    $"Line {byDay[point.Date].Line.Plain()} gives another level for that day",
                    "Keep the one that is right",
                    "date",
                    point.Date.Iso(),
                    new(query.File.Name, point.Line)
                );
        }
        return byDay.Count > 0
            ? byDay
            : new Problem(
                $"It has no levels of {index.Code} in that period",
                "Check its index column and its dates",
                Origin: new(query.File.Name)
            );
    }

    private static List<Gap> Gaps(Compare query, List<TracedClose> ours, Dictionary<LocalDate, SeriesPoint> theirs)
    {
        var oneColumn = theirs.Values.All(point => point is { Net: null, Gross: null });
        decimal? Their(SeriesPoint point, Figure figure) =>
            figure == Figure.Level || (oneColumn && query.Figure == figure) ? point.Level
            : figure == Figure.Net ? point.Net
            : point.Gross;
        return
        [
            .. from close in ours
            where theirs.ContainsKey(close.Trace.Day)
            from figure in Enum.GetValues<Figure>()
            let mine = LevelDifference.Of(close.Level, figure)
            let other = Their(theirs[close.Trace.Day], figure)
            where (query.Figure ?? figure) == figure && mine is not null && other is not null
            select new Gap(close.Trace.Day, figure, mine.Value.ToPlaces(close.Index.Decimals), other.Value),
        ];
    }

    /// <summary>A wrong divisor leaves a gap that grows with the level. Only a change beyond that, and beyond rounding, is news.</summary>
    private static List<(Gap Gap, LocalDate Since, decimal By)> Moves(List<Gap> gaps, decimal tolerance, IndexDefinition index)
    {
        var (rounding, scales) = (
            new decimal(2, 0, 0, isNegative: false, (byte)index.Decimals),
            index.Kind != IndexKind.Dividend
        );
        var moves = new List<(Gap Gap, LocalDate Since, decimal By)>();
        foreach (var series in gaps.GroupBy(gap => gap.Figure))
        {
            foreach (var (before, gap) in series.Prepend(null).Zip(series))
            {
                var expected =
                    before is null ? 0
                    : !scales || before.Ours == 0 ? before.Points
                    : ((Rational)before.Points * gap.Ours / before.Ours).Round(6);
                var crossed = Math.Abs(gap.Points) > tolerance && !(Math.Abs(before?.Points ?? 0) > tolerance);
                if (crossed || Math.Abs(gap.Points - expected) > Math.Max(tolerance, rounding))
                    moves.Add((gap, before?.Day ?? gap.Day.PlusDays(-1), gap.Points - expected));
            }
        }
        return [.. moves.OrderBy(move => move.Gap.Day)];
    }

    private static string Events(IEnumerable<TracedClose> closes)
    {
        var causes = closes.SelectMany(close =>
            close.Trace.Adjustments.Select(one => one.Cause).Concat(close.Trace.Dividends.Select(one => one.Cause))
        );
        var named = causes.Select(cause =>
            $"{cause.Kind}{(cause.Instrument is { } id ? " of " + id : "")}{(cause.Position is { } at ? $" (event {at.Plain()})" : "")}"
        );
        return FactText.Few(
            named.Distinct().DefaultIfEmpty("none: look at that day's closes, or for an action that this ledger lacks")
        );
    }

    private static IEnumerable<string> Unmatched(List<TracedClose> ours, Dictionary<LocalDate, SeriesPoint> theirs, string index)
    {
        var days = ours.ConvertAll(close => close.Trace.Day);
        if (theirs.Keys.Except(days).Order().ToList() is [_, ..] onlyTheirs)
            yield return $"{index} has no level on {Words.Counted(onlyTheirs.Count, "day")} of the file: {FactText.Few(onlyTheirs.Select(day => day.Iso()))}.";
        if (days.Except(theirs.Keys).ToList() is [_, ..] onlyOurs)
            yield return $"The file lacks {Words.Counted(onlyOurs.Count, "day")} within its period: {FactText.Few(onlyOurs.Select(day => day.Iso()))}.";
    }

    private sealed record Gap(LocalDate Day, Figure Figure, decimal Ours, decimal Theirs)
    {
        public decimal Points => Ours - Theirs;

        public override string ToString() =>
            $"on {Day.Iso()} our {(Figure == Figure.Level ? "" : Figure.Word() + " ")}level is {Ours.Plain()} and theirs {Theirs.Plain()}";
    }
}
