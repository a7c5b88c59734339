namespace EventLedger.Simulation.Model;

/// <summary>A corporate action, in the words of actions.csv.</summary>
internal sealed record Notice(string Id, string Type, string Instrument, DateOnly ExDate)
{
    private static readonly string[] Order =
        "suspension resumption removal takeover dividend scrip-dividend special-dividend other-rights spin-off rights tender bonus split dividend-correction".Split(
            ' '
        );

    public decimal? Amount { get; init; }
    public string? Currency { get; init; }
    public decimal? EurAmount { get; init; }
    public bool PerShareAfter { get; init; }
    public decimal? New { get; init; }
    public decimal? Held { get; init; }
    public decimal? Price { get; init; }
    public string? Other { get; init; }
    public decimal? Part { get; init; }
    public bool NotFungible { get; init; }
    public DateOnly? Announced { get; init; }
    public string? Corrects { get; init; }

    public bool IsExit => Type is "removal" or "takeover";

    public bool IsDividend => Type is "dividend" or "scrip-dividend";

    public bool IsHalt => Type is "suspension" or "resumption";

    public bool Subdivides => Type is "split" or "bonus";

    public Fraction Ratio => (Fraction)New!.Value / Held!.Value;

    public Fraction ShareFactor =>
        Type switch
        {
            "split" => Ratio,
            "bonus" => Ratio + 1,
            _ => 1,
        };

    public static List<Notice> InOrder(IEnumerable<Notice> notices) =>
        [
            .. notices
                .OrderBy(notice => notice.ExDate)
                .ThenBy(notice => Array.IndexOf(Order, notice.Type))
                .ThenBy(notice => notice.Instrument, StringComparer.Ordinal)
                .ThenBy(notice => notice.Id, StringComparer.Ordinal),
        ];
}
