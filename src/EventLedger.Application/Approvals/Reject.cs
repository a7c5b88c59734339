namespace EventLedger.Application;

/// <summary>Turns a change down, for a reason that is kept. Its proposer may do so too, to take it back.</summary>
public sealed record Reject(long Change) : LedgerCommand("reject");

internal sealed class RejectValidator : AbstractValidator<Reject>
{
    public RejectValidator() => RuleFor(command => command.Reason).IsGiven("a rejection is kept with its reason");
}

internal sealed class RejectHandler(Connection connection) : CommandHandler<Reject>(connection)
{
    protected override Outcome<Report> Decide(Reject command, Ledger ledger)
    {
        if (PendingChange.Find(ledger.Log, command.Change).Refused(out var refusal, out var pending))
            return refusal;
        var number = command.Change.Plain();
        if (pending.Decision() is { } decision)
        {
            return decision.Approver is { } approver
                ? new Problem($"{approver} has approved it", "Propose a correction or a withdrawal", "change", number)
                : Report.Saying($"Change {number} was already rejected by {decision.Actor}.");
        }
        ledger.Stage(new ChangeRejected(command.Change, pending.Change.From), reason: command.Reason);
        return Report.Saying($"Rejected change {number} by {pending.Envelope.Actor}: {pending.Change.Summary}.");
    }
}
