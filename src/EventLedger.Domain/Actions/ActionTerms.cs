namespace EventLedger.Domain;

/// <param name="Name">The column of <c>actions.csv</c>.</param>
public sealed record Term(string Name, bool Required, string Meaning);

/// <summary>The terms that each type of action takes. Files, options and forms all follow this one table.</summary>
public static class ActionTerms
{
    private static readonly Term CashCurrency = new("currency", false, "Currency of the cash terms; the share's by default");
    private static readonly Term InEuro = new("eur_amount", false, "The amount for holders who opt to be paid in euro");
    private static readonly Term CashBasis = new(
        "basis",
        false,
        "'after' if the amount is per share after that day's split or bonus"
    );
    private static readonly Term Announced = new("announced", false, "The day on which the terms were published");
    private static readonly Term ExitPrice = new("price", false, "The price at which it leaves; its last price by default");
    private static readonly Term Held = new("held", true, "For this many shares held");

    /// <summary>Every type takes it, beside its own terms.</summary>
    public static Term Pending { get; } =
        new("pending", false, "The terms are missing or not final; the close of the ex-date waits for them");

    public static IReadOnlyList<Term> Of(ActionType type) =>
        type switch
        {
            ActionType.Dividend or ActionType.SpecialDividend =>
            [
                new("amount", true, "Gross cash per share"),
                CashCurrency,
                InEuro,
                CashBasis,
                Announced,
            ],
            ActionType.ScripDividend =>
            [
                new("new", false, "New shares given"),
                Held with
                {
                    Required = false,
                },
                new("amount", false, "The cash equivalent per share, if the notice gives one"),
                CashCurrency,
                InEuro,
                CashBasis,
                Announced,
            ],
            ActionType.Split => [new("new", true, "Shares that replace the old ones"), Held, Announced],
            ActionType.Bonus => [new("new", true, "Shares added"), Held, Announced],
            ActionType.Rights =>
            [
                new("new", true, "New shares offered"),
                Held,
                new("price", true, "Subscription price of a new share"),
                new("amount", false, "A dividend that the new shares miss"),
                new("fungible", false, "'no' if the new shares differ from the old"),
                CashCurrency,
                Announced,
            ],
            ActionType.OtherRights =>
            [
                new("amount", true, "Value of the right, per share"),
                CashCurrency,
                InEuro,
                CashBasis,
                Announced,
            ],
            ActionType.Tender =>
            [
                new("price", true, "Price offered per share"),
                new("fraction", true, "Part of the shares bought back"),
                CashCurrency,
                Announced,
            ],
            ActionType.SpinOff =>
            [
                new("other", true, "The company that is spun off"),
                new("new", true, "Its shares given"),
                Held,
                new("price", false, "Its estimated price, in its own currency; 0 by default"),
                Announced,
            ],
            ActionType.Takeover =>
            [
                new("amount", false, "Cash offered per share"),
                new("other", false, "The bidder"),
                new("new", false, "Bidder's shares offered"),
                Held with
                {
                    Required = false,
                },
                Announced,
                ExitPrice,
                CashCurrency,
                InEuro,
            ],
            ActionType.Removal =>
            [
                ExitPrice with
                {
                    Meaning = "The price at which it leaves; by default its last price, or 0 if suspended",
                },
                CashCurrency,
                Announced,
            ],
            ActionType.DividendCorrection =>
            [
                new("corrects", true, "The id of the dividend"),
                new("amount", true, "The new amount per share; 0 if cancelled"),
                CashCurrency with
                {
                    Meaning = "The dividend's currency, which cannot change",
                },
                Announced,
            ],
            _ => [Announced],
        };

    /// <summary>The terms that are given, as the files spell them.</summary>
    public static IEnumerable<(string Name, string Value)> Given(CorporateAction action)
    {
        (string Name, string? Value)[] terms =
        [
            ("amount", action.Amount?.Plain()),
            ("currency", action.Currency?.ToString()),
            ("eur_amount", action.EurAmount?.Plain()),
            ("basis", action.Basis?.Word()),
            ("new", action.New?.Plain()),
            ("held", action.Held?.Plain()),
            ("price", action.Price?.Plain()),
            ("other", action.Other),
            ("fraction", action.Fraction?.Plain()),
            ("fungible", action.Fungible is { } fungible ? (fungible ? "yes" : "no") : null),
            ("announced", action.Announced?.Iso()),
            ("corrects", action.Corrects),
            ("pending", action.IsPending() ? "yes" : null),
        ];
        return terms.Where(term => term.Value is not null).Select(term => (term.Name, term.Value!));
    }

    public static string Describe(CorporateAction action) =>
        string.Join(", ", Given(action).Select(term => $"{term.Name} {term.Value}"));

    internal static IEnumerable<Problem> Check(CorporateAction action) =>
        Checks.All([.. Presence(action), .. Ranges(action), .. action.IsPending() ? [] : Agreement(action)]);

    private static IEnumerable<Problem?> Presence(CorporateAction action)
    {
        var (terms, given, type) = (Of(action.Type), Given(action with { Pending = null }).ToList(), action.Type.Word());
        foreach (var term in terms.Where(term => term.Required && !action.IsPending() && !given.Exists(g => g.Name == term.Name)))
            yield return new(
                $"It is missing, and type {type} needs it",
                $"Give it: {term.Meaning}. If it is not known yet, mark the action as pending",
                term.Name
            );

        // Files often fill the currency of every row. Without cash terms it can mislead only about a spin-off's estimate.
        var idle = action.Type == ActionType.SpinOff && action.Price is not null ? null : "currency";
        foreach (var (name, value) in given.Where(g => g.Name != idle && terms.All(term => term.Name != g.Name)))
            yield return new(
                $"Type {type} has no such term",
                $"Leave it blank; the terms are {string.Join(", ", terms.Select(t => t.Name))}",
                name,
                value
            );
    }

    private static Problem?[] Ranges(CorporateAction action) =>
        [
            Checks.Label("id", action.Id),
            Checks.Id("instrument", action.Instrument),
            Checks.Date("ex_date", action.ExDate),
            action.Type is ActionType.DividendCorrection or ActionType.Takeover or ActionType.Rights or ActionType.OtherRights
                ? Checks.NotNegative("amount", action.Amount)
                : Checks.Positive("amount", action.Amount),
            Checks.Positive("eur_amount", action.EurAmount),
            Checks.Positive("new", action.New, Checks.LargestCount),
            Checks.Positive("held", action.Held, Checks.LargestCount),
            Checks.NotNegative("price", action.Price),
            Checks.Id("other", action.Other),
            Checks.That(
                action.Fraction is null or (> 0 and < 1),
                "fraction",
                action.Fraction?.Plain(),
                "It is not between 0 and 1",
                "Write it as 0.1 or 10%; an offer for all shares is a takeover"
            ),
            Checks.Date("announced", action.Announced),
        ];

    private static Problem?[] Agreement(CorporateAction action)
    {
        var offersShares = action.Type == ActionType.Takeover && action.New is not null;
        var ratioIsOptional = action.Type is ActionType.Takeover or ActionType.ScripDividend;
        return
        [
            Checks.That(
                !ratioIsOptional || action.New is null == action.Held is null,
                "held",
                null,
                "Only half of the ratio is given",
                "Give both new and held"
            ),
            Checks.That(
                action.Type != ActionType.ScripDividend || (action.New ?? action.Amount) is not null,
                "new",
                null,
                "The dividend has no terms",
                "Give new and held, or the amount"
            ),
            Checks.That(
                action.EurAmount is null || action.Amount > 0,
                "amount",
                null,
                "There is a euro option but no amount",
                "Give the declared amount too"
            ),
            Checks.That(
                !offersShares || action.Other is not null,
                "other",
                null,
                "Shares are offered, but no bidder is named",
                "Give the bidder's instrument"
            ),
            Checks.That(
                !offersShares || action.Amount is null or 0 || action.Announced is not null,
                "announced",
                null,
                "A mixed offer is judged on the day it was announced",
                "Give that day"
            ),
            Checks.That(
                action.Other != action.Instrument,
                "other",
                action.Other,
                "It is the instrument itself",
                "Name the other company; new shares of the same class are a bonus"
            ),
            Checks.That(
                action.Type != ActionType.Takeover || !(action.Announced >= action.ExDate),
                "announced",
                action.Announced?.Iso(),
                "It is not before the ex-date",
                "Check both dates"
            ),
            Checks.That(
                action.Type != ActionType.Split || action.New is null || action.New != action.Held,
                "new",
                action.New?.Plain(),
                "A split of one for one changes nothing",
                "Give the shares after the split as new; one extra share per share is a bonus"
            ),
        ];
    }
}
