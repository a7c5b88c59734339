namespace EventLedger.Projections;

/// <summary>Everything known of one instrument, except its closes.</summary>
/// <param name="ordinal">Counts instruments from 0 in the order in which the log first names them.</param>
public sealed class Listing(string id, int ordinal)
{
    private readonly List<CorporateAction> actions = [];
    private readonly List<CorporateAction> subdivisions = [];
    private readonly List<CorporateAction> spinOffs = [];
    private readonly List<CorporateAction> exits = [];
    private readonly List<CorporateAction> halts = [];
    private (int From, LocalDate Until, decimal? Shares) lastCount = (int.MaxValue, Dates.Latest, null);

    public string Id => id;
    public int Ordinal => ordinal;
    public Timeline<InstrumentProfile> Profiles { get; } = new();
    public Timeline<ShareCount> ShareCounts { get; } = new();
    public Timeline<FreeFloatNotice> FreeFloats { get; } = new();
    public Timeline<Shareholdings> Registers { get; } = new();
    public Timeline<Reassessment> Reassessments { get; } = new();

    /// <summary>In the order in which they apply.</summary>
    public IReadOnlyList<CorporateAction> Actions => actions;

    /// <summary>Its removals and takeovers.</summary>
    public IReadOnlyList<CorporateAction> Exits => exits;

    /// <summary>The spin-offs of other companies that hand out this one.</summary>
    public IReadOnlyList<CorporateAction> SpunOffBy => spinOffs;

    public InstrumentProfile Latest => Profiles.Values[^1];

    /// <summary>Before its first row, that row: an earlier close still needs a currency.</summary>
    public InstrumentProfile On(LocalDate day) =>
        Profiles.Values.Count == 1 ? Profiles.Values[0] : Profiles.At(day) ?? Profiles.Values[0];

    public bool ExistsOn(LocalDate day) => Profiles.Dates[0] <= day;

    /// <summary>The latest notice, adjusted for later splits and bonus issues.</summary>
    public decimal? ListedShares(LocalDate day)
    {
        return day.Number() >= lastCount.From && day.Number() < lastCount.Until.Number() ? lastCount.Shares : Count(day);
    }

    private decimal? Count(LocalDate day)
    {
        var at = ShareCounts.IndexAt(day);
        var from = at < 0 ? Dates.Earliest : ShareCounts.Dates[at];
        var until = at + 1 < ShareCounts.Dates.Count ? ShareCounts.Dates[at + 1] : Dates.Latest;
        var (noticed, factor) = (from, Rational.One);
        foreach (var action in subdivisions.Where(action => action.ExDate > noticed))
        {
            if (action.ExDate <= day)
                (from, factor) = (action.ExDate, factor * action.ListedShareFactor());
            else
                until = LocalDate.Min(until, action.ExDate);
        }
        lastCount = (from.Number(), until, at < 0 ? null : (factor * ShareCounts.Values[at].Shares).Carry());
        return lastCount.Shares;
    }

    /// <summary>The first day after this one on which its description or its listed shares change, as far as is known.</summary>
    internal LocalDate NextChange(LocalDate day)
    {
        ListedShares(day);
        return LocalDate.Min(lastCount.Until, Profiles.NextAfter(day) ?? Dates.Latest);
    }

    /// <summary>Those that go ex after one day, up to and including another.</summary>
    public IReadOnlyList<CorporateAction> ActionsIn(LocalDate after, LocalDate through) =>
        after >= through ? [] : actions.GetRange(CountThrough(after), CountThrough(through) - CountThrough(after));

    /// <summary>Unrounded, from the later of a notice and a list of holders. On one date the notice prevails.</summary>
    public decimal? FreeFloatOn(LocalDate day, Rules rules)
    {
        var notice = FreeFloats.At(day);
        return Registers.At(day) is { } register && !(notice?.Date >= register.Date)
            ? FreeFloat.Of(register, rules)
            : notice?.FreeFloat;
    }

    public CorporateAction? Suspension(LocalDate day) => LastBy(halts, day) is { Type: ActionType.Suspension } last ? last : null;

    /// <summary>The suspension because of which an exit is at zero: it is a removal, and no price was set.</summary>
    public CorporateAction? SuspensionBehindZero(CorporateAction exit) =>
        exit is { Type: ActionType.Removal, Price: null } ? Suspension(exit.ExDate) : null;

    public CorporateAction? LastExit(LocalDate day) => LastBy(exits, day);

    /// <summary>What one share becomes through the splits and bonus issues of one ex-date.</summary>
    public Rational ShareFactorOn(LocalDate exDate) =>
        actions
            .Where(action => action.ExDate == exDate)
            .Aggregate(Rational.One, (factor, action) => factor * action.ListedShareFactor());

    internal void SetShares(LocalDate day, ShareCount? count)
    {
        ShareCounts.Set(day, count);
        lastCount.From = int.MaxValue;
    }

    internal void SetAction(CorporateAction action, bool present)
    {
        Set(action.Instrument == id ? actions : spinOffs, action, present);
        if (action.Type is ActionType.Split or ActionType.Bonus)
            Set(subdivisions, action, present);
        else if (action.Type is ActionType.Suspension or ActionType.Resumption)
            Set(halts, action, present);
        else if (action.IsExit())
            Set(exits, action, present);
        lastCount.From = int.MaxValue;
    }

    private static CorporateAction? LastBy(List<CorporateAction> list, LocalDate day)
    {
        var at = list.Count - 1;
        while (at >= 0 && list[at].ExDate > day)
            at--;
        return at < 0 ? null : list[at];
    }

    private static void Set(List<CorporateAction> list, CorporateAction action, bool present)
    {
        if (!present)
            list.Remove(action);
        else if (list.Count == 0 || CorporateAction.Order.Compare(list[^1], action) < 0)
            list.Add(action);
        else
            list.Insert(~list.BinarySearch(action, CorporateAction.Order), action);
    }

    private int CountThrough(LocalDate day)
    {
        var (low, high) = (0, actions.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = actions[middle].ExDate.Number() <= day.Number() ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
