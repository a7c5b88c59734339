namespace EventLedger.Cli;

internal static class LiveCommands
{
    private const string StandardInput = "-";

    public static Verb Live()
    {
        var verb = new Verb("live", "Publish intraday levels from a file or pipe of trades, on their own clock");
        var trades = verb.Takes(Inputs.Text("--trades", "FILE", "time,instrument,price in order of time; - for standard input"));
        var rates = verb.Takes(
            Inputs.Text("--rates", "FILE", "time,currency,per_eur, unless they are among the trades as EUR/USD")
        );
        var until = verb.Takes(Inputs.Time("--until", "Stop after this tick, and leave the day open"));
        var keepOpen = verb.Takes(Inputs.Flag("--keep-open", "Do not close the day, even if its closes are recorded"));
        var skip = verb.Takes(Inputs.Flag("--skip-unknown", "Pass over instruments that the ledger does not have"));
        var approve = verb.Takes(
            Inputs.Flag("--approve-reviews", "Approve the rule book's own proposal for a review that takes effect")
        );
        var speed = verb.Takes(Inputs.Whole("--speed", "N", "Play N seconds of trading a second [default: without waiting]"));
        return verb.Example("live --trades trades.csv")
            .Example("live --trades - --rates rates.csv --until 12:00")
            .With(
                Levels(),
                Controlling(
                    Intervention.Delay,
                    "Keep levels pre-opening",
                    "AEX --until 09:30 --reason \"The opening auction is late\""
                ),
                Controlling(Intervention.Suspend, "Publish no levels", "--reason \"The feed is down\""),
                Controlling(
                    Intervention.Indicative,
                    "Mark levels as indicative",
                    "EU500 --at 11:00 --reason \"No prices from London\""
                ),
                Controlling(Intervention.Resume, "Go back to normal publication", "--reason \"The feed is back\"")
            )
            .Does(async shell =>
            {
                if (shell.Get(trades) is null)
                    return shell.Show(new Problem("It is missing", "Give --trades FILE, or see 'live --help'", "trades"));
                if (shell.Get(trades) == shell.Get(rates))
                    return shell.Show(
                        new Problem(
                            "It is the trades' own file",
                            "Leave it out; rates can be among the trades as EUR/USD",
                            "rates"
                        )
                    );
                if (
                    new[] { shell.Get(trades), shell.Get(rates) }
                        .OfType<string>()
                        .Select(path => Source(shell, path))
                        .All()
                        .Refused(out var refusal, out var sources)
                )
                    return shell.Show(refusal);
                return await Play(shell, published => new PlayTrades(sources, published)
                {
                    Until = shell.Get(until),
                    KeepOpen = shell.Get(keepOpen),
                    SkipUnknown = shell.Get(skip),
                    ApproveReviews = shell.Get(approve),
                    Speed = shell.Get(speed),
                });
            });
    }

    /// <summary>Levels go to standard output as they are published, so all else goes to standard error.</summary>
    public static async Task<int> Play(Shell shell, Func<Action<IReadOnlyList<LiveLevel>>, ILedgerRequest> request)
    {
        if (shell.Format == ReportFormat.Xlsx)
            return shell.Show(
                new Problem(
                    "A workbook cannot be written a row at a time",
                    "Use 'live levels --format xlsx' afterwards",
                    "format",
                    "xlsx"
                )
            );
        using var output = new RowWriter(LiveRows.Columns, shell.Format == ReportFormat.Json, shell.Terminal.Output);
        var rows = new LiveRows();
        if ((await shell.Send(request(levels => output.Write(levels.Select(rows.Of))))).Refused(out var refusal, out var report))
            return shell.Show(refusal);
        output.Write([]);
        foreach (
            var line in report
                .Summary.Concat(report.Warnings.Select(warning => $"warning: {warning}"))
                .Concat(report.Problems.Select(problem => $"error: {problem}"))
        )
            shell.Terminal.Say(line);
        return report.Verdict == Verdict.Done ? ExitStatus.Done : ExitStatus.Refused;
    }

    private static Outcome<TradeSource> Source(Shell shell, string path)
    {
        if (path == StandardInput)
            return new TradeSource("standard input", () => shell.Terminal.Input, CanReread: false);
        if (!File.Exists(path))
            return new Problem("There is no such file", "Check the path, or give - for standard input", Origin: new(path));
        // A named pipe is told by the stream, and can be opened only once.
        var first = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        if (!first.BaseStream.CanSeek)
            return new TradeSource(path, () => first, CanReread: false);
        first.Dispose();
        return new TradeSource(path, () => new StreamReader(path), CanReread: true);
    }

    private static Verb Levels()
    {
        var verb = new Verb("levels", "A day's intraday levels, as they were published");
        var indices = verb.Takes(Inputs.Names("INDEX", "By default all"));
        var date = verb.Takes(Inputs.Date("--date", "The day [default: the latest that has any]"));
        return verb.Example("live levels AEX --date 2024-03-18")
            .Asks<ListIntraday>(shell => new ListIntraday(shell.Get(indices), shell.Get(date)), hasViews: false);
    }

    private static Verb Controlling(Intervention control, string description, string example)
    {
        var verb = new Verb(control.Word(), $"{description}; needs --reason");
        var indices = verb.Takes(Inputs.Names("INDEX", "By default all"));
        var date = verb.Takes(Inputs.Date("--date", "The day [default: the one after the last close]"));
        var at = verb.Takes(Inputs.Time("--at", "From this time in Amsterdam [default: the next tick]"));
        var until =
            control == Intervention.Resume
                ? null
                : verb.Takes(Inputs.Time("--until", "Resume at this time [default: at 'live resume', or the next day]"));
        return verb.Example($"live {control.Word()} {example}")
            .Records<ControlPublication>(shell => new ControlPublication(
                control,
                shell.Get(indices),
                shell.Get(date),
                shell.Get(at),
                until is null ? null : shell.Get(until)
            ));
    }
}
