namespace EventLedger.Application;

/// <summary>What the ledger asks of a corporate action, beyond its own terms.</summary>
internal sealed class ActionRules(Intake intake)
{
    private const int DaysBackForPrice = 45;

    private Facts Facts => intake.Facts;

    /// <summary>Two sources give one notice two ids. A repeated split is plainly that; two equal dividends may be real.</summary>
    public List<Statement> WithoutRepeats(IEnumerable<Statement> statements)
    {
        var arriving = statements.ToList();
        var replaced = arriving.Select(one => one.Fact.Key().Subject).ToHashSet();
        var (kept, taken) = (new List<Statement>(), new Dictionary<(string, LocalDate), List<CorporateAction>>());
        // Those already recorded go first, so that it is always the newcomer that is called a repeat.
        foreach (var statement in arriving.OrderBy(one => !one.Fact.Equals(Facts.Actions.Find(one.Fact.Key().Subject)?.Fact)))
        {
            var action = (CorporateAction)statement.Fact;
            if (!taken.TryGetValue((action.Instrument, action.ExDate), out var sameDay))
                taken[(action.Instrument, action.ExDate)] = sameDay = [
                    .. Facts
                        .Listings[action.Instrument]
                        .Actions.Where(other => other.ExDate == action.ExDate && !replaced.Contains(other.Id)),
                ];
            var twin =
                action == Facts.Actions.Find(action.Id)?.Fact
                    ? null
                    : sameDay.Find(other => other.Id != action.Id && Resembles(action, other));
            if (twin is null || intake.Command.ConfirmDuplicates)
            {
                kept.Add(statement);
                sameDay.Add(action);
            }
            else if (IsCash(action) || !HasSameTerms(action, twin))
                intake.Refuse(
                    new(
                        $"It is likely a duplicate of the {FactText.Of(twin)}",
                        "Remove it; or if both are real, add --confirm-duplicates and a --reason",
                        "id",
                        action.Id
                    ),
                    statement.Origin
                );
            else
                intake.Warnings.Add(
                    $"{(statement.Origin is { } origin ? $"{origin}: " : "")}{action.Id} repeats the {FactText.Of(twin)}. It counts once, as {twin.Id}."
                );
        }
        return kept;
    }

    /// <summary>Once the delivery's closes and other actions are staged.</summary>
    public void Check()
    {
        foreach (var statement in intake.Staged.Where(one => one.Fact is CorporateAction).OrderBy(one => one.Fact.FirstDay()))
        {
            var action = (CorporateAction)statement.Fact;
            var itself = Checks.That(
                action.Other != action.Instrument,
                "other",
                action.Other,
                "It is the instrument itself",
                "Name the other company"
            );
            if ((itself ?? (action.Corrects is null ? AbovePrice(action) : Corrected(action))) is { } problem)
                intake.Refuse(problem, statement.Origin);
        }
    }

    private static bool IsCash(CorporateAction action) =>
        action.Type is ActionType.Dividend or ActionType.ScripDividend or ActionType.SpecialDividend or ActionType.OtherRights;

    private bool Resembles(CorporateAction a, CorporateAction b) =>
        IsCash(a) && a.Amount is not null
            ? (a.Type == b.Type || (a.IsOrdinaryDividend() && b.IsOrdinaryDividend()))
                && a.Amount == b.Amount
                && CurrencyOf(a) == CurrencyOf(b)
        : a.IsExit() ? b.IsExit()
        // One vendor's 2 for 1 split is another's 1 for 1 bonus, but both on one day also happens, so each is compared with its own type.
        : a.Type == b.Type && a.Other == b.Other && a.Corrects == b.Corrects;

    private bool HasSameTerms(CorporateAction a, CorporateAction b) =>
        a.Ratio() == b.Ratio()
        && CurrencyOf(a) == CurrencyOf(b)
        && a with { Id = b.Id, New = b.New, Held = b.Held, Currency = b.Currency, Announced = b.Announced } == b;

    private Currency CurrencyOf(CorporateAction action) =>
        action.Currency ?? Facts.Listings[action.Instrument].On(action.ExDate.PlusDays(-1)).Currency;

    private Problem? AbovePrice(CorporateAction action)
    {
        var listing = Facts.Listings[action.Instrument];
        if (
            !IsCash(action)
            || action.Amount is not { } amount
            || Facts.Closes.Recent(listing, action.ExDate, DaysBackForPrice) is not { } close
        )
            return null;
        var (paid, quoted) = (CurrencyOf(action), listing.On(close.Date).Currency);
        // Another currency or a consolidation in between is left to the close, which has the rates and the adjusted price.
        return
            paid.Major == quoted.Major
            && amount * quoted.UnitsPerMajor >= close.Close * paid.UnitsPerMajor
            && !listing.ActionsIn(close.Date, action.ExDate).Any(other => other.Type == ActionType.Split)
            ? new(
                $"It is at or above {listing.Id}'s close of {close.Date.Iso()}, {close.Close.Plain()} {quoted}",
                "Check the amount and its currency; it is per share",
                "amount",
                amount.Plain()
            )
            : null;
    }

    private Problem? Corrected(CorporateAction correction)
    {
        if (
            Facts.Actions.Find(correction.Corrects!)?.Fact is not { } dividend
            || !dividend.IsOrdinaryDividend()
            || dividend.Instrument != correction.Instrument
        )
            return new(
                $"It is not an ordinary dividend of {correction.Instrument}",
                $"'action list --instrument {correction.Instrument}' shows the ids",
                "corrects",
                correction.Corrects
            );
        return Checks.That(
            correction.ExDate > dividend.ExDate,
            "ex_date",
            correction.ExDate.Iso(),
            "It is not after the dividend's ex-date",
            $"Until that day is closed, use 'action amend {dividend.Id}'"
        )
            ?? Checks.That(
                correction.Currency is null || correction.Currency == CurrencyOf(dividend),
                "currency",
                correction.Currency?.ToString(),
                $"The dividend is in {CurrencyOf(dividend)}",
                "Give the new amount in that currency"
            );
    }
}
