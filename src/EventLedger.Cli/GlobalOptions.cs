namespace EventLedger.Cli;

/// <summary>The options that every command takes.</summary>
internal sealed class GlobalOptions
{
    public Option<string?> Ledger { get; } =
        Everywhere(
            Inputs.Text(
                "--ledger",
                "WHERE",
                "A SQLite file, or postgresql://user@host:port/database?ledger=NAME [default: EVENTLEDGER_LEDGER, or ledger.db]"
            )
        );

    public Option<ReportFormat?> Format { get; } =
        Everywhere(Inputs.Word<ReportFormat>("--format", "How results are written [default: table]"));

    public Option<string?> Actor { get; } =
        Everywhere(Inputs.Text("--actor", "NAME", "Who is recorded as acting [default: EVENTLEDGER_ACTOR, or the user's name]"));

    private static Option<T> Everywhere<T>(Option<T> option)
    {
        option.Recursive = true;
        return option;
    }
}
