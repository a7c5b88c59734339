namespace EventLedger.Application;

/// <summary>A fact, and where it came from. One that was typed has no file.</summary>
internal sealed record Statement(IFact Fact, ReadFile? File = null, int Line = 0)
{
    public Origin? Origin => File is null ? null : new(File.Path, Line);
}

/// <summary>A command that states facts.</summary>
public abstract record RecordingCommand(string Name) : LedgerCommand(Name)
{
    /// <summary>Accepts facts that change or add to what a published level used. No published level moves.</summary>
    public bool Correct { get; init; }

    /// <summary>Accepts an action that looks like one already recorded.</summary>
    public bool ConfirmDuplicates { get; init; }

    /// <summary>What becomes of an action whose ex-date is closed.</summary>
    public LateChoice? Late { get; init; }
}

internal sealed class RecordingValidator<TCommand> : AbstractValidator<TCommand>
    where TCommand : RecordingCommand
{
    public RecordingValidator() =>
        RuleFor(command => command.Reason)
            .IsGiven("a correction or a judgement needs one")
            .When(command => command.Correct || command.ConfirmDuplicates || command.Late is not null);
}

internal sealed class Tally
{
    public long New { get; set; }

    public long Changed { get; set; }

    public long Known { get; set; }
}

/// <summary>What one command's facts come to, as they are staged.</summary>
internal sealed class Intake(Ledger ledger, RecordingCommand command)
{
    private const string SeveralFiles = " files of this command";

    // A file in the wrong shape can have millions of bad rows, and nobody reads past the first thousand.
    private const int MostProblems = 1000;
    private const int MostCautions = 50;

    private readonly HashSet<FileReceived> received = [];
    private readonly SortedDictionary<FactKind, Tally> tallies = [];
    private readonly List<Problem> problems = [];
    private int cautions;

    public Ledger Ledger => ledger;

    public Facts Facts => ledger.Facts;

    public RecordingCommand Command => command;

    /// <summary>The position before the command.</summary>
    public long Before { get; } = ledger.Log.Position;

    public bool MayCorrect => command.Correct || command.Late is not null;

    /// <summary>The last day that any family has closed.</summary>
    public LocalDate? LastClosed { get; } = ledger.Facts.ClosedFamilies.Max(family => family.LastClosed);

    public IReadOnlyList<Problem> Problems => problems;

    public bool IsFull => problems.Count >= MostProblems;

    public List<string> Warnings { get; } = [];

    public IReadOnlyDictionary<FactKind, Tally> Tallies => tallies;

    /// <summary>The facts that were staged, closes apart.</summary>
    public List<Statement> Staged { get; } = [];

    /// <summary>The first new facts that are dated on a closed day. Only a replay can tell whether they matter.</summary>
    public List<Statement> Backdated { get; } = [];

    /// <summary>The days for which closes were staged, each with where its first one was read.</summary>
    public Dictionary<LocalDate, Origin?> DaysOfCloses { get; } = [];

    public Tally Count(FactKind kind) => tallies.TryGetValue(kind, out var tally) ? tally : tallies[kind] = new();

    public void Refuse(Problem problem, Origin? origin)
    {
        if (!IsFull)
            problems.Add(problem.Origin is null ? problem.At(origin) : problem);
        if (problems.Count == MostProblems)
            problems.Add(new($"Checking stopped at {MostProblems.Plain()} problems", "Mend these, and try again"));
    }

    /// <summary>Only the first few are kept, so that the last warning is not lost under a thousand like it.</summary>
    /// <param name="text">Without its last full stop.</param>
    public void Warn(Statement statement, string text)
    {
        if (++cautions <= MostCautions)
            Warnings.Add($"{(statement.Origin is { } origin ? $"{origin}: " : "")}{text}.");
        else if (cautions == MostCautions + 1)
            Warnings.Add($"There are more than {MostCautions.Plain()} warnings about single facts; the others are not shown.");
    }

    /// <summary>Checks the ledger as the staged facts leave it, and warns of what looks amiss.</summary>
    public void CheckState()
    {
        var origins = new Lazy<ILookup<FactKey, Origin?>>(() => Staged.ToLookup(one => one.Fact.Key(), one => one.Origin));
        Origin? OriginOf(FactKey key) =>
            key.Kind == FactKind.Close ? DaysOfCloses.GetValueOrDefault(key.Date!.Value) : origins.Value[key].FirstOrDefault();
        Invariants.Check(ledger, command.ConfirmDuplicates, OriginOf).ForEach(problem => Refuse(problem, origin: null));
        new ActionRules(this).Check();
        if (problems.Count == 0)
            new Cautions(this).Give();
    }

    /// <summary>The earlier version that this command's statement of a fact has superseded, if any.</summary>
    public IFact? Replaced(IFact fact) => Facts.Superseded(fact.Key()).LastOrDefault(old => old.Until > Before)?.Fact;

    public void NoteBackdated(Statement statement)
    {
        if (Backdated.Count < MostProblems)
            Backdated.Add(statement);
    }

    public void Stage(ILedgerEvent data, IReadOnlyList<ReadFile> files)
    {
        foreach (var file in files.Where(file => received.Add(file.File)))
            ledger.Stage(file.File, reason: command.Reason);
        var source = files switch
        {
            [] => "entered",
            [var only] => only.File.Name,
            _ => files.Count.Plain() + SeveralFiles,
        };
        ledger.Stage(data, source, command.Reason);
    }

    /// <summary>Whether an event's source stands for several files, which it does not name.</summary>
    public static bool IsSeveralFiles(string? source) => source?.EndsWith(SeveralFiles, StringComparison.Ordinal) == true;
}
