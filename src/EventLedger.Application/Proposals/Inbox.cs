namespace EventLedger.Application;

/// <summary>The fold of the messages and the decisions on them. No figure depends on it.</summary>
internal sealed class Inbox
{
    /// <summary>What a sender writes when it has no id for the event.</summary>
    private const string NoEventId = "NONREF";

    private readonly Dictionary<string, MessageThread> byId = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Sender, string EventId), List<MessageThread>> byEvent = [];
    private readonly List<MessageThread> threads = [];

    public Inbox(EventLog log)
    {
        for (var position = 1L; position <= log.Position; position++)
        {
            var type = log.Heading(position).Type;
            if (type == typeof(MessageReceived))
                Add((MessageReceived)log.Read(position), position);
            else if (type == typeof(ProposalDecided) && log.Read(position) is ProposalDecided decision)
                Find(decision.Proposal)?.Decisions.Add(new(decision, position));
        }
    }

    /// <summary>In the order in which they were opened.</summary>
    public IReadOnlyList<MessageThread> Threads => threads;

    public string NextId => $"P{(threads.Count + 1).Plain()}";

    public MessageThread? Find(string id) => byId.GetValueOrDefault(id);

    /// <summary>By sender and event id. A first notice of another security or type under a used id is another event.</summary>
    public MessageThread? ThreadOf(ActionMessage message)
    {
        var same = byEvent.GetValueOrDefault((message.Sender, message.EventId)) ?? [];
        bool HasSecurity(MessageThread thread) => thread.Messages.Exists(one => one.Fact.Security == message.Security);
        return same.FindLast(thread => HasSecurity(thread) && thread.Messages.Exists(one => one.Fact.Code == message.Code))
            ?? (
                message.Function == MessageFunction.New || message.EventId == NoEventId
                    ? null
                    : same.FindLast(HasSecurity) ?? same.LastOrDefault()
            );
    }

    public void Add(MessageReceived received, long position)
    {
        if (Find(received.Proposal) is not { } thread)
        {
            threads.Add(byId[received.Proposal] = thread = new(received.Proposal));
            var key = (received.Message.Sender, received.Message.EventId);
            byEvent[key] = [.. byEvent.GetValueOrDefault(key) ?? [], thread];
        }
        thread.Messages.Add(new(received.Message, position));
    }
}
