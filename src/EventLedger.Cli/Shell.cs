using MediatR;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Cli;

/// <summary>One run of a command: its options, the way to its ledger, and where its answer goes.</summary>
internal sealed class Shell(ParseResult parsed, GlobalOptions globals, Terminal terminal) : IDisposable
{
    private const int ProblemsShown = 200;

    private Connection? connection;
    private ServiceProvider? services;

    public Terminal Terminal => terminal;

    /// <summary>The ledger that the user chose, if any.</summary>
    public string? Chosen => Get(globals.Ledger) ?? Variable("EVENTLEDGER_LEDGER");

    /// <summary>Can be set until the first request is sent.</summary>
    public string Where
    {
        get => field ?? Chosen ?? "ledger.db";
        set;
    }

    public string ActorName =>
        Get(globals.Actor) ?? Variable("EVENTLEDGER_ACTOR") ?? (Environment.UserName is { Length: > 0 } user ? user : "unknown");

    public ReportFormat Format => Get(globals.Format) ?? ReportFormat.Table;

    public T Get<T>(Option<T> option) => parsed.GetValue(option)!;

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>What is wrong with the options that every command has.</summary>
    public Problem? Check() =>
        Checks.Text("actor", ActorName)
        ?? Checks.That(
            Get(globals.Format) != ReportFormat.Xlsx || !terminal.IsInteractive,
            "format",
            "xlsx",
            "A workbook cannot be shown on a terminal",
            "Send it to a file: add > levels.xlsx"
        );

    public async Task<Outcome<Report>> Send(ILedgerRequest request)
    {
        if (connection is null && Stores.Connect(Where, terminal.Clock).Refused(out var refusal, out connection))
            return refusal;
        services ??= new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider();
        connection.Keys = Log.KeyFile.At(Variable(Log.KeyFile.Variable));
        using var progress = new ProgressLine(terminal.Error, TimeSpan.FromMilliseconds(200));
        (connection.Caller, connection.Progress) = (new(ActorName), terminal.ShowsProgress ? progress.Show : null);
        return await services.GetRequiredService<ISender>().Send(request);
    }

    /// <summary>A person sees the effect first, and decides. A script has asked for it by running the command.</summary>
    public async Task<int> PreviewThenSend(LedgerCommand command)
    {
        if (!terminal.IsInteractive)
            return Show(await Send(command));
        var preview = await Send(command with { DryRun = true });
        if (Show(preview) is not ExitStatus.Done and var status)
            return status;
        if (preview.Value.Field("events") is 0L)
            return ExitStatus.Done;
        await terminal.Error.WriteAsync("\nRecord this? [y/N] ");
        if ((await terminal.Input.ReadLineAsync())?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
        {
            terminal.Say("Nothing was recorded.");
            return ExitStatus.Refused;
        }
        // If the ledger has moved meanwhile, the effect may be another, and is shown again.
        return Show(
            (await Send(command)).Then<Report>(report =>
                report.Field("position") is long end
                && report.Field("events") is long events
                && preview.Value.Field("position") is long start
                && start + events == end
                    ? Report.Saying($"Recorded, up to position {end.Plain()}.")
                    : report
            )
        );
    }

    /// <returns>The exit status.</returns>
    public int Show(Outcome<Report> outcome)
    {
        if (outcome.Refused(out var refusal, out var report))
        {
            List(refusal.Problems);
            if (refusal.Problems.Count > 1)
                terminal.Say($"Refused, with {refusal.Problems.Count.Plain()} problems. Nothing was written.");
            return ExitStatus.Refused;
        }
        ReportWriter.Write(report, Format, terminal.Output);
        foreach (var warning in report.Warnings)
            terminal.Say($"warning: {warning}");
        List(report.Problems);
        return report.Verdict switch
        {
            Verdict.Done => ExitStatus.Done,
            Verdict.Differs => ExitStatus.Differs,
            _ => ExitStatus.Refused,
        };
    }

    public void Dispose()
    {
        services?.Dispose();
        connection?.Dispose();
    }

    private string? Variable(string name) => terminal.Variable(name) is { Length: > 0 } value ? value : null;

    /// <summary>A terminal gets as many as a person will scroll through, and a pipe gets them all.</summary>
    private void List(IReadOnlyList<Problem> problems)
    {
        var shown = terminal.ShowsProgress ? Math.Min(problems.Count, ProblemsShown) : problems.Count;
        foreach (var problem in problems.Take(shown))
            terminal.Say($"error: {problem}");
        if (shown < problems.Count)
            terminal.Say($"{(problems.Count - shown).Plain()} more are not shown; add 2> problems.txt to keep them all.");
    }
}
