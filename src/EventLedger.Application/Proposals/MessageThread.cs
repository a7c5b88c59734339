namespace EventLedger.Application;

/// <summary>One sender's messages about one event, and the decisions on them.</summary>
internal sealed class MessageThread(string id)
{
    public string Id => id;

    public List<Stated<ActionMessage>> Messages { get; } = [];

    public List<Stated<ProposalDecided>> Decisions { get; } = [];

    /// <summary>The sender's last word, which need not be the last to arrive.</summary>
    public ActionMessage Current => Latest(long.MaxValue, withCancellations: true);

    /// <summary>The last message with terms. A cancellation has none.</summary>
    public ActionMessage Notified => Latest(long.MaxValue, withCancellations: false);

    public bool IsCancelled => Current.Function == MessageFunction.Cancellation;

    public ActionMessage Latest(long knownAt, bool withCancellations)
    {
        var known = Messages.Where(one => one.Position <= knownAt).Select(one => one.Fact).ToList();
        return known
            .Where(message => withCancellations || message.Function != MessageFunction.Cancellation)
            .DefaultIfEmpty(Messages[0].Fact)
            .Aggregate((standing, arriving) => Supersedes(arriving, standing) ? arriving : standing);
    }

    /// <summary>By the sender's times if they tell. If not, by arrival, except that nothing undoes a cancellation and a first notice undoes no later one.</summary>
    private static bool Supersedes(ActionMessage arriving, ActionMessage standing)
    {
        if (arriving.Function == MessageFunction.Supplement || standing.Function == MessageFunction.Supplement)
            return arriving.Function != MessageFunction.Supplement;
        if (arriving.Prepared is { } later && standing.Prepared is { } earlier && AreApart(later, earlier))
            return later > earlier;
        return standing.Function != MessageFunction.Cancellation
            && (arriving.Function != MessageFunction.New || standing.Function == MessageFunction.New);
    }

    /// <summary>Midnight stands for a day without a time.</summary>
    private static bool AreApart(Instant a, Instant b) =>
        a.InUtc().TimeOfDay == LocalTime.Midnight || b.InUtc().TimeOfDay == LocalTime.Midnight
            ? a.InUtc().Date != b.InUtc().Date
            : a != b;
}
