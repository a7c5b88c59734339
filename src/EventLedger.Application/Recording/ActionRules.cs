namespace EventLedger.Application;

/// <summary>What is asked of a corporate action as it arrives. <see cref="ActionInvariants"/> has what must hold for good.</summary>
internal sealed class ActionRules(Intake intake)
{
    private const int DaysBackForPrice = 45;

    private Facts Facts => intake.Facts;

    /// <summary>Two sources give one notice two ids. Only a new id can be passed over: a recorded one would keep its old terms.</summary>
    public List<Statement> WithoutRepeats(IEnumerable<Statement> statements)
    {
        var arriving = statements.ToList();
        var replaced = arriving.Select(one => one.Fact.Key().Subject).ToHashSet();
        var (kept, taken) = (new List<Statement>(), new Dictionary<(string, LocalDate), List<CorporateAction>>());

        // Those already recorded go first, so that it is always the newcomer that is called a repeat.
        bool IsNew(Statement statement) => Facts.Find(statement.Fact.Key()) is null;
        foreach (var statement in arriving.OrderBy(IsNew))
        {
            var action = (CorporateAction)statement.Fact;
            if (!taken.TryGetValue((action.Instrument, action.ExDate), out var sameDay))
                taken[(action.Instrument, action.ExDate)] = sameDay = [
                    .. Facts
                        .Listings[action.Instrument]
                        .ActionsIn(action.ExDate.PlusDays(-1), action.ExDate)
                        .Where(other => !replaced.Contains(other.Id)),
                ];
            if (
                IsNew(statement)
                && !intake.Command.ConfirmDuplicates
                && sameDay.Find(other => Facts.Repeats(action, other)) is { } twin
            )
            {
                intake.Warn(statement, $"{action.Id} repeats the {FactText.Of(twin)}. It counts once, as {twin.Id}");
                continue;
            }
            kept.Add(statement);
            sameDay.Add(action);
        }
        return kept;
    }

    /// <summary>Once the delivery's closes and other actions are staged.</summary>
    public void Check()
    {
        foreach (var statement in intake.Staged)
        {
            if (statement.Fact is CorporateAction action && (AbovePrice(action) ?? PendingAgain(action)) is { } problem)
                intake.Refuse(problem, statement.Origin);
        }
    }

    /// <summary>The corrected view would drop the action, and a restatement would publish its ex-date without it.</summary>
    private Problem? PendingAgain(CorporateAction action) =>
        Checks.That(
            !action.IsPending()
                || !(action.ExDate <= intake.LastClosed)
                || intake.Replaced(action) is not CorporateAction { Pending: not true },
            "pending",
            "yes",
            $"The ex-date of {action.Id} is closed, so it cannot wait for its terms again",
            "Amend the terms once they are known, move the ex-date to an open day, or withdraw the action"
        );

    private Problem? AbovePrice(CorporateAction action)
    {
        var listing = Facts.Listings[action.Instrument];
        if (
            !action.IsCash()
            || action.Amount is not { } amount
            || Facts.Closes.Recent(listing, action.ExDate, DaysBackForPrice) is not { } close
        )
            return null;
        var (paid, quoted) = (Facts.CurrencyOf(action), listing.On(close.Date).Currency);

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
}
