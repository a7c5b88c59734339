namespace EventLedger.Application;

/// <summary>
/// What a user of an index needs each evening: the lines and the divisor at a close, and at the next day's opening after that
/// night's corporate actions and reviews.
/// </summary>
/// <param name="Date">By default the last close.</param>
public sealed record DailyFile(string Index, LocalDate? Date = null) : Query;

internal sealed class DailyFileValidator : AbstractValidator<DailyFile>
{
    public DailyFileValidator()
    {
        RuleFor(query => query.Date).IsPlausible();
        RuleFor(query => query.View)
            .Must(view => view != View.Corrected)
            .Otherwise("Index users get official figures only", "Restate first, or leave the view out");
    }
}

internal sealed class DailyFileHandler(Connection connection) : QueryHandler<DailyFile>(connection)
{
    protected override Outcome<Report> Answer(DailyFile query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (facts.Index(query.Index).Refused(out var refusal, out var index))
            return refusal;
        if (index.Kind == IndexKind.Dividend)
            return new Problem("A dividend point index has no lines", $"Ask for {index.Parent}", "index", index.Code);
        var last = facts.Family(index.Family).LastClosed;
        var day = query.Date ?? facts.LastClose(index) ?? Dates.Earliest;
        var (tracing, next) = (new Tracing(index.Code, Lines: true), facts.CalendarOf(index.Family).Next(day));
        if (ledger.History.Days(index, View.Official, day, next, tracing).All().Refused(out refusal, out var days))
            return refusal;
        if (days.Find(one => one.Day == day) is not { } closed || closed.Level(index.Code) is null)
            return new Problem(
                $"{index.Code} has no published close on that day",
                last is null ? "Close a day first" : $"Give a trading day up to {last.Value.Iso()}",
                "date",
                query.Date?.Iso()
            );

        if (facts.Indices.HasEnded(index.Code, next))
            return new Report
            {
                Summary = [$"{index.Code} at the close of {day.Iso()}. It has ended, so there is no opening."],
                Fields = Fields(ledger, index, provisional: false),
                Tables = new DailyTables(
                    facts,
                    closed.Trace(index.Code)!,
                    closed.Level(index.Code)!,
                    new(index.Code, next),
                    nextDivisor: null
                ).All(),
            };

        // The opening does not depend on the day's own closes, so a day that is still open can be calculated without them.
        var published = days.Find(one => one.Day == next);
        var opened = published
            ?? ledger
                .History.Carried(index.Family)
                .Then(state => FamilyDay.Close(facts, state.Copy(), next, CalculationVersions.Newest, tracing));
        if (published is null && day != last)
            return new Problem(
                $"{index.Code} has no published close on {next.Iso()}, the next trading day",
                "Check the recorded holidays",
                "date",
                day.Iso()
            );
        if (opened.Refused(out refusal, out var following))
            return refusal;
        var tables = new DailyTables(
            facts,
            closed.Trace(index.Code)!,
            closed.Level(index.Code)!,
            following.Trace(index.Code)!,
            following.Level(index.Code)!.Divisor
        );
        return new Report
        {
            Summary =
            [
                $"{index.Code} at the close of {day.Iso()} and at the opening of {next.Iso()}.",
                published is null
                    ? "The opening holds what is recorded now; an action entered later will change it."
                    : "The opening is the one behind that day's published level.",
            ],
            Fields = Fields(ledger, index, provisional: published is null),
            Tables = tables.All(),
            Warnings = published is null
                ?
                [
                    .. Unconfirmed(ledger, following.Trace(index.Code)!, day),
                    .. Pending(facts, following.Trace(index.Code)!, day),
                ]
                : [],
        };
    }

    private static Field[] Fields(Ledger ledger, IndexDefinition index, bool provisional) =>
        [
            new("index", index.Code),
            new("currency", index.Currency.ToString()),
            new("position", ledger.Log.Position),
            new("provisional", provisional),
        ];

    private static IEnumerable<string> Pending(Facts facts, IndexTrace opening, LocalDate closed) =>
        facts
            .Actions.Pending.Where(action =>
                action.ExDate.IsIn(closed, opening.Day) && opening.Lines.Any(line => line.Figures.Instrument == action.Instrument)
            )
            .Select(action =>
                $"The opening will still change: the terms of the {action.Type.Word()} {action.Id} of {action.Instrument} are pending."
            );

    private static IEnumerable<string> Unconfirmed(Ledger ledger, IndexTrace opening, LocalDate closed) =>
        new ProposalBook(ledger)
            .Waiting()
            .Where(one =>
                one.Proposal.Terms.ExDate?.IsIn(closed, opening.Day) == true
                && opening.Lines.Any(line => line.Figures.Instrument == one.Proposal.Instrument)
            )
            .Select(one =>
                $"The opening may still change: {one.Proposal.Id}, a {one.Proposal.TypeInWords} of {one.Proposal.Instrument}, waits for a decision."
            );
}
