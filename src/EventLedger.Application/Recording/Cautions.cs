namespace EventLedger.Application;

/// <summary>Warns of facts that are accepted, but are likely slips or do more than they seem to.</summary>
internal sealed class Cautions(Intake intake)
{
    private const int YearsAhead = 1;

    /// <summary>Exchanges publish their calendars some years ahead.</summary>
    private const int YearsAheadForHolidays = 5;

    private Facts Facts => intake.Facts;

    /// <summary>Once all the command's facts are staged.</summary>
    public void Give()
    {
        var today = intake.Ledger.Today;
        foreach (var statement in intake.Staged)
        {
            IEnumerable<string?> cautions = statement.Fact switch
            {
                InstrumentProfile row =>
                [
                    DroppedFields(row, isOfFile: statement.File is not null),
                    Undone(row),
                    OldIndustry(row),
                ],
                CorporateAction action => [WithoutEstimate(action), AtZero(statement, action), LapsedCatchUp(action)],
                Composition given => [MemberChecks.OverCap(Facts, given)?.Text, .. Departed(given)],
                Holiday holiday => [UnusedCalendar(holiday), statement.File is null ? HasCloses(holiday) : null],
                _ => [],
            };
            foreach (var caution in cautions.Append(FarAhead(statement.Fact, today)).OfType<string>())
                intake.Warn(statement, caution);
        }
        if (intake.Staged.Select(one => one.Fact).OfType<InstrumentProfile>().ToList() is [_, ..] rows)
            intake.Warnings.AddRange(Unqualified(rows).Distinct());
    }

    private static string? FarAhead(IFact fact, LocalDate today)
    {
        var years = fact is Holiday ? YearsAheadForHolidays : YearsAhead;
        var day = fact.Key().Date ?? (fact as Cessation)?.After ?? fact.FirstDay();
        return day > today.PlusYears(years)
            ? $"The {FactText.Of(fact)} is dated {day.Iso()}, more than {Words.Counted(years, "year")} ahead. Check the year"
            : null;
    }

    /// <summary>A row replaces the whole description from its date, so a blank in it erases what the row before had.</summary>
    private string? DroppedFields(InstrumentProfile row, bool isOfFile)
    {
        // In a file a blank is read as the default, so a field that is back at its default may have been dropped too.
        var defaults = FactEntry
            .Fields(new InstrumentProfile("", "", row.Currency, "", ""))
            .Where(field => isOfFile && field.Key != "currency");
        IEnumerable<KeyValuePair<string, string>> Stated(InstrumentProfile profile) =>
            FactEntry.Fields(profile).Where(field => field.Key != "date").Except(defaults);
        var rows = Facts.Listings[row.Instrument].Profiles;
        var at = rows.IndexAt(row.Date ?? Dates.Earliest);
        string? Between(InstrumentProfile? before, InstrumentProfile? after) =>
            before is not null
            && after is not null
            && Stated(before).ExceptBy(Stated(after).Select(field => field.Key), field => field.Key).ToList() is [_, ..] dropped
                ? $"From {after.Date?.Iso() ?? "the start"}, {row.Instrument} no longer has its {string.Join(", ", dropped.Select(field => $"{field.Key} {field.Value}"))}. A row replaces the whole description, so repeat what still holds"
                : null;

        var replaced = intake.Replaced(row) as InstrumentProfile;
        var next = rows.Values.ElementAtOrDefault(at + 1);
        return Between(replaced ?? (at > 0 ? rows.Values[at - 1] : null), row)
            ?? (next is not null && Facts.Find(next.Key())!.Position <= intake.Before ? Between(row, next) : null);
    }

    /// <summary>A later row that was recorded before this one still has the old values.</summary>
    private string? Undone(InstrumentProfile row)
    {
        var rows = Facts.Listings[row.Instrument].Profiles;
        var at = rows.IndexAt(row.Date ?? Dates.Earliest);
        if (
            (intake.Replaced(row) as InstrumentProfile ?? rows.Values.ElementAtOrDefault(at - 1)) is not { } before
            || rows.Values.ElementAtOrDefault(at + 1) is not { } next
            || Facts.Find(next.Key())!.Position > intake.Before
        )
            return null;
        var back = FactEntry.Fields(before).Intersect(FactEntry.Fields(next)).Except(FactEntry.Fields(row)).ToList();
        return back.Count == 0
            ? null
            : $"From {next.Date!.Value.Iso()}, {row.Instrument} has its {string.Join(", ", back.Select(field => $"{field.Key} {field.Value}"))} again, by the row of that date. If the change is to last, enter it for that date too";
    }

    private string? LapsedCatchUp(CorporateAction action) =>
        intake.Command.Late is null
        && intake.Replaced(action) is CorporateAction old
        && old.ExDate != action.ExDate
        && old.ExDate <= intake.LastClosed
        && intake.Ledger.History.At(intake.Before).Facts.Actions.Ruling(action.Id)?.Fact.Choice == LateChoice.NextDay
            ? $"With its new ex-date, {action.Id} is no longer caught up on. If that day is closed, choose again with 'action decide {action.Id}' and --late"
            : null;

    private string? HasCloses(Holiday holiday) =>
        holiday.ClosesAt is null
        && Facts.Closes.On(holiday.Date) is { } closes
        && Facts.Listings.All.FirstOrDefault(listing =>
            closes.Has(listing.Ordinal)
            && listing.On(holiday.Date).Market is var market
            && (
                market.Equals(holiday.Calendar, StringComparison.OrdinalIgnoreCase)
                || Facts.Indices.Defined.Any(index => index.Calendar == holiday.Calendar && index.Covers(market))
            )
        )
            is { } traded
            ? $"{holiday.Date.Iso()} is now a holiday of {holiday.Calendar}, although {traded.Id} has a close on that day. Check the date"
            : null;

    private string? OldIndustry(InstrumentProfile row) =>
        row.Industry is { Length: 3 or 4 }
        && Facts.Indices.Defined.FirstOrDefault(index => index.HasSectors && index.Covers(row.Market)) is { } parent
        && Sectors.IsOldCode(row.Industry, Facts.Rules.InForce(BuiltInRuleBooks.AllShare, parent.Family, Dates.Latest))
            ? $"The industry {row.Industry} of {row.Instrument} is of the ICB before 2019, so it is in no sector index of {parent.Code}. Give its code of eight digits"
            : null;

    private string? WithoutEstimate(CorporateAction action) =>
        action is { Type: ActionType.SpinOff, Price: null or 0, Pending: not true }
        && Facts.Closes.On(Likeness.DayOf(action))?.Of(Facts.Listings[action.Other!]) is null
            ? $"The spin-off {action.Id} gives no estimate, so {action.Other} counts as zero until its first close. If it may not trade on {action.ExDate.Iso()}, give its price"
            : null;

    /// <summary>To leave the price out is to choose zero, so one that is typed needs a reason as --price 0 does.</summary>
    private string? AtZero(Statement statement, CorporateAction action)
    {
        var listing = Facts.Listings[action.Instrument];
        var removal = action.Type switch
        {
            ActionType.Suspension => listing.Exits.FirstOrDefault(exit => listing.SuspensionBehindZero(exit) == action),
            ActionType.Resumption => intake.Replaced(action) is CorporateAction old
                ? ZeroPrices.RemovalAfter(listing, old)
                : null,
            _ => action,
        };
        if (
            removal is null
            || removal.IsPending()
            || listing.SuspensionBehindZero(removal) is null
            || (removal != action && Facts.Actions.Find(removal.Id)!.Position > intake.Before)
        )
            return null;
        var traces = ActionTrial.Of(intake.Ledger, removal).Traces;
        if (ZeroPrices.Removals(Facts, traces).FirstOrDefault(doubt => doubt.Subject == listing.Id) is not { } cost)
            return $"{listing.Id} is suspended and the removal {removal.Id} sets no price, so it leaves at zero";
        if (statement.File is null && intake.Command.Reason is null)
            intake.Refuse(
                new(
                    $"It is missing, and this is a judgement. {cost.Text}",
                    $"Add --reason with a sentence that an auditor will understand; to leave at another price, give the removal a --price",
                    "reason"
                ),
                origin: null
            );
        return cost.Text;
    }

    private IEnumerable<string> Departed(Composition given) =>
        from line in given.Lines
        let listing = Facts.Listings[line.Instrument]
        let exit = Facts.Closes.StandingExit(listing, given.Date)
        where exit is not null
        select $"The composition of {given.Index} for {given.Date.Iso()} holds {listing.Id}, which left on {exit.ExDate.Iso()} by the {exit.Type.Word()} {exit.Id} and has not traded since";

    private string? UnusedCalendar(Holiday holiday) =>
        holiday.Calendar is TradingCalendar.Euronext or TradingCalendar.Dublin
        || Facts.Indices.Defined.Any(index => index.Calendar == holiday.Calendar)
        || Facts.Listings.HasMarket(holiday.Calendar)
            ? null
            : $"No index has the calendar {holiday.Calendar}, and no instrument is listed on such a market, so its holiday of {holiday.Date.Iso()} changes nothing yet";

    private IEnumerable<string> Unqualified(List<InstrumentProfile> rows) =>
        from family in Facts.ClosedFamilies.ToList()
        let carried = intake.Ledger.History.Carried(family.Family)
        where carried.Refusal is null
        from row in rows
        from doubt in MemberChecks.Unqualified(
            Facts,
            carried.Value,
            LocalDate.Max(row.Date ?? Dates.Earliest, family.LastClosed!.Value),
            [Facts.Listings[row.Instrument]]
        )
        select doubt.Text + ".";
}
