namespace EventLedger.Application;

/// <summary>Opens every family whose next trading day this is. One that cannot open holds up no other.</summary>
internal sealed class DayOpener(LocalDate day, bool approveReviews)
{
    private readonly Dictionary<string, (long Position, FamilyState State)> lastCloses = [];
    private Outcome<TradingDay>? opened;
    private long seen;

    /// <summary>The last event that the opening depends on.</summary>
    public long Basis { get; private set; }

    public IReadOnlyList<Problem> LeftOut { get; private set; } = [];

    /// <summary>The trading day after the latest close.</summary>
    public static LocalDate? NextDay(Facts facts) => facts.ClosedFamilies.Max(family => FamilyDay.Next(facts, family));

    /// <summary>It may stage the decisions of a review, as a close would. The work is done again only if the basis has moved.</summary>
    public Outcome<TradingDay> Open(Ledger ledger)
    {
        if (opened is null || BasisOf(ledger.Facts) != Basis || (LeftOut.Count > 0 && HasNews(ledger.Log)))
            (opened, Basis) = (OpenAll(ledger), BasisOf(ledger.Facts));
        seen = ledger.Log.Position;
        return opened;
    }

    public void Forget()
    {
        opened = null;
        lastCloses.Clear();
    }

    private static long BasisOf(Facts facts) =>
        facts.ClosedFamilies.Select(family => family.Publications[^1].Position).Append(facts.LastInput).Max();

    /// <summary>What holds a family up can end without a new fact, as when a waiting change is rejected.</summary>
    private bool HasNews(EventLog log)
    {
        for (var position = seen + 1; position <= log.Position; position++)
        {
            if (log.Heading(position).Type != typeof(IntradayPublished))
                return true;
        }
        return false;
    }

    private Outcome<TradingDay> OpenAll(Ledger ledger)
    {
        if (day > ledger.Today)
            return TimeInvariants.NotBegun(day, ledger.Today, field: null, "Check the dates of the trades");
        var (facts, families, problems) = (ledger.Facts, new List<OpenedFamily>(), new List<Problem>());
        var unapproved = new DueChanges(ledger);
        foreach (
            var family in facts
                .ClosedFamilies.Where(family =>
                    FamilyDay.Next(facts, family) <= day && facts.CalendarOf(family.Family).IsOpen(day)
                )
                .ToList()
        )
        {
            var outcome =
                FamilyDay.Next(facts, family) < day
                    ? new Problem(
                        $"{family.Family} cannot open on {day.Iso()}: its last close is {family.LastClosed!.Value.Iso()}",
                        "Close the days between first"
                    )
                    : LastClose(ledger, family)
                        .Then(state =>
                            (unapproved.Before(state, day) ?? new FamilyCloser(ledger, state, approveReviews).Prepare())
                            ?? OpenedFamily.Of(ledger.Facts, state, day, CalculationVersions.Newest)
                        );
            if (outcome.Refused(out var refusal, out var one))
                problems.AddRange(refusal.Problems);
            else
                families.Add(one);
        }
        LeftOut = problems;
        return families.Count > 0 ? new TradingDay(day, CalculationVersions.Newest, families)
            : problems.Count > 0 ? new Refusal(problems)
            : NextDay(facts) is { } next
                ? new Problem(
                    $"No index trades on {day.Iso()}: it is closed already, or no trading day",
                    $"Give trades of {next.Iso()}, the day after the last close"
                )
            : new Problem("No index has a close to start from", "Run 'close' first");
    }

    private Outcome<FamilyState> LastClose(Ledger ledger, FamilyRecord family)
    {
        var position = family.Publications[^1].Position;
        if (lastCloses.TryGetValue(family.Family, out var known) && known.Position == position)
            return known.State;
        return ledger
            .History.Carried(family.Family)
            .Then<FamilyState>(state => (lastCloses[family.Family] = (position, state)).State);
    }
}
