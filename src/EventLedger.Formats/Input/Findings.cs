namespace EventLedger.Formats.Input;

/// <summary>The problems and warnings of one delivery.</summary>
internal sealed class Findings
{
    private readonly List<Problem> listed = [];
    private readonly List<string> warnings = [];
    private long unlisted;

    /// <summary>The file that is being read.</summary>
    public string File { get; set; } = "";

    public long Count => listed.Count + unlisted;

    public IReadOnlyList<string> Warnings => warnings;

    public IReadOnlyList<Problem> Problems =>
        unlisted == 0
            ? listed
            :
            [
                .. listed,
                new(
                    $"Only the first {Limits.ProblemsListed.Plain()} problems are listed, and there are {unlisted.Plain()} more",
                    "Mend these and try again"
                ),
            ];

    public void Add(Problem problem, int line = 0)
    {
        if (listed.Count < Limits.ProblemsListed)
            listed.Add(problem.At(new(File, line)));
        else
            unlisted++;
    }

    public void Add(Refusal refusal)
    {
        foreach (var problem in refusal.Problems)
            Add(problem, problem.Origin?.Line ?? 0);
    }

    public void Warn(string sentence) =>
        warnings.Add(string.Concat($"{File}: {sentence}.".Select(c => char.IsControl(c) ? '?' : c)));

    /// <summary>Runs the reading of one file. If that cannot go on, the reason is noted and the result is null.</summary>
    public T? Reading<T>(string file, Func<T?> read)
        where T : class
    {
        File = file;
        try
        {
            return read();
        }
        catch (UnreadableException unreadable)
        {
            Add(unreadable.Problem, unreadable.Line);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Add(
                new Problem(
                    $"It cannot be read: {failure.Message.TrimEnd('.')}",
                    "Check that it is there and that you may read it"
                )
            );
        }
        return null;
    }
}

/// <summary>Ends the reading of a file from inside a stream or a parser. It never leaves this assembly.</summary>
internal sealed class UnreadableException(Problem problem, int line = 0) : Exception(problem.Fault)
{
    public UnreadableException(string fault, string remedy, int line = 0)
        : this(new Problem(fault, remedy), line) { }

    public Problem Problem => problem;
    public int Line => line;
}
