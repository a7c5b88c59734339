namespace EventLedger.Simulation.Model;

/// <summary>Why a family cannot close a day.</summary>
/// <param name="Exit">That of a bidder that has left. Null if the markets were silent.</param>
internal sealed record Stop(DateOnly Day, string? Exit = null);

/// <summary>What is published of one family. A late fact leaves it alone, and a restatement starts again from the launch.</summary>
internal sealed class Book(Known known, Definition index, DateOnly launch, Tally tally)
{
    private readonly Calculator calculator = new(known, index);
    private readonly Dictionary<DateOnly, Fraction> retracted = [];

    public Definition Index => index;

    public TradingDays Days { get; } = known.Calendar(index.Calendar);

    public Reviews Reviews => field ??= new(known, index, Official);

    /// <summary>Every close, in order. The last is the state that is carried.</summary>
    public List<State> Official { get; } = [];

    public DateOnly Last => Official.Count == 0 ? Days.Previous(launch) : Official[^1].Day;

    /// <summary>The last day of an index that ceases.</summary>
    public DateOnly? End { get; set; }

    public Stop? CloseThrough(DateOnly through, bool acceptOutages)
    {
        for (var day = Days.Next(Last); day <= through; day = Days.Next(day))
        {
            if (day > End)
            {
                tally.Note(Occasion.Cessation, End.Value);
                return null;
            }
            var silence = Silence(day);
            if (silence == Occasion.AcceptedOutage && !acceptOutages)
                return new(day);
            try
            {
                Publish(day, silence);
            }
            catch (BidderHasLeftException gone)
            {
                return new(day, gone.Message);
            }
        }
        return null;
    }

    public List<State> Corrected(DateOnly? through = null)
    {
        var states = new List<State>();
        for (var day = launch; day <= (through ?? Last); day = Days.Next(day))
            states.Add(After(states.LastOrDefault()));
        return states;
    }

    public void Restate(DateOnly from)
    {
        foreach (var (at, state) in Corrected().Index().Where(one => one.Item.Day >= from))
            Official[at] = state;
    }

    /// <summary>An action whose ex-date is open again is no longer late.</summary>
    public void Retract(DateOnly from)
    {
        foreach (var state in Official.Where(state => state.Day >= from))
            retracted[state.Day] = state.Levels.Level;
        Official.RemoveAll(state => state.Day >= from);
        Reviews.Retract(from);
        foreach (var notice in known.Notices.Values.Where(notice => notice.ExDate > Last))
            known.CatchUps.Remove((index.Family, notice.Id));
    }

    private void Publish(DateOnly day, Occasion? silence)
    {
        var (previous, review) = (Last, Official.Count == 0 ? null : ReviewAfter(Last));
        if (review is not null)
            Reviews.Pass(review);
        Official.Add(After(Official.LastOrDefault()));
        Reviews.AfterClose(day);

        foreach (var occasion in Official[^1].Occasions)
            tally.Note(occasion, day);
        if (silence is not null)
            tally.Note(silence.Value, day);
        if (review is not null && Reviews.OccasionOf(review) is { } capping)
            tally.Note(capping, day);
        if (known.Holidays.Contains((index.Calendar, TradingDays.Weekdays.Next(previous))))
            tally.Note(Occasion.CalendarHoliday, day);
        if (retracted.Remove(day, out var level) && !(level - Official[^1].Levels.Level).IsZero)
        {
            tally.Note(Occasion.ClosedAgain, day);
            retracted.Clear();
        }
    }

    private State After(State? state) =>
        state is null
            ? calculator.Launch(launch)
            : calculator.Next(
                state,
                ReviewAfter(state.Day) is { } review
                    ? Reviews.Coming(review)
                    : GivenAfter(state.Day)?.Select(weight => new Terms(known, index).Priced(weight, state.Day))
            );

    /// <summary>A composition that is dated on a holiday takes effect with the next close.</summary>
    private List<Weight>? GivenAfter(DateOnly close) =>
        known
            .Compositions.Where(given => given.Key.Index == index.Code && given.Key.Day > launch)
            .Where(given => given.Key.Day >= close && given.Key.Day < Days.Next(close))
            .OrderBy(given => given.Key.Day)
            .LastOrDefault()
            .Value;

    private ReviewDays? ReviewAfter(DateOnly close) =>
        index.IsReviewed
        && Days.ReviewFrom(close) is var review
        && review.Effective == close
        && launch <= review.CutOff
        && GivenAfter(close) is null
            ? review
            : null;

    /// <summary>What it takes to close a day on which nothing in the index's markets has a close. Null on any other day.</summary>
    private Occasion? Silence(DateOnly day) =>
        known.Shares.Values.Any(share => index.Covers(share.Market) && known.Of("prices", share.Id).ContainsKey(day)) ? null
        : Official[^1].Lines.Keys.All(id => known.Holidays.Contains((known.Shares[id].Market, day))) ? Occasion.MarketHoliday
        : Occasion.AcceptedOutage;
}
