namespace EventLedger.Projections;

/// <summary>Closes that look wrong beside the one before. They are doubts, not refusals: shares do halve in a day.</summary>
public static class PriceChecks
{
    private const int DaysBack = 45;
    private const int DaysAround = 7;

    /// <summary>A smaller adjustment is lost in a day's ordinary move.</summary>
    private const decimal Visible = 1.08m;

    /// <summary>How near a price must come to a guess for the guess to be offered.</summary>
    private const decimal Near = 1.06m;
    private const decimal NearHundredfold = 1.4m;

    private static readonly ShareRatio[] UsualSplits =
    [
        new(3, 2),
        new(5, 2),
        .. new decimal[] { 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 200, 500, 1000 }.Select(
            shares => new ShareRatio(shares, 1)
        ),
    ];

    /// <param name="lastClosed">Closes between this day and <paramref name="day"/> are passed over, as the index never used them.</param>
    public static List<Doubt> On(Facts facts, LocalDate day, CheckPolicy policy, LocalDate? lastClosed = null)
    {
        var (doubts, large, until) = (new List<Doubt>(), 1 + policy.LargeMove, lastClosed?.PlusDays(1) ?? day);
        if (facts.Closes.On(day) is not { } closes || facts.Closes.DayBefore(until) is not { } before)
            return doubts;
        var (acting, perMille) = (new bool[facts.Listings.All.Count], (ulong)(Math.Min(policy.LargeMove, 1) * 1000));
        foreach (var action in facts.Actions.Between(before.Date, day))
            acting[facts.Listings[action.Fact.Instrument].Ordinal] = true;
        for (var ordinal = 0; ordinal < acting.Length; ordinal++)
        {
            if (
                !closes.TryClose(ordinal, out var close)
                || (
                    !acting[ordinal]
                    && before.TryClose(ordinal, out var last)
                    && (AreSurelyNear(last, close, perMille) || !AreApart(last, close, large))
                )
            )
                continue;
            var listing = facts.Listings[ordinal];
            if (
                facts.Closes.Recent(listing, until, DaysBack) is { } previous
                && Judge(facts, listing, previous, new(day, listing.Id, close), large) is { } doubt
            )
                doubts.Add(doubt);
        }
        return doubts;
    }

    internal static bool AreApart(decimal a, decimal b, decimal factor) => a > b ? a > b * factor : b > a * factor;

    /// <summary>Settles nearly every close in whole numbers.</summary>
    private static bool AreSurelyNear(decimal a, decimal b, ulong perMille)
    {
        var (low, high) = (Math.Min(a.FewDigits(), b.FewDigits()), Math.Max(a.FewDigits(), b.FewDigits()));
        return a.Scale == b.Scale && high < 1UL << 50 && (high - low) * 1000 <= low * perMille;
    }

    private static string Named(Listing listing, LocalDate day) =>
        Isin.IsValid(listing.Id) ? $"{listing.Id} ({listing.On(day).Name})" : listing.Id;

    private static string Shown(Rational value, int places) =>
        (value > Checks.LargestCount ? Checks.LargestCount : value.Round(places)).Plain();

    private static Rational Gap(Rational a, Rational b) => a > b ? a / b : b / a;

    private static Doubt? Judge(Facts facts, Listing listing, ClosingPrice previous, ClosingPrice now, decimal large)
    {
        var (close, currency) = (now.Close, listing.On(now.Date).Currency);
        var actions = listing.ActionsIn(previous.Date, now.Date).ToList();
        if (
            currency != listing.On(previous.Date).Currency
            || ExpectedPrice.After(facts, actions, previous.Close, currency) is not { Sign: > 0 } expected
        )
            return null;

        // It has stayed where it was: it has gone less than a third of the way, and not far the other way either.
        var step = Gap(previous.Close, expected);
        var stayed =
            step >= Visible
            && (Gap(close, expected) - 1) * 3 > (step - 1) * 2
            && Gap(close, previous.Close) <= large
            && Gap(close, previous.Close) < Gap(close, expected);
        if (!stayed && Gap(close, expected) <= large)
            return null;
        Doubt Raise(InputCheck check, string why) =>
            new(
                check.Word(),
                listing.Id,
                $"{Named(listing, now.Date)} closes at {close.Plain()} {currency} on {now.Date.Iso()}, after {previous.Close.Plain()} on {previous.Date.Iso()}{why}"
            );

        if (currency.Major == Currency.Pound && Gap(Gap(close, expected), 100) <= NearHundredfold && !stayed)
            return Raise(InputCheck.Pence, ": about a factor of 100, so one of the two may be in pence and the other in pounds");
        if (step < Visible)
            return Raise(
                InputCheck.LargeMove,
                $": a move of {Shown((close / expected - 1) * 100, 1)}% that no action explains{Hint(listing, now.Date, expected / close)}"
            );
        var although =
            $", although {string.Join(" and ", actions.Select(action => $"the {action.Type.Word()} {action.Id}"))} should take it to about {Shown(expected, 4)}";
        return stayed && actions.Exists(action => action.ListedShareFactor() != 1)
            ? Raise(InputCheck.AdjustedSeries, $"{although}: the series looks adjusted already, or the ex-date is wrong")
            : Raise(
                InputCheck.ActionNotFollowed,
                although
                    + (
                        Gap(close * expected, (Rational)previous.Close * previous.Close) <= Near
                            ? ": new and held may be the wrong way round"
                            : ": check the terms and the ex-date"
                    )
            );
    }

    /// <param name="shares">What one share would have to become for the price to be right.</param>
    private static string Hint(Listing listing, LocalDate day, Rational shares)
    {
        var nearby = listing.Actions.FirstOrDefault(action =>
            action.ListedShareFactor() != 1
            && Math.Abs(Period.DaysBetween(action.ExDate, day)) <= DaysAround
            && Gap(action.ListedShareFactor(), shares) <= Near
        );
        if (nearby is not null)
            return $". The {nearby.Type.Word()} {nearby.Id} would, but its ex-date is {nearby.ExDate.Iso()}";
        var best = UsualSplits
            .Concat(UsualSplits.Where(split => split.Held == 1).Select(split => new ShareRatio(1, split.New)))
            .MinBy(split => Gap((Rational)split.New / split.Held, shares))!;
        return Gap((Rational)best.New / best.Held, shares) <= Near ? $". A split of {best} would" : "";
    }
}
