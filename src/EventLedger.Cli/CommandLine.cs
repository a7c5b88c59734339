using System.CommandLine.Help;

namespace EventLedger.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Differs = 1;
    public const int Refused = 2;
    public const int StoreFailed = 3;
}

internal static class CommandLine
{
    public static Verb Root(GlobalOptions globals)
    {
        var root = new Verb(
            "eventledger",
            "The book of record for equity indices. Exit status: 0 done, 1 a difference was found, 2 refused, 3 the store failed."
        )
            .Example("demo")
            .Example("import ./delivery")
            .Example("close")
            .Example("explain AEX --date 2024-03-18");
        Option[] options =
        [
            globals.Ledger,
            globals.Format,
            globals.Actor,
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
        ];
        Array.ForEach(options, root.Add);
        IEnumerable<Command> commands =
        [
            DemoCommand.Demo(),
            .. RecordingCommands.All(),
            ActionCommands.Action(),
            .. PublishingCommands.All(),
            .. IntakeCommands.All(),
            LiveCommands.Live(),
            ReviewCommands.Review(),
            .. RuleCommands.All(),
            .. LevelCommands.All(),
            .. InstrumentCommands.All(),
            .. ApprovalCommands.All(),
            .. AuditCommands.All(),
            .. EvidenceCommands.All(),
            .. ComplaintCommands.All(),
            AccessCommands.Access(),
            ServerCommands.Serve(),
        ];
        foreach (var command in commands)
            root.Add(command);
        return root;
    }

    public static async Task<int> Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var globals = new GlobalOptions();
            // A value that starts with @ is a user's text, not the name of a file of more arguments.
            var parsed = Root(globals)
                .Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            var verb = (Verb)parsed.CommandResult.Command;
            if (parsed.Errors.Count > 0 || (parsed.Action is null && verb.Work is null))
                return Usage.Refuse(parsed, verb, terminal);
            if (parsed.Action != verb.Action)
            {
                await using var output = new StreamWriter(terminal.Output, leaveOpen: true);
                return await parsed.InvokeAsync(
                    new()
                    {
                        Output = output,
                        Error = terminal.Error,
                        EnableDefaultExceptionHandler = false,
                    }
                );
            }
            using var shell = new Shell(parsed, globals, terminal);
            return shell.Check() is { } problem ? shell.Show(problem) : await verb.Work!(shell);
        }
        catch (Exception failure)
        {
            var (status, message) = failure switch
            {
                NotALedgerException => (ExitStatus.Refused, failure.Message),
                StoreException => (ExitStatus.StoreFailed, failure.Message),
                IOException or UnauthorizedAccessException => (
                    ExitStatus.StoreFailed,
                    $"A file could not be read or written. {failure.Message}"
                ),
                OutOfMemoryException => (
                    ExitStatus.StoreFailed,
                    "There is not enough memory. Nothing was recorded; split the work into parts."
                ),
                _ => (
                    ExitStatus.StoreFailed,
                    $"EventLedger met a fault of its own ({failure.GetType().Name}: {failure.Message}). Run 'verify', and report this with the command."
                ),
            };
            terminal.Say($"error: {message}");
            if (terminal.Variable("EVENTLEDGER_DEBUG") is "1")
                await terminal.Error.WriteLineAsync(failure.ToString());
            return status;
        }
    }
}
