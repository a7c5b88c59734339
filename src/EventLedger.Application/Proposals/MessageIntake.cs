namespace EventLedger.Application;

/// <summary>Records the messages of a delivery, each under the proposal that it opens or continues.</summary>
internal static class MessageIntake
{
    private const string Repeat = "a repeat, which adds nothing";

    public static Report Record(Intake intake, Delivery delivery)
    {
        // Files are named anyhow, so a first notice goes before the messages that follow it up.
        var arriving = delivery
            .Files.SelectMany(file => file.Messages.Select(read => (File: file, Read: read)))
            .OrderBy(one => one.Read.Message.Function)
            .ToList();
        if (arriving.Count == 0)
            return new();

        var inbox = new Inbox(intake.Ledger.Log);
        var taken = arriving.ConvertAll(one =>
            (
                Origin: new Origin(one.File.Path, one.Read.Line),
                one.Read.Message,
                Result: Take(intake, inbox, one.File, one.Read.Message)
            )
        );
        var book = new ProposalBook(intake.Ledger, inbox);
        var touched = taken.Where(one => one.Result.Effect != Repeat).Select(one => one.Result.Proposal).ToHashSet();
        var repeats = taken.Count(one => one.Result.Effect == Repeat);
        var proposals = book.All.Where(proposal => touched.Contains(proposal.Id)).ToList();
        return new()
        {
            Summary =
            [
                $"{Words.Counted(taken.Count - repeats, "new message")}{(repeats > 0 ? $" and {Words.Counted(repeats, "repeat")}" : "")}. A message changes no figure until its proposal is confirmed.",
            ],
            Tables =
            [
                Rows(
                    "messages",
                    ["message", "sender", "event_id", "function", "code", "proposal", "effect"],
                    taken,
                    one =>
                        [
                            one.Origin.ToString(),
                            one.Message.Sender,
                            one.Message.EventId,
                            one.Message.Function.Word(),
                            one.Message.Code,
                            one.Result.Proposal,
                            one.Result.Effect,
                        ],
                    "Messages"
                ),
                ProposalTables.List(book, proposals, "Proposals"),
            ],
            Warnings =
            [
                .. proposals
                    .Select(proposal => (proposal.Id, Standing: book.StandingOf(proposal)))
                    .Where(one =>
                        one.Standing.Status is ProposalStatus.Disputed or ProposalStatus.Changed or ProposalStatus.Cancelled
                    )
                    .Select(one => $"{one.Id}: {one.Standing.Next}.")
                    .ToList()
                    .Few("'proposal list' has them all"),
            ],
        };
    }

    private static (string Proposal, string Effect) Take(Intake intake, Inbox inbox, ReadFile file, ActionMessage message)
    {
        var thread = inbox.ThreadOf(message);
        if (thread is not null && thread.Messages.Exists(earlier => Repeats(message, earlier.Fact)))
            return (thread.Id, Repeat);
        var (received, before) = (new MessageReceived(thread?.Id ?? inbox.NextId, message), thread?.Current);
        intake.Stage(received, [file]);
        inbox.Add(received, intake.Ledger.Log.Position);
        return (
            received.Proposal,
            thread is not null && thread.Current != message ? "kept as evidence; another message prevails"
            : message.Function == MessageFunction.Cancellation ? "withdraws it"
            : before is null ? "opens it"
            : before.Terms == message.Terms && before.Security == message.Security ? "leaves its terms as they are"
            : "updates it"
        );
    }

    /// <summary>A reminder has a reference of its own, so it is known by its terms.</summary>
    private static bool Repeats(ActionMessage message, ActionMessage earlier) =>
        message.Digest == earlier.Digest
        || (
            message.Function == MessageFunction.Reminder
            && (message.Security, message.Terms, message.Notes).Equals((earlier.Security, earlier.Terms, earlier.Notes))
        );
}
