using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>A pack's tables, and which of its events concern the index and the period.</summary>
internal sealed class Dossier(Pack pack, ResultSheets results, EventSheets events)
{
    public Pack Pack => pack;

    public PackScope Scope => pack.Scope;

    public Facts Facts => pack.Ledger.Facts;

    public EventLog Log => pack.Ledger.Log;

    public ResultSheets Results => results;

    public EventSheets Events => events;

    /// <summary>Every version of the index's own levels, with its row.</summary>
    public IReadOnlyList<(LevelOnRecord Version, SheetRow Row)> Levels =>
        field ??= [.. results.Versions.Zip(results.Levels.Rows).Where(one => one.First.Level.Index == Scope.Index.Code)];

    public IReadOnlyList<(LevelOnRecord Version, SheetRow Row)> Official =>
        field ??= [.. Levels.Where(one => one.Version.SupersededBy is null)];

    /// <summary>The instruments that were in the index on some day of the period.</summary>
    public IReadOnlySet<string> Instruments =>
        field ??= results
            .Versions.SelectMany(version =>
                version
                    .Trace.Lines.Select(line => line.Figures.Instrument)
                    .Concat(version.Trace.Adjustments.SelectMany(entry => entry.Lines).Select(line => line.Instrument))
            )
            .ToHashSet();

    /// <summary>The events that the journals name, whatever their dates.</summary>
    public IReadOnlySet<long> Causes =>
        field ??= results
            .Versions.SelectMany(version =>
                version.Trace.Adjustments.Select(entry => entry.Cause).Concat(version.Trace.Dividends.Select(paid => paid.Cause))
            )
            .Select(cause => cause.Position)
            .OfType<long>()
            .ToHashSet();

    /// <summary>The pack's events but the closes and the publications, in order.</summary>
    public IReadOnlyList<(Envelope Envelope, ILedgerEvent Data)> Records =>
        field ??= [
            .. events
                .Envelopes.Where(one => one.Type is not ("closes-recorded" or "levels-published"))
                .Select(one => (one, Log.Read(one.Position))),
        ];

    /// <summary>The custodians' messages about the index's instruments.</summary>
    public IReadOnlyList<Stated<MessageReceived>> Messages
    {
        get
        {
            var names = Instruments
                .SelectMany(id => Facts.Listings[id].Profiles.Values.SelectMany(row => new[] { id, row.Isin, row.Ticker }))
                .ToHashSet();
            var all = Records
                .Where(one => one.Data is MessageReceived)
                .Select(one => new Stated<MessageReceived>((MessageReceived)one.Data, one.Envelope.Position));
            return
            [
                .. all.GroupBy(one => one.Fact.Proposal)
                    .Where(notice => notice.Any(one => names.Contains(one.Fact.Message.Security) && InPeriod(one.Fact.Day())))
                    .SelectMany(notice => notice),
            ];
        }
    }

    /// <summary>Those whose rates the calculation used.</summary>
    private HashSet<string> Currencies =>
        field ??= [
            .. results
                .Versions.SelectMany(version => version.Trace.Remarks)
                .Where(remark => remark.Kind is "rate" or "fallback-rate")
                .Select(remark => remark.Subject),
        ];

    /// <summary>The day after the close before the period: what is dated from here on takes effect in it.</summary>
    private LocalDate First => Facts.CalendarOf(Scope.Family).Previous(Scope.From).PlusDays(1);

    public bool Concerns(FactKey key) =>
        key.Kind switch
        {
            FactKind.Action => Facts
                .Superseded(key)
                .Select(old => old.Fact)
                .Append(Facts.Find(key)?.Fact)
                .OfType<IFact>()
                .Any(fact => Concerns(fact)),
            FactKind.Close or FactKind.Shares or FactKind.FreeFloat or FactKind.Shareholdings => Instruments.Contains(key.Subject)
                && InPeriod(key.Date),
            FactKind.Instrument => Instruments.Contains(key.Subject) && !(key.Date > Scope.To),
            FactKind.Reassessment => Instruments.Contains(key.Subject) && key.Date >= First,
            FactKind.Rate => Currencies.Contains(key.Subject[..3]) && InPeriod(key.Date),
            FactKind.Holiday => InPeriod(key.Date)
                && (
                    key.Subject == Scope.Index.Calendar
                    || Instruments.Any(id =>
                        Facts.Listings[id].On(key.Date!.Value).Market.Equals(key.Subject, StringComparison.OrdinalIgnoreCase)
                    )
                ),
            FactKind.Cessation => Scope.Covers(key.Subject) || key.Subject == Scope.Index.Parent,
            FactKind.PreOpeningClose => Scope.Covers(key.Subject) && InPeriod(key.Date),
            FactKind.Index or FactKind.Launch => Scope.Covers(key.Subject),
            FactKind.Composition => Scope.Covers(key.Subject) && (InPeriod(key.Date) || InPeriod(key.Date?.PlusDays(1))),
            FactKind.RuleBook => Books.Contains(key.Subject) && !(key.Date > Scope.To),
            FactKind.Override => OfFamily(key)
                && key.Date >= First.PlusDays(-1).With(DateAdjusters.StartOfMonth)
                && key.Date <= Scope.To,
            FactKind.Eligibility => OfFamily(key) && key.Date <= Scope.To,
            _ => !(key.Date > Scope.To),
        };

    public bool Concerns(IFact fact) =>
        fact is CorporateAction action
            ? Instruments.Contains(action.Instrument)
                && (
                    InPeriod(action.ExDate)
                    || Facts.Actions.Ruling(action.Id)?.Fact.CatchUps.Any(day => day.Family == Scope.Family && InPeriod(day.Date))
                        == true
                )
            : Concerns(fact.Key());

    public bool Concerns(Doubt doubt) =>
        Instruments.Contains(doubt.Subject)
        || Currencies.Contains(doubt.Subject)
        || Scope.Covers(doubt.Subject)
        || (doubt.Check == InputCheck.OutdatedReview.Word() && doubt.Subject == Scope.Family);

    public bool Concerns(IntradayControlled decision) =>
        Scope.Includes(decision.Date) && (decision.Index is null || Scope.Covers(decision.Index));

    public bool IsUsed(ReviewSelected review, long position) =>
        review.Family == Scope.Family && (Causes.Contains(position) || Scope.Includes(review.Dates.Effective));

    public IReadOnlyList<string> Books =>
        field ??= [.. Scope.Index.Books().Concat(Facts.Indices[Scope.Underlying].Books()).Append(Scope.Family).Distinct()];

    public Html When(long position) => Of($"{Cite(events.Envelope(position), "recordedAt")}{Aside(Of($"event {position}"))}");

    public Html Who(long position)
    {
        var row = events.Envelope(position);
        return Join(Cite(row, "actor"), row["approver"] is null ? None : Aside(Of($"approved by {Cite(row, "approver")}")));
    }

    public Html Why(long position) =>
        events.Envelope(position)["reason"] is null
            ? Of($"<em>No reason was recorded.</em>")
            : Cite(events.Envelope(position), "reason");

    public Html Instrument(SheetRow row) =>
        row["instrument"] is string id
            ? Join(Cite(row, "instrument"), Facts.Listings[id].On(Scope.To).Name is var name && name != id ? Aside(name) : None)
            : None;

    private bool InPeriod(LocalDate? day) => day >= First && day <= Scope.To;

    private bool OfFamily(FactKey key) => key.Subject.StartsWith(Scope.Family + "/", StringComparison.Ordinal);
}
