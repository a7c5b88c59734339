namespace EventLedger.Application;

/// <summary>Records a proposal as a corporate action, or amends the action after the sender has changed its terms.</summary>
/// <param name="Terms">
/// What the person adds or overrules, by the columns of actions.csv. An empty value removes a term. The id of a recorded action
/// amends that one.
/// </param>
public sealed record ConfirmProposal(string Id, IReadOnlyDictionary<string, string> Terms) : RecordingCommand("proposal confirm");

internal sealed class ConfirmProposalHandler(Connection connection) : CommandHandler<ConfirmProposal>(connection)
{
    protected override Outcome<Report> Decide(ConfirmProposal command, Ledger ledger)
    {
        var book = new ProposalBook(ledger);
        if (book.Find(command.Id).Refused(out var refusal, out var proposal))
            return refusal;
        if (WhyNot(command, book, proposal) is { } obstacle)
            return obstacle;
        var fields = Fields(command, book, proposal);
        if (FactEntry.Parse(FactKind.Action, fields).Refused(out refusal, out var parsed))
            return new Refusal([
                .. refusal.Problems.Select(problem =>
                    problem.Field is { } name && !fields.ContainsKey(name)
                        ? problem with
                        {
                            Remedy = $"Add {ProposedTerms.Option(name)}",
                        }
                        : problem
                ),
            ]);
        var entered = (CorporateAction)parsed.WithInstruments(name => book.Names.Resolve(name) ?? name);
        if (Identified(command, book, proposal, entered, ledger.Facts).Refused(out refusal, out var action))
            return refusal;
        if (command.Reason is null && WhyJudgement(book, proposal, action, ledger.Facts) is { } why)
            return new Problem(
                $"It is missing, and {why}",
                "Add --reason with a sentence that an auditor will understand",
                "reason"
            );

        if (book.StandingDecision(proposal)?.Action != action.Id)
            ledger.Stage(book.Decision(proposal, action.Id), "entered", command.Reason);
        var notes = book.ThreadsOf(proposal)
            .SelectMany(thread => thread.Notified.Notes)
            .Distinct()
            .Select(note => $"{proposal.Id}: {note}.");
        return Recorder
            .Record(ledger, command, action)
            .Then(intake => ActionEffects.Report(intake, action))
            .Then<Report>(effects => (Report.Saying($"Confirmed {proposal.Id}.") with { Warnings = [.. notes] }).And(effects));
    }

    private static Problem? WhyNot(ConfirmProposal command, ProposalBook book, Proposal proposal)
    {
        var standing = book.StandingOf(proposal);
        var remedy =
            proposal.Thread.IsCancelled ? "If it takes place all the same, enter it with 'action'"
            : standing.Status == ProposalStatus.Joined ? "Confirm that one"
            : proposal.Action is not null ? null
            : proposal.Terms.Types.Count == 0 && !command.Terms.ContainsKey("type") ? "If it does, give its --type and terms"
            : standing.Status == ProposalStatus.UnknownInstrument && !command.Terms.ContainsKey("instrument")
                ? "Describe the instrument with that ISIN, or give --instrument"
            : proposal.Terms.Types.Count > 1 && !command.Terms.ContainsKey("type") ? $"Add --type {proposal.TypeInWords}"
            : null;
        return remedy is null
            ? null
            : new(
                remedy.StartsWith("Add", StringComparison.Ordinal) ? "Its type is yours to decide" : standing.Next,
                remedy,
                "proposal",
                proposal.Id
            );
    }

    /// <summary>After a change by the sender, only the changed terms replace what the person confirmed.</summary>
    private static Dictionary<string, string> Fields(ConfirmProposal command, ProposalBook book, Proposal proposal)
    {
        var fields = new Dictionary<string, string>(proposal.Action is { } action ? FactEntry.Fields(action) : proposal.Fields);
        if (proposal.Action is not null)
        {
            var confirmed = book.At(
                proposal.Thread,
                proposal.Thread.Decisions.FindLast(decision => decision.Fact.Action is not null)!.Fact.Seen
            );
            var changes = ProposedTerms.Changes(confirmed.Fields, proposal.Fields);
            foreach (var name in changes.Exists(name => name is "new" or "held") ? changes.Union(["new", "held"]) : changes)
                fields[name] = proposal.Fields.GetValueOrDefault(name, "");
        }
        // The chosen type may not take all that the message gives: a bonus has no other company.
        if (Words.Parse<ActionType>(command.Terms.GetValueOrDefault("type") ?? fields.GetValueOrDefault("type", "")) is { } type)
        {
            foreach (
                var name in fields
                    .Keys.Except(["id", "type", "instrument", "ex_date", .. ActionTerms.Of(type).Select(term => term.Name)])
                    .ToList()
            )
                fields.Remove(name);
        }
        foreach (var (name, value) in command.Terms)
            fields[name] = value;
        fields.TryAdd("id", proposal.Id);
        return fields.Where(field => field.Value.Length > 0).ToDictionary();
    }

    /// <summary>One event must count once, however many senders tell of it and whoever entered it first.</summary>
    private static Outcome<CorporateAction> Identified(
        ConfirmProposal command,
        ProposalBook book,
        Proposal proposal,
        CorporateAction action,
        Facts facts
    )
    {
        if (facts.Actions.Find(action.Id)?.Fact is { } named && (command.Terms.ContainsKey("id") || proposal.Action is not null))
            return named.Instrument == action.Instrument || named == proposal.Action
                ? action
                : new Problem($"It is the {FactText.Of(named)}", "Check the id", "id", action.Id);
        if (proposal.Action is { } confirmed)
            return new Problem(
                $"{proposal.Id} is already the action {confirmed.Id}",
                "Leave the id out, or withdraw that action first",
                "id",
                action.Id
            );
        var alike = command.ConfirmDuplicates ? [] : book.Alike(action.Instrument, [action.Type], action.ExDate);
        if (alike.Find(recorded => book.Has(recorded, FactEntry.Fields(action))) is { } same)
            return same;
        if (alike is [var near, ..])
            return new Problem(
                $"It may be the same event as the {FactText.Of(near)}",
                $"To give that action these terms add --id {near.Id}; if both are real, add --confirm-duplicates. Either needs a --reason",
                "proposal",
                proposal.Id
            );
        return command.Terms.ContainsKey("id") ? action : EnterActionHandler.Named(action, facts, another: true);
    }

    private static string? WhyJudgement(ProposalBook book, Proposal proposal, CorporateAction action, Facts facts)
    {
        var recorded = facts.Actions.Find(action.Id)?.Fact;
        if (recorded == action && book.StandingDecision(proposal)?.Action == action.Id)
            return null;
        var fields = FactEntry.Fields(action);
        var overruled = ProposedTerms
            .Conflicts(proposal.Fields, fields)
            .Where(name => name != "instrument" || facts.Listings.Find(proposal.Instrument) is not null)
            .ToList();
        return overruled.Count > 0 ? $"you overrule the message's {string.Join(", ", overruled)}"
            : book.Rivals(proposal) is [var rival, ..]
                ? $"{rival.Thread.Notified.Sender} ({rival.Id}) differs on {string.Join(", ", ProposalBook.Disagreements(proposal, rival))}"
            : recorded is not null && recorded != action ? $"it amends {action.Id}: {FactText.Change(recorded, action)}"
            : book.StandingDecision(proposal) is { Action: null } ? "the proposal was rejected"
            : action.IsExit() && action.Price is not null ? "an exit price that is set by hand is a judgement"
            : null;
    }
}
