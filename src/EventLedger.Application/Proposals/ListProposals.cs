namespace EventLedger.Application;

/// <summary>The proposals that wait for a person, by ex-date.</summary>
/// <param name="All">Also those that are decided, withdrawn or of no concern.</param>
public sealed record ListProposals(bool All = false, string? Instrument = null, ProposalStatus? Status = null) : Query;

internal sealed class ListProposalsHandler(Connection connection) : QueryHandler<ListProposals>(connection)
{
    protected override Outcome<Report> Answer(ListProposals query, Ledger ledger)
    {
        var book = new ProposalBook(ledger);
        var instrument = query.Instrument is null ? null : book.Names.Resolve(query.Instrument) ?? query.Instrument;
        var about = book.All.Where(proposal => (instrument ?? proposal.Instrument) == proposal.Instrument).ToList();
        if (instrument is not null && about.Count == 0 && ledger.Facts.Instrument(instrument).Refusal is { } unknown)
            return unknown;
        var shown = about.ToLookup(proposal =>
            book.StandingOf(proposal) is var standing
            && (query.Status is { } wanted ? standing.Status == wanted : query.All || standing.Waits)
        );
        var unknowns = query.Status is null
            ? shown[false].Count(proposal => book.StandingOf(proposal).Status == ProposalStatus.UnknownInstrument)
            : 0;
        return Report
            .Of(ProposalTables.List(book, shown[true].OrderBy(proposal => proposal.Terms.ExDate ?? Dates.Latest)))
            .Warning(
                unknowns == 0
                    ? null
                    : $"Not shown: {Words.Counted(unknowns, "proposal")} for unknown instruments. Add --status unknown-instrument."
            );
    }
}
