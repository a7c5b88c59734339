namespace EventLedger.Cli;

/// <summary>A command, its examples, and how its options become a request.</summary>
internal sealed class Verb(string name, string description) : Command(name, description)
{
    private readonly List<string> examples = [];

    public IReadOnlyList<string> Examples => examples;

    /// <summary>Null if it only groups other commands.</summary>
    public Func<Shell, Task<int>>? Work { get; private set; }

    public string FullName => string.Join(' ', Path().Reverse().Select(verb => verb.Name));

    public static bool LooksLikeOption(string token) => token is ['-', '-', >= 'a' and <= 'z', ..] && !token.Contains(' ');

    /// <summary>This command, then those above it.</summary>
    public IEnumerable<Command> Path() => Parents.OfType<Verb>().SelectMany(parent => parent.Path()).Prepend(this);

    /// <param name="arguments">What follows <c>eventledger</c>. A test parses every example.</param>
    public Verb Example(string arguments)
    {
        examples.Add(arguments);
        return this;
    }

    public Verb With(params IEnumerable<Command> commands)
    {
        foreach (var command in commands)
            Add(command);
        return this;
    }

    public Option<T> Takes<T>(Option<T> option)
    {
        // Without this, a forgotten value would swallow the next option if that were mistyped.
        option.Validators.Add(result => RefuseOptions(result));
        Add(option);
        return option;
    }

    public Argument<T> Takes<T>(Argument<T> argument)
    {
        argument.Validators.Add(result => RefuseOptions(result));
        Add(argument);
        return argument;
    }

    public Verb Does(Func<Shell, Task<int>> work)
    {
        Work = work;
        SetAction(_ => ExitStatus.Done);
        return this;
    }

    /// <summary>Adds the options that every query has.</summary>
    /// <param name="hasViews">Whether the official and the corrected answer can differ.</param>
    /// <param name="answer">Sends the query and shows the answer, if not in the usual way.</param>
    public Verb Asks<TQuery>(
        Func<Shell, Outcome<TQuery>> query,
        bool hasViews = true,
        Func<Shell, TQuery, Task<int>>? answer = null
    )
        where TQuery : Query
    {
        var isPeriod = typeof(TQuery).IsAssignableTo(typeof(PeriodQuery));
        var from = isPeriod ? Takes(Inputs.Date("--from", "The first day")) : null;
        var to = isPeriod ? Takes(Inputs.Date("--to", "The last day")) : null;
        var view = hasViews
            ? Takes(Inputs.Word<View>("--view", "What is published, or the same days from the facts as known now"))
            : null;
        var knownAt = Takes(Inputs.Text("--known-at", "POSITION|TIME", "Answer as the ledger stood then"));
        Query Complete(Query asked, Shell shell) =>
            (asked is PeriodQuery period ? period with { From = shell.Get(from!), To = shell.Get(to!) } : asked) with
            {
                View = view is null ? null : shell.Get(view),
                KnownAt = shell.Get(knownAt),
            };
        answer ??= async (shell, asked) => shell.Show(await shell.Send(asked));
        return Does(async shell =>
            query(shell).Refused(out var refusal, out var asked)
                ? shell.Show(refusal)
                : await answer(shell, (TQuery)Complete(asked, shell))
        );
    }

    /// <summary>Adds the options that every command which writes has.</summary>
    /// <param name="previews">On a terminal, shows the effect and asks before recording.</param>
    public Verb Records<TCommand>(Func<Shell, Outcome<TCommand>> command, bool previews = false)
        where TCommand : LedgerCommand
    {
        var reason = Takes(Inputs.Text("--reason", "TEXT", "Why, for the record"));
        var dryRun = Takes(Inputs.Flag("--dry-run", "Show what would happen, and record nothing"));
        var yes = previews ? Takes(Inputs.Flag("--yes", "On a terminal, record without asking")) : null;
        return Does(async shell =>
        {
            if (command(shell).Refused(out var refusal, out var typed))
                return shell.Show(refusal);
            var request = (LedgerCommand)typed with { Reason = shell.Get(reason), DryRun = shell.Get(dryRun) };
            return yes is null || shell.Get(yes) || request.DryRun
                ? shell.Show(await shell.Send(request))
                : await shell.PreviewThenSend(request);
        });
    }

    private static void RefuseOptions(System.CommandLine.Parsing.SymbolResult result)
    {
        if (result.Tokens.FirstOrDefault(token => LooksLikeOption(token.Value)) is { } stray)
            result.AddError($"There is no option {stray.Value}.");
    }
}
