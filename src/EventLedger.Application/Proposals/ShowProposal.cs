namespace EventLedger.Application;

/// <summary>One proposal beside what other senders and the ledger say of the event, with its history.</summary>
/// <param name="Original">Adds the text of its messages.</param>
public sealed record ShowProposal(string Id, bool Original = false) : Query;

internal sealed class ShowProposalHandler(Connection connection) : QueryHandler<ShowProposal>(connection)
{
    protected override Outcome<Report> Answer(ShowProposal query, Ledger ledger)
    {
        var book = new ProposalBook(ledger);
        if (book.Find(query.Id).Refused(out var refusal, out var proposal))
            return refusal;
        var (message, standing) = (proposal.Thread.Notified, book.StandingOf(proposal));
        return new Report
        {
            Summary =
            [
                $"{proposal.Id}: {proposal.TypeInWords} of {proposal.Instrument}. {standing.Next}.",
                .. book.ThreadsOf(proposal)
                    .SelectMany(thread => thread.Notified.Notes)
                    .Distinct()
                    .Where(note => !standing.Next.Contains(note, StringComparison.Ordinal))
                    .Select(note => $"Note: {note}."),
            ],
            Fields =
            [
                new("proposal", proposal.Id),
                new("status", standing.Status.Word()),
                new("sender", message.Sender),
                new("event_id", message.EventId),
                new("official_id", message.OfficialId),
                new("code", message.Code),
                new("security", message.Security),
                new("name", message.SecurityName),
            ],
            Tables =
            [
                ProposalTables.SideBySide(book, proposal),
                ProposalTables.History(book, proposal, ledger.Log),
                .. query.Original ? [ProposalTables.Originals(book, proposal)] : Array.Empty<Table>(),
            ],
        };
    }
}
