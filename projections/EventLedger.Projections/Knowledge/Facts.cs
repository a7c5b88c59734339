namespace EventLedger.Projections;

/// <summary>What the ledger knows at one position: the fold of the log up to there. It holds no calculated figure.</summary>
public sealed class Facts
{
    private readonly IEventSource log;
    private readonly Dictionary<FactKey, Stated<IFact>> stated = [];
    private readonly Dictionary<string, FamilyRecord> families = [];
    private readonly Dictionary<(Currency, RateSeries), Timeline<ExchangeRate>> rates = [];
    private readonly Dictionary<string, Timeline<WithholdingRate>> taxes = [];
    private readonly Dictionary<string, Timeline<EligibilityDecision>> eligibility = [];
    private readonly List<ReviewOverride> overrides = [];
    private readonly Dictionary<FactKey, List<SupersededFact>> superseded = [];

    public Facts(IEventSource log, CloseCache closes)
    {
        this.log = log;
        Closes = new(log, Listings, closes);
        Actions = new(Listings);
    }

    public long Position { get; private set; }

    /// <summary>The last event that a calculation could read. Publications and notes after it change no figure.</summary>
    public long LastInput { get; private set; }

    public Listings Listings { get; } = new();
    public IndexShelf Indices { get; } = new();
    public RuleShelf Rules { get; } = new();
    public IntradayRecord Intraday { get; } = new();
    public CloseBook Closes { get; }
    public ActionBook Actions { get; }
    public IReadOnlyList<ReviewOverride> Overrides => overrides;
    public IEnumerable<FamilyRecord> ClosedFamilies =>
        families.Values.Where(family => family.LastClosed is not null).OrderBy(family => family.Family, StringComparer.Ordinal);

    /// <summary>The closed families, and those whose every day was retracted.</summary>
    public IEnumerable<FamilyRecord> PublishedFamilies =>
        families.Values.Where(family => family.EverPublished.Count > 0).OrderBy(family => family.Family, StringComparer.Ordinal);

    public FamilyRecord Family(string code) =>
        families.TryGetValue(code, out var family) ? family : families[code] = new(code, log);

    public TradingCalendar CalendarOf(string family) =>
        Rules.Calendar(Indices.Launched(family).FirstOrDefault()?.Calendar ?? TradingCalendar.Euronext);

    public Stated<IFact>? Find(FactKey key) =>
        key.Kind switch
        {
            FactKind.Close
                when Listings.Find(key.Subject) is { } listing
                    && key.Date is { } day
                    && Closes.On(day)?.Of(listing) is { } close => new(close.Fact, close.Position),
            FactKind.Action when Actions.Find(key.Subject) is { } action => new(action.Fact, action.Position),
            _ => stated.GetValueOrDefault(key),
        };

    /// <summary>The facts that were changed or withdrawn, closes apart.</summary>
    public IEnumerable<SupersededFact> Superseded() => superseded.Values.SelectMany(versions => versions);

    public IReadOnlyList<SupersededFact> Superseded(FactKey key) => superseded.GetValueOrDefault(key) ?? [];

    public ExchangeRate? Rate(Currency currency, RateSeries series, LocalDate onOrBefore) =>
        rates.GetValueOrDefault((currency, series))?.At(onOrBefore);

    public WithholdingRate? Withholding(string country, LocalDate day) => taxes.GetValueOrDefault(country)?.At(day);

    public EligibilityDecision? Eligibility(string family, string instrument, LocalDate day) =>
        eligibility.Count == 0 ? null : eligibility.GetValueOrDefault(EligibilityDecision.SubjectOf(family, instrument))?.At(day);

    /// <summary>The one family whose figures a fact can touch, if it concerns one index or that index's own rules.</summary>
    public string? FamilyOf(FactKey key) =>
        key.Kind
            is FactKind.Index
                or FactKind.Launch
                or FactKind.Composition
                or FactKind.Cessation
                or FactKind.PreOpeningClose
                or FactKind.RuleBook
            ? Indices.Find(key.Subject)?.Family
            : null;

    /// <summary>The first day whose figures could change if a fact were stated now, or with null withdrawn.</summary>
    public LocalDate FirstDayTouched(FactKey key, IFact? fact)
    {
        var old = key.Kind == FactKind.Close ? null : Find(key)?.Fact;
        return key.Kind switch
        {
            // Describing something new touches nothing. Whatever brings it into an index has a date of its own.
            FactKind.Instrument when Listings.Find(key.Subject) is null => Dates.Latest,
            FactKind.Index when old is null => Dates.Latest,
            FactKind.RuleBook when old is null && key.Date is null => Dates.Latest,

            // An instrument's first row also stands for the days before its date.
            FactKind.Instrument when key.Date <= Listings[key.Subject].Profiles.Dates[0] => Dates.Earliest,
            _ when old is null && fact is null => key.Date ?? Dates.Latest,
            _ => LocalDate.Min(old?.FirstDay() ?? Dates.Latest, fact?.FirstDay() ?? Dates.Latest),
        };
    }

    public Facts AdvanceTo(long position)
    {
        while (Position < position)
        {
            var heading = log.Heading(++Position);
            if (heading.Type == typeof(IntradayPublished))
                Position = Math.Min(position, log.EndOfTicks(Position));
            else if (!Intraday.Note(heading, log))
                Apply(heading);
        }
        return this;
    }

    private void Apply(EventHeading heading)
    {
        if (heading.Type == typeof(LevelsPublished))
        {
            Family(heading.Subject!).Published(Position, heading.Day!.Value);
            return;
        }
        if (heading.Type == typeof(ClosesRecorded))
        {
            Closes.Note(heading.Day!.Value, Position);
            Learned(new(Position, heading.Day.Value));
        }
        else if (heading.Type == typeof(ReviewSelected))
        {
            Family(heading.Subject!).Selected(heading.Day!.Value.ToYearMonth(), LastInput = Position);
        }
        else if (heading.Type == typeof(ReviewWeighted))
        {
            Family(heading.Subject!).Weighted(heading.Day!.Value.ToYearMonth(), LastInput = Position);
        }
        else if (!heading.Type.IsAssignableTo(typeof(IBulkEvent)))
        {
            Apply(log.Read(Position));
        }
    }

    private void Apply(ILedgerEvent data)
    {
        switch (data)
        {
            case IFactsRecorded recorded:
                foreach (var fact in recorded.Stated())
                    State(fact.Key(), fact);
                break;
            case FactWithdrawn withdrawn:
                State(withdrawn.Fact, fact: null);
                break;
            case LateActionRuled ruling when Actions.Find(ruling.Action) is { } action:
                Actions.Rule(ruling, Position);
                Learned(new(Position, action.Fact.ExDate));
                break;
            case LevelsRestated restatement:
                Family(restatement.Family).Restated(restatement, Position);
                break;
            case LevelsRetracted retraction:
                Family(retraction.Family).Retracted(retraction, LastInput = Position);
                Actions.Lapse(retraction.Family, retraction.Lapsed);
                break;
            case OutageAccepted outage:
                Family(outage.Family).AcceptedOutage(outage.Date);
                break;
            case CalculationAdopted adoption:
                Family(adoption.Family).Adopted(adoption, LastInput = Position);
                break;
            case RuleBookSupplemented supplement:
                Rules.Supplement(supplement);
                LastInput = Position;
                break;
        }
    }

    private void State(FactKey key, IFact? fact)
    {
        var earlier = key.Kind == FactKind.Close ? null : Find(key);
        var old = earlier?.Fact;
        if (earlier is not null)
            superseded
                .Ensure(key)
                .Add(
                    new(
                        earlier.Fact,
                        earlier.Position,
                        Position,
                        old is CorporateAction ? Actions.Ruling(key.Subject)?.Fact : null
                    )
                );

        Learned(new(Position, FirstDayTouched(key, fact)), FamilyOf(key));

        if (fact is null)
            stated.Remove(key);
        else if (key.Kind != FactKind.Action)
            stated[key] = new(fact, Position);
        File(key, fact, old);
    }

    private void File(FactKey key, IFact? fact, IFact? old)
    {
        var (subject, day) = (key.Subject, key.Date ?? Dates.Earliest);
        switch (fact ?? old)
        {
            case null when key.Kind == FactKind.Close:
                Closes.Note(day, Position);
                break;
            case CorporateAction:
                Actions.Set(subject, fact as CorporateAction, Position);
                break;
            case ExchangeRate rate:
                rates.Ensure((rate.Currency, rate.Series)).Set(day, fact as ExchangeRate);
                break;
            case ShareCount:
                Listings.Count(subject, day, fact as ShareCount);
                break;
            case FreeFloatNotice:
                Listings[subject].FreeFloats.Set(day, fact as FreeFloatNotice);
                break;
            case Shareholdings:
                Listings[subject].Registers.Set(day, fact as Shareholdings);
                break;
            case Reassessment:
                Listings[subject].Reassessments.Set(day, fact as Reassessment);
                break;
            case InstrumentProfile:
                Listings.Describe(subject, day, fact as InstrumentProfile);
                break;
            case WithholdingRate:
                taxes.Ensure(subject).Set(day, fact as WithholdingRate);
                break;
            case EligibilityDecision:
                eligibility.Ensure(subject).Set(day, fact as EligibilityDecision);
                break;
            case Holiday:
                Rules.SetHoliday(subject, day, closed: fact is Holiday { ClosesAt: null });
                break;
            case RuleBookVersion:
                Rules.Set(subject, day, fact as RuleBookVersion);
                break;
            case IndexDefinition:
                Indices.Define(subject, fact as IndexDefinition);
                break;
            case Launch:
                Indices.Launch(subject, fact is Launch launch ? new(launch, Position) : null);
                break;
            case Cessation:
                Indices.Cease(subject, fact as Cessation);
                break;
            case Composition:
                Indices.Compositions(subject).Set(day, fact is Composition given ? new(given, Position) : null);
                break;
            case ReviewOverride:
                overrides.RemoveAll(earlier => earlier.Key() == key);
                overrides.AddRange(fact is ReviewOverride decision ? [decision] : []);
                break;
        }
    }

    private void Learned(LateFact fact, string? onlyFamily = null)
    {
        LastInput = Position;
        foreach (var family in families.Values)
        {
            if (onlyFamily is null || family.Family == onlyFamily)
                family.Learned(fact);
        }
    }
}
