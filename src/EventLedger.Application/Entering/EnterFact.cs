namespace EventLedger.Application;

/// <summary>Records one fact without a file.</summary>
/// <param name="Fields">By the names of its file's columns.</param>
public sealed record EnterFact(FactKind Kind, IReadOnlyDictionary<string, string> Fields) : RecordingCommand("enter")
{
    public static IReadOnlyList<FactKind> Kinds { get; } =
    [
        FactKind.Close,
        FactKind.Shares,
        FactKind.FreeFloat,
        FactKind.Instrument,
        FactKind.Rate,
        FactKind.Tax,
        FactKind.Holiday,
        FactKind.Launch,
        FactKind.Eligibility,
    ];
}

internal sealed class EnterFactValidator : AbstractValidator<EnterFact>
{
    public EnterFactValidator()
    {
        RuleFor(command => command.Kind)
            .Must(EnterFact.Kinds.Contains)
            .Otherwise(
                "That kind of fact is not entered singly",
                $"Use {string.Join(", ", EnterFact.Kinds.Select(kind => kind.Word()))}, or import a file"
            );
        RuleFor(command => command.Reason)
            .IsGiven("a decision on eligibility is a judgement")
            .When(command => command.Kind == FactKind.Eligibility);
    }
}

internal sealed class EnterFactHandler(Connection connection) : CommandHandler<EnterFact>(connection)
{
    protected override Outcome<Report> Decide(EnterFact command, Ledger ledger)
    {
        if (
            FactEntry.Parse(command.Kind, command.Fields).Refused(out var refusal, out var fact)
            || Recorder.Record(ledger, command, fact).Refused(out refusal, out var intake)
        )
            return refusal;
        var said = intake.Count(command.Kind) switch
        {
            { Known: > 0 } => "Already recorded",
            { Changed: > 0 } => "Changed",
            _ => "New",
        };
        var report = Report.Saying($"{said}: {FactText.Of(fact)}.") with
        {
            Warnings = [.. intake.Warnings, .. Doubts.About(intake)],
        };
        return Corrections.Settle(intake).Then<Report>(corrections => report.And(corrections));
    }
}
