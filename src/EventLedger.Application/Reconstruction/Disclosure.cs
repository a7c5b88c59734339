namespace EventLedger.Application;

/// <summary>What a pack may show of the log, and the proof that what it does not show is other people's business.</summary>
internal sealed class Disclosure
{
    private readonly EventLog log;
    private readonly Topics topics;

    public Disclosure(Ledger ledger, PackScope scope)
    {
        var store = ledger.Connection.Store;
        (log, topics) = (ledger.Log, new(ledger.Log));
        var books = log.AllOf<Recorded<IndexDefinition>>()
            .SelectMany(recorded => recorded.Fact.Facts)
            .Where(index => index.Family == scope.Family)
            .SelectMany(index => index.Books());
        Own = new([Topics.Market, scope.Family, .. books], StringComparer.Ordinal);
        Registers =
        [
            .. new[] { log.Committed, scope.Kept ?? log.Committed }
                .Distinct()
                .Select(size => new TopicRegister(store, log, topics, size)),
        ];
        Checkpoint = Checkpoint.Of(store, log.Committed) with { Register = Registers[0].Hash };
    }

    /// <summary>The market, the family, and every rule book that an index of the family has had.</summary>
    public SortedSet<string> Own { get; }

    /// <summary>That of the pack's own checkpoint, and then that of the reader's.</summary>
    public IReadOnlyList<TopicRegister> Registers { get; }

    public Checkpoint Checkpoint { get; }

    public IEnumerable<string> Rows =>
        TopicRegister.Rows(log, topics, log.Committed).Where(one => Own.Contains(one.Topic)).Select(one => one.Row);

    public bool Allows(long position) =>
        topics[position].Any(topic => Own.Contains(topic) && !topics.IsWithheld(position, topic));

    public bool Withholds(long position) => topics[position].Any(Own.Contains) && !Allows(position);
}
