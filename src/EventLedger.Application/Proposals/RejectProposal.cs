namespace EventLedger.Application;

/// <summary>Decides against a proposal, or against the sender's change to one that is confirmed. No action is touched.</summary>
public sealed record RejectProposal(string Id) : LedgerCommand("proposal reject");

internal sealed class RejectProposalValidator : AbstractValidator<RejectProposal>
{
    public RejectProposalValidator() => RuleFor(command => command.Reason).IsGiven("a rejection is a judgement");
}

internal sealed class RejectProposalHandler(Connection connection) : CommandHandler<RejectProposal>(connection)
{
    protected override Outcome<Report> Decide(RejectProposal command, Ledger ledger)
    {
        var book = new ProposalBook(ledger);
        if (book.Find(command.Id).Refused(out var refusal, out var proposal))
            return refusal;
        switch (book.StandingOf(proposal).Status)
        {
            case ProposalStatus.Rejected:
                return Report.Saying($"{proposal.Id} is already rejected.");
            case ProposalStatus.Confirmed:
                return new Problem(
                    $"It is confirmed as the action {proposal.Action!.Id}",
                    "Withdraw that action first",
                    "id",
                    proposal.Id
                );
            case ProposalStatus.Joined:
                return new Problem(book.StandingOf(proposal).Next, "Reject that one", "id", proposal.Id);
        }
        ledger.Stage(book.Decision(proposal, action: null), "entered", command.Reason);
        return Report.Saying(
            $"Rejected {proposal.Id}.{(proposal.Action is { } kept ? $" The action {kept.Id} stays as it is." : "")} New terms from its sender open it again."
        );
    }
}
