namespace EventLedger.Application;

/// <summary>Changes which checks stop a close, and their thresholds. What is null stays as it is.</summary>
/// <param name="Stop">Names of checks, or all, or none.</param>
/// <param name="LargeMove">A fraction.</param>
public sealed record SetCheckPolicy(IReadOnlyList<string>? Stop = null, decimal? LargeMove = null, long? UnchangedDays = null)
    : LedgerCommand("checks set");

internal sealed class SetCheckPolicyValidator : AbstractValidator<SetCheckPolicy>
{
    public SetCheckPolicyValidator()
    {
        RuleFor(command => command.Reason).IsGiven("a change of policy needs one");
        RuleFor(command => command.Stop)
            .Must((command, stop) => stop is not null || command.LargeMove is not null || command.UnchangedDays is not null)
            .Otherwise("Nothing is changed", "Give --stop, --large-move or --unchanged-days");
        RuleFor(command => command.Stop)
            .Must(stop =>
                stop is null or ["all" or "none"]
                || (stop.Count > 0 && stop.All(name => Words.Parse<InputCheck>(name) is not null))
            )
            .Otherwise("It is not a list of checks", $"Give all, none, or some of {string.Join(", ", Words.All<InputCheck>())}");
        RuleFor(command => command.LargeMove)
            .Must(move => move is null or (>= 0.01m and <= 1))
            .Otherwise("It is out of range", "Give a fraction from 0.01 to 1");
        RuleFor(command => command.UnchangedDays)
            .Must(days => days is null or (>= 2 and <= 60))
            .Otherwise("It is out of range", "Give 2 to 60 days");
    }
}

internal sealed class SetCheckPolicyHandler(Connection connection) : CommandHandler<SetCheckPolicy>(connection)
{
    protected override Outcome<Report> Decide(SetCheckPolicy command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        var old = Policies.InForce(ledger.Log);
        var stops = command.Stop is { } names
            ?
            [
                .. Enum.GetValues<InputCheck>()
                    .Where(check => names.Any(name => name == "all" || Words.Parse<InputCheck>(name) == check))
                    .Select(check => check.Word()),
            ]
            : old.Stops;
        var policy = new CheckPolicy(stops, command.LargeMove ?? old.LargeMove, (int?)command.UnchangedDays ?? old.UnchangedDays);
        if (policy != old)
            ledger.Stage(policy, "entered", command.Reason);
        return Report
            .Saying(policy == old ? "That is the policy already." : "The policy holds from the next close.")
            .And(Report.Of(Policies.Table(policy)));
    }
}
