namespace EventLedger.Application;

/// <summary>Gives effect to a change that someone else proposed. With a dry run, shows what it would do.</summary>
public sealed record Approve(long Change) : LedgerCommand("approve"), IAppliesFourEyes;

internal sealed class ApproveHandler(Connection connection) : CommandHandler<Approve>(connection)
{
    protected override Outcome<Report> Decide(Approve command, Ledger ledger)
    {
        if (PendingChange.Find(ledger.Log, command.Change).Refused(out var refusal, out var pending))
            return refusal;
        var (number, proposer, caller) = (command.Change.Plain(), pending.Envelope.Actor, ledger.Connection.Caller);
        if (pending.Decision() is { } decision)
        {
            return decision.Approver is { } approver
                ? Report.Saying($"Change {number} was already approved by {approver}.")
                : new Problem(
                    $"{decision.Actor} rejected it: {decision.Reason?.TrimEnd('.')}",
                    "Have it proposed again",
                    "change",
                    number
                );
        }
        if (FourEyes.IsSamePerson(proposer, caller.Actor))
            return new Problem($"{proposer} proposed it, and so cannot approve it", "Ask a second person", "change", number);

        ledger.Author = new(proposer, pending.Envelope.Command, caller.Actor, caller.Key);
        ledger.Stage(new ChangeApproved(command.Change, pending.Change.From), reason: command.Reason);
        return new Enactment(ledger, pending).Run().Refused(out refusal, out var report)
            ? new Refusal([
                .. refusal.Problems.Select(problem =>
                    problem with
                    {
                        Fault = $"Change {number} no longer fits the ledger. {problem.Fault}",
                        Remedy = $"Use 'reject {number}', and have it proposed again if it is still wanted",
                    }
                ),
            ])
            : Report.Saying($"Approved change {number} by {proposer}: {pending.Change.Summary}.").And(report);
    }
}
