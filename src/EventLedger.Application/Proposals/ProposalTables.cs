namespace EventLedger.Application;

internal static class ProposalTables
{
    public static Table List(ProposalBook book, IEnumerable<Proposal> proposals, string? title = null) =>
        Rows(
            "proposals",
            ["proposal", "status", "instrument", "type", "ex_date", "sender", "terms", "next"],
            proposals.Select(proposal => (Proposal: proposal, Standing: book.StandingOf(proposal))),
            one =>
                [
                    one.Proposal.Id,
                    one.Standing.Status.Word(),
                    one.Proposal.Instrument,
                    one.Proposal.TypeInWords,
                    one.Proposal.Terms.ExDate,
                    one.Proposal.Thread.Notified.Sender,
                    ProposedTerms.Describe(one.Proposal.Fields),
                    one.Standing.Next,
                ],
            title
        );

    /// <summary>A row for each term, and a column for each sender and for each recorded action that may be the same event.</summary>
    public static Table SideBySide(ProposalBook book, Proposal proposal)
    {
        var actions = book.Alike(proposal.Instrument, proposal.Terms.Types, proposal.Terms.ExDate)
            .Append(proposal.Action)
            .OfType<CorporateAction>()
            .Distinct();
        List<(string Heading, string Status, IReadOnlyDictionary<string, string> Fields)> sides =
        [
            .. book.Others(proposal)
                .Prepend(proposal)
                .Select(one => ($"{one.Id} {one.Thread.Notified.Sender}", book.StandingOf(one).Status.Word(), one.Fields)),
            .. actions.Select(action => ($"action {action.Id}", "recorded", FactEntry.Fields(action))),
        ];
        var differing = sides.SelectMany(a => sides.SelectMany(b => ProposedTerms.Conflicts(a.Fields, b.Fields))).ToHashSet();
        var terms = ProposedTerms.Names.Where(name =>
            name is "type" or "ex_date" || sides.Exists(side => side.Fields.ContainsKey(name))
        );
        return new(
            "terms",
            ["term", .. sides.Select(side => new Column(side.Heading)), "differs"],
            [
                .. terms.Select(name =>
                    (object?[])
                        [
                            name,
                            .. sides.Select(side => side.Fields.GetValueOrDefault(name)),
                            differing.Contains(name) ? true : null,
                        ]
                ),
                ["status", .. sides.Select(side => side.Status), null],
            ],
            sides.Count > 1 ? "Side by side" : "Terms"
        );
    }

    public static Table History(ProposalBook book, Proposal proposal, EventLog log)
    {
        var messages = book.ThreadsOf(proposal)
            .SelectMany(thread => thread.Messages)
            .Select(one =>
                (
                    one.Position,
                    What: $"{one.Fact.Format} {one.Fact.Code} {one.Fact.Function.Word()}",
                    one.Fact.Reference,
                    one.Fact.Prepared
                )
            );
        var decisions = proposal.Thread.Decisions.Select(one =>
            (
                one.Position,
                What: one.Fact.Action is null ? "rejected" : "confirmed",
                Reference: one.Fact.Action,
                Prepared: (Instant?)null
            )
        );
        return Rows(
            "history",
            ["event", "what", "reference", "prepared", "actor", "source", "reason"],
            messages
                .Concat(decisions)
                .OrderBy(one => one.Position)
                .Select(one => (Entry: one, Envelope: log.Envelope(one.Position))),
            one =>
                [
                    one.Entry.Position,
                    one.Entry.What,
                    one.Entry.Reference,
                    one.Entry.Prepared,
                    one.Envelope.Actor,
                    one.Envelope.Source,
                    one.Envelope.Reason,
                ],
            "History"
        );
    }

    public static Table Originals(ProposalBook book, Proposal proposal) =>
        Rows(
            "originals",
            ["event", "line", "text"],
            book.ThreadsOf(proposal)
                .SelectMany(thread => thread.Messages)
                .SelectMany(one =>
                    one.Fact.Original.ReplaceLineEndings("\n")
                        .Split('\n')
                        .Select((text, at) => (one.Position, Line: at + 1, Text: text))
                ),
            one => [one.Position, one.Line, one.Text],
            "The messages as they arrived"
        );
}
