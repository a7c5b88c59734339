namespace EventLedger.Domain;

public enum HolderKind
{
    /// <summary>Any holder not named below: a family, a state, another company.</summary>
    Investor,

    /// <summary>Open to investors, diversified and open-ended.</summary>
    Fund,
    PensionFund,

    /// <summary>Employees, and their share and pension plans.</summary>
    Employees,

    /// <summary>Managers and directors.</summary>
    Management,
    Treasury,
}

/// <param name="Stake">A fraction of the listed shares.</param>
/// <param name="BoardSeat">The holder is represented in a governing body.</param>
/// <param name="Concert">A name shared by parties that act in concert.</param>
public sealed record Shareholding(
    string Holder,
    decimal Stake,
    HolderKind Kind = HolderKind.Investor,
    bool BoardSeat = false,
    string? Concert = null
)
{
    public IEnumerable<Problem> Problems() =>
        Checks.All(Checks.Text("holder", Holder), Checks.Fraction("stake", Stake), Checks.Text("concert", Concert));
}

/// <summary>All the known holders of an instrument on a day, in order of name. It replaces any earlier list.</summary>
public sealed record Shareholdings(LocalDate Date, string Instrument, ValueList<Shareholding> Holdings) : IFact
{
    public FactKey Key() => new(FactKind.Shareholdings, Instrument, Date);

    public IFact WithInstruments(Func<string, string> rename) => this with { Instrument = rename(Instrument) };

    public IEnumerable<Problem> Problems()
    {
        var total = Holdings.Sum(holding => Math.Clamp(holding.Stake, 0, 1));
        return Checks.All([
            Checks.Date("date", Date),
            Checks.Id("instrument", Instrument),
            .. Holdings.SelectMany(holding => holding.Problems()),
            Checks.That(
                total <= 1,
                "stake",
                total.Percent(),
                "The stakes add up to more than 100%",
                "Look for a holder who is counted twice"
            ),
        ]);
    }
}
