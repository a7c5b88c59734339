namespace EventLedger.Application;

/// <summary>What a pack is about.</summary>
/// <param name="Kept">The size of the reader's checkpoint.</param>
internal sealed record PackScope(IndexDefinition Index, LocalDate From, LocalDate To, long? Kept, bool Intraday)
{
    private const int MostLineRows = 1_000_000;

    public string Family => Index.Family;

    /// <summary>The index whose lines and divisor are behind the levels.</summary>
    public string Underlying => Index.Kind == IndexKind.Dividend ? Index.Parent! : Index.Code;

    public static Outcome<PackScope> Of(Ledger ledger, Reconstruct query)
    {
        if (ledger.Facts.Index(query.Index).Refused(out var refusal, out var index))
            return refusal;
        var record = ledger.Facts.Family(index.Family);
        var days = record
            .Versions(query.First, query.Last)
            .Where(version => version.Level.Index == index.Code)
            .Select(version => version.Publication.Day)
            .ToList();
        if (days.Count == 0)
            return new Problem(
                $"{index.Code} has no published level in that period",
                record.LastClosed is { } last
                    ? $"Its family is closed from {record.Publications.Min(p => p.Day).Iso()} through {last.Iso()}"
                    : "Run 'close' first"
            );
        var scope = new PackScope(
            index,
            query.From ?? days.Min(),
            LocalDate.Min(
                query.Last,
                LocalDate.Min(
                    record.EverPublished.Max(one => one.Day),
                    LocalDate.Max(days.Max(), ledger.Facts.Indices.EndOf(index.Code) ?? Dates.Latest)
                )
            ),
            Kept: null,
            query.Intraday
        );
        if (ledger.History.OfficialState(index.Family, scope.To).Refused(out refusal, out var state))
            return refusal;
        if ((long)days.Count * (state.Find(scope.Underlying)?.Portfolio.Lines.Count ?? 0) > MostLineRows)
            return TooLarge($"{MostLineRows.Plain()} rows of lines");
        if (query.Checkpoint is null)
            return scope;
        return KeptCheckpoint
            .Parse(query.Checkpoint)
            .Then<PackScope>(kept =>
                kept.Checkpoint.WhyNotExtendedBy(ledger.Connection.Store, ledger.Log.Committed) is { } why
                    ? new Problem(
                        why,
                        "Give a checkpoint of this ledger that is no later than --known-at, and run 'verify --checkpoint'",
                        "checkpoint"
                    )
                    : scope with
                    {
                        Kept = kept.Checkpoint.Size,
                    }
            );
    }

    public static Problem TooLarge(string limit) =>
        new($"The pack would hold more than {limit}", "Make several, for shorter periods");

    public bool Covers(string? index) => index == Index.Code || index == Underlying;

    public bool Includes(LocalDate? day) => day >= From && day <= To;
}
