namespace EventLedger.Application;

/// <summary>A selection's lines beside the present ones, both at the latest close up to the effective date.</summary>
/// <param name="Provisional">The weighting date is not closed, so the capping factors may still change.</param>
internal sealed record ReviewOutcome(Facts Facts, LocalDate Day, IReadOnlyList<ComingIndex> Indices, bool Provisional)
{
    public static Outcome<ReviewOutcome> Of(Ledger ledger, Review review, ReviewSelected selection, ReviewWeighted? recorded)
    {
        var (facts, day) = (ledger.Facts, LocalDate.Min(review.LastClosed, review.Dates.Effective));
        var weighed = recorded ?? ComingComposition.Weigh(facts, selection, LocalDate.Min(day, selection.Dates.Weighting));
        if (
            weighed.Refused(out var refusal, out var weights)
            || ComingComposition.At(facts, selection, weights, day).Refused(out refusal, out var coming)
        )
            return refusal;
        if (
            ledger
                .History.Days(review.Family, View.Official, day, day, new(Lines: true))
                .All()
                .Refused(out refusal, out var closes)
        )
            return refusal;
        var present = closes
            .SelectMany(close => close.PublishedTraces)
            .ToDictionary(
                trace => trace.Index,
                trace => trace.Lines.ToDictionary(line => line.Figures.Instrument, line => line.Weight)
            );
        var indices = selection.Indices.Select(index => new ComingIndex(
            index.Index,
            coming[index.Index],
            present.GetValueOrDefault(index.Index) ?? [],
            weights.Indices.Any(one => one.Index == index.Index && one.EqualWeights)
        ));
        return new ReviewOutcome(
            facts,
            day,
            [.. indices],
            recorded is null && day < review.Dates.Weighting && ComingComposition.IsCapped(facts, selection)
        );
    }

    public Report Report(bool withLines = true) =>
        new()
        {
            Summary =
            [
                $"Weights are at the close of {Day.Iso()}.{(Provisional ? " The capping factors are provisional until the weighting date is closed." : "")}",
            ],
            Tables =
            [
                Rows(
                    "changes",
                    ["index", "change", "instrument", "name", Percent("weight")],
                    Indices.SelectMany(index => index.Changes.Select(change => (index.Index, change))),
                    one =>
                        [
                            one.Index,
                            one.change.Enters ? "enters" : "leaves",
                            one.change.Instrument,
                            Name(one.change.Instrument),
                            one.change.Weight,
                        ],
                    "Entries and exits"
                ),
                .. withLines ? [Lines() with { Title = "The coming lines" }] : Array.Empty<Table>(),
                Rows(
                    "turnover",
                    ["index", "lines", "entries", "exits", "capped", Percent("turnover")],
                    Indices,
                    index =>
                        [
                            index.Index,
                            index.Lines.Count,
                            index.Changes.Count(change => change.Enters),
                            index.Changes.Count(change => !change.Enters),
                            index.Lines.Count(line => line.Figures.Capping < 1),
                            Turnover.Between(index.Present, index.Weights),
                        ],
                    "One-way turnover"
                ),
            ],
            Warnings =
            [
                .. Indices
                    .Where(index => index.EqualWeights)
                    .Select(index => $"{index.Index} has too few lines to meet its cap, so it gets equal weights."),
            ],
        };

    public Table Lines() =>
        Rows(
            "lines",
            [
                "index",
                "instrument",
                "name",
                Places("shares", 0),
                Places("free_float", 2),
                Places("capping", 6),
                Places("price", 4),
                "currency",
                Percent("weight_now"),
                Percent("uncapped"),
                Percent("weight"),
            ],
            Indices.SelectMany(index => index.Lines.OrderByDescending(line => line.UncappedWeight).Select(line => (index, line))),
            one =>
            {
                var (instrument, shares, freeFloat, capping, price, currency) = one.line.Figures;
                var now = one.index.Present.TryGetValue(instrument, out var weight) ? weight : (decimal?)null;
                return
                [
                    one.index.Index,
                    instrument,
                    Name(instrument),
                    shares,
                    freeFloat,
                    capping,
                    price,
                    currency.ToString(),
                    now,
                    one.line.UncappedWeight,
                    one.line.Weight,
                ];
            }
        );

    private string Name(string instrument) => Facts.Listings[instrument].On(Day).Name;
}

/// <param name="Present">The weights of the lines that it holds now.</param>
internal sealed record ComingIndex(
    string Index,
    IReadOnlyList<WeightedLine> Lines,
    Dictionary<string, decimal> Present,
    bool EqualWeights
)
{
    public Dictionary<string, decimal> Weights { get; } =
        Lines.ToDictionary(line => line.Figures.Instrument, line => line.Weight);

    public IEnumerable<(bool Enters, string Instrument, decimal Weight)> Changes =>
        Weights
            .Where(line => !Present.ContainsKey(line.Key))
            .Select(line => (true, line.Key, line.Value))
            .Concat(Present.Where(line => !Weights.ContainsKey(line.Key)).Select(line => (false, line.Key, line.Value)));
}
