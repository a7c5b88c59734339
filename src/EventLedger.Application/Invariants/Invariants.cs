namespace EventLedger.Application;

/// <summary>A rule that the facts break.</summary>
/// <param name="Fact">The fact that is wrong as things stand.</param>
/// <param name="Others">The facts beside which it is wrong.</param>
internal sealed record Violation(FactKey Fact, Problem Problem, params IReadOnlyList<FactKey> Others)
{
    /// <summary>Tells it from other violations, whichever of its facts was stated last.</summary>
    public string Identity { get; init; } = $"{Fact} {Problem}";
}

/// <summary>
/// What must hold of the ledger after every command. The state is checked, not the arriving fact, so an amendment or a withdrawal
/// cannot leave what an import would refuse. A fault that an older release let in stops only a command that states it again.
/// </summary>
internal static class Invariants
{
    /// <summary>Looks at what was staged since the last check. A command that calculates with its facts checks them first.</summary>
    /// <param name="originOf">Where a fact of this command was read, if in a file.</param>
    public static List<Problem> Check(Ledger ledger, bool confirmsDuplicates = false, Func<FactKey, Origin?>? originOf = null)
    {
        var (log, since) = (ledger.Log, ledger.Checked);
        ledger.Checked = log.Position;
        var staged = Enumerable
            .Range((int)since + 1, (int)(log.Position - since))
            .Select(position => log.Heading(position))
            .ToList();
        var touched = staged.SelectMany(heading => KeysOf(heading, log)).ToHashSet();

        List<Violation> Broken(Facts facts) =>
            [
                .. ActionInvariants.Of(facts, touched, confirmsDuplicates),
                .. IndexInvariants.Of(facts, touched),
                .. RuleBookInvariants.Of(facts, touched),
            ];
        var broken = touched.Count == 0 ? [] : Broken(ledger.Facts);
        if (broken.Count > 0 && Broken(ledger.History.At(since).Facts).Select(old => old.Identity).ToHashSet() is var earlier)
            broken.RemoveAll(violation => earlier.Contains(violation.Identity));

        return
        [
            .. broken
                .DistinctBy(violation => violation.Identity)
                .Concat(TimeInvariants.Of(log, staged, ledger.Today))
                .Select(violation =>
                    touched.Contains(violation.Fact) || violation.Others.Count == 0
                        ? violation.Problem.At(originOf?.Invoke(violation.Fact))
                        : SideEffect(violation)
                            .At(violation.Others.Select(key => originOf?.Invoke(key)).OfType<Origin>().FirstOrDefault())
                ),
        ];
    }

    private static IEnumerable<FactKey> KeysOf(EventHeading heading, EventLog log) =>
        heading.Type == typeof(FactWithdrawn) ? [((FactWithdrawn)log.Read(heading.Position)).Fact]
        : heading.Type.IsAssignableTo(typeof(IFactsRecorded))
            ? ((IFactsRecorded)log.Read(heading.Position)).Stated().Select(fact => fact.Key())
        : [];

    private static Problem SideEffect(Violation violation)
    {
        var (fault, _, field, value, _) = violation.Problem;
        return new(
            $"It would leave the {violation.Fact} wrong{(field is null ? "" : $", in {field}{(value is null ? "" : $" '{value}'")}")}. {fault}",
            $"Change or withdraw the {violation.Fact} first, or import both changes together"
        );
    }
}
