using EventLedger.Application.Demo;

namespace EventLedger.Application;

/// <summary>Fills an empty ledger with a made-up market, by the commands that an operator would use, and verifies it.</summary>
public sealed record BuildDemo(DemoSize Size) : ILedgerRequest;

internal sealed class BuildDemoValidator : AbstractValidator<BuildDemo>
{
    private const int MostCompanyYears = 30_000;

    public BuildDemoValidator()
    {
        RuleFor(request => request.Size).SetValidator(new DemoSizeValidator()).OverridePropertyName("");
        RuleFor(request => request.Size)
            .Must(size => (long)size.Years * size.Instruments <= MostCompanyYears)
            .Otherwise("That market is too large to build in memory", "Write it with --files, and import that folder");
    }
}

internal sealed class BuildDemoHandler(Connection connection, ISender sender) : IRequestHandler<BuildDemo, Outcome<Report>>
{
    public const string Mark = "The demo's made-up market";

    /// <summary>The day after it has closes, and is left for the user to close.</summary>
    private static readonly LocalDate LastClose = MadeUpMarket.Calendar.Previous(MadeUpMarket.LastDay);

    public async Task<Outcome<Report>> Handle(BuildDemo request, CancellationToken cancellationToken)
    {
        async Task<Outcome<Report>> Send(ILedgerRequest step) =>
            (await sender.Send(step, cancellationToken)).Then<Report>(report =>
                report.Verdict == Verdict.Done ? report : new Refusal(report.Problems)
            );

        var isNew = connection.Store.Head().Position == 0;
        if (!isNew && connection.Read().Log.Envelope(1).Reason != Mark)
            return new Problem(
                $"The ledger at {connection.Name} is in use, and the demo would mix made-up facts into it",
                "Name a new one with --ledger"
            );
        Func<ILedgerRequest>[] steps =
        [
            () => new Import(Files(request.Size), new()) { Reason = Mark },
            () => new Close(LastClose, ApproveReviews: true),
            Correction,
            () => new Restate([], CorrectedDay()) { Reason = "The exchange corrected a close" },
        ];
        foreach (var step in isNew ? steps : [])
        {
            if ((await Send(step())).Refusal is { } refused)
                return refused;
        }

        var rights = connection
            .Read()
            .Facts.Actions.Between(Dates.Earliest, LastClose)
            .FirstOrDefault(action => action.Fact.Type == ActionType.Rights)
            ?.Fact;
        List<Outcome<Report>> answers =
        [
            await Send(new Verify()),
            await Send(
                new ListLevels(["AEX", "AEXDI", "BEL20", "EU500"])
                {
                    From = MadeUpMarket.Calendar.Previous(LastClose),
                    To = LastClose,
                }
            ),
            await Send(new Explain("AEX", rights?.ExDate)),
        ];
        return answers.All().Then<Report>(reports => Tour(reports[0], reports[1], reports[2], rights?.Instrument));
    }

    private static LocalDate CorrectedDay() => MadeUpMarket.Calendar.Shift(LastClose, -7);

    /// <summary>Over many years, the first company may be taken over.</summary>
    private static Listing StillListed(Facts facts) =>
        facts.Listings.All.First(listing => facts.Closes.On(CorrectedDay())!.Of(listing) is not null);

    private List<InputFile> Files(DemoSize size)
    {
        var contents = new SortedDictionary<string, MemoryStream>(StringComparer.Ordinal);
        using (var files = new DemoFiles(name => contents[name] = new()))
            new MadeUpMarket(size, files).Write(connection.Progress);
        return
        [
            .. contents
                .Select(file => (file.Key, Bytes: file.Value.ToArray()))
                .Select(file => new InputFile(file.Key, file.Bytes.Length, () => new MemoryStream(file.Bytes))),
        ];
    }

    private EnterFact Correction()
    {
        var facts = connection.Read().Facts;
        var close = facts.Closes.On(CorrectedDay())!.Of(StillListed(facts))!.Fact;
        return new(FactKind.Close, FactEntry.Fields(close with { Close = Math.Round(close.Close * 1.02m, 3) }))
        {
            Correct = true,
            Reason = "The exchange corrected the close",
        };
    }

    private Report Tour(Report verified, Report levels, Report explained, string? instrument)
    {
        var facts = connection.Read().Facts;
        var (actions, corrected, soon) = (
            facts.Actions.Between(Dates.Earliest, Dates.Latest).Count(),
            CorrectedDay().Iso(),
            MadeUpMarket.Calendar.Next(MadeUpMarket.LastDay).Iso()
        );
        (string Command, string What)[] next =
        [
            ("status", "what needs attention"),
            ($"action split {StillListed(facts).Id} --ex-date {soon} --new 2 --held 1 --dry-run", "an action's effect"),
            ("demo --day", "a day of intraday levels"),
            ("close", "publish the next day"),
            ("review propose AEX", "the coming review"),
            ("divisors AEX", "every divisor change"),
            ($"history {instrument}", "one company over time"),
            ($"levels AEX --from {corrected} --to {corrected} --versions", "a restated level"),
            ("settlements", "dividend point settlements"),
            ($"reconstruct AEX --from {corrected} --to {LastClose.Iso()} --out pack.zip", "a pack for a regulator"),
            ("demo --serve", "the web console"),
        ];
        var where = connection.Name.Any(c => !char.IsAsciiLetterOrDigit(c) && c is not ('.' or '/' or '-' or '_'))
            ? $"'{connection.Name.Replace("'", "'\\''", StringComparison.Ordinal)}'"
            : connection.Name;
        return new()
        {
            Summary =
            [
                $"{connection.Name} holds a made-up market: {facts.Listings.All.Count.Plain()} companies that do not exist, {facts.Closes.Days.Count.Plain()} trading days and {actions.Plain()} corporate actions, under the real rule books.",
                .. verified.Summary,
                "",
                "One day, explained:",
                .. explained.Summary.TakeWhile(sentence => sentence.Length > 0),
            ],
            Tables =
            [
                levels.Tables[0] with
                {
                    Title = "A few levels",
                },
                Rows(
                    "next",
                    ["shows", "command"],
                    next,
                    one => [one.What, $"eventledger {one.Command} --ledger {where}"],
                    "Try next"
                ),
            ],
        };
    }
}
