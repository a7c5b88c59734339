namespace EventLedger.Formats.Input;

/// <summary>Turns a notice into the terms of an action. What it cannot be sure of, it leaves for a person, with a note.</summary>
internal sealed class NoticeTerms(Notice notice)
{
    private const int MostShown = 5;

    private static readonly ValueList<ActionType> AnyDividend = [ActionType.Dividend, ActionType.SpecialDividend];

    private readonly List<NoticeOption> options = [notice.General, .. notice.Options.Where(option => !option.IsCancelled)];

    public MessageTerms Read()
    {
        var terms = notice.Code switch
        {
            "DVCA" or "DVOP" or "DRIP" => Dividend(),
            "CAPD" or "SHPR" or "DECR" => WithGross(
                Choice(AnyDividend, "It repays capital, and you decide whether that is special")
            ),
            "DVSE" => Shares(ActionType.ScripDividend),
            "BONU" => Shares(ActionType.Bonus),
            "SPLF" or "SPLR" => Split(),
            "RHTS" or "RHDI" or "EXRI" => Rights(),
            "SOFF" => new(
                [ActionType.SpinOff],
                Ratio: One<ShareRatio>("ratio", option => [.. option.Added, .. option.Replacing]),
                Other: Other()
            ),
            "MRGR" or "TEND" or "EXOF" => Takeover(),
            "BIDS" or "DTCH" => Priced(new([ActionType.Tender], Fraction: notice.PerCentSought / 100), option => option.Offered),
            "DLST" or "BRUP" or "LIQU" or "WRTH" => new([ActionType.Removal]),
            "SUSP" => new([ActionType.Suspension]),
            "ACTV" => new([ActionType.Resumption]),
            _ => new MessageTerms([]),
        };
        return terms.Types.Count == 0 ? terms : terms with { ExDate = ExDate(terms.Types[0]), Announced = notice.Announced };
    }

    private LocalDate? ExDate(ActionType type)
    {
        var hasOwnDay =
            type
            is ActionType.Split
                or ActionType.Takeover
                or ActionType.Removal
                or ActionType.Suspension
                or ActionType.Resumption;
        var stated = notice.ExDates.Count > 0 || notice.ExDateIsOpen || !hasOwnDay;
        var days = (stated ? notice.ExDates : notice.EffectiveDates).Distinct().ToList();
        if (days.Count > 1)
            notice.Note($"It gives several ex-dates: {string.Join(", ", days.Take(MostShown).Select(day => day.Iso()))}");
        if (days is not [var only])
            return null;
        if (type is ActionType.Takeover or ActionType.Removal)
            notice.Note("The ex-date is the first day without the line, which you decide; the sender's date is proposed");
        else if (!stated)
            notice.Note("It has no ex-date, so its effective date is proposed");
        return only;
    }

    private MessageTerms Choice(ValueList<ActionType> types, string why)
    {
        notice.Note(why);
        return new(types);
    }

    private MessageTerms Dividend() =>
        WithGross(
            notice.IsLabelledSpecial
                ? Choice(AnyDividend, "The sender calls it special, but the rule books leave that decision to you")
                : new([ActionType.Dividend])
        );

    /// <summary>Of cash options in several currencies the default one is the declared amount, and one in euro the euro option.</summary>
    private MessageTerms WithGross(MessageTerms terms)
    {
        var all = GrossOf(options);
        var declared =
            all.DistinctBy(cash => cash.Currency).Count() == all.Count && all.Count > 1
                ? GrossOf(options.Where(option => option.IsDefault))
                : all;
        if (One("gross rate", declared.Count == 0 ? all : declared) is not { } gross)
            return terms;
        if (options.Exists(option => option.Gross.Exists(cash => cash.Currency is null)))
            notice.Note("Its gross rate is a bare number, taken as cash per share; check that it is not a percentage");
        var inEuro = all.Find(cash => cash != gross && cash.Currency == Currency.Euro);
        return terms with { Amount = gross.Amount, Currency = gross.Currency, EurAmount = inEuro?.Amount };
    }

    /// <summary>A bare rate is in its option's currency, and says nothing new beside the same rate with a currency.</summary>
    private static List<Cash> GrossOf(IEnumerable<NoticeOption> options)
    {
        var all = options
            .SelectMany(option => option.Gross.Select(cash => cash with { Currency = cash.Currency ?? option.Currency }))
            .Distinct()
            .ToList();
        var named = all.Where(cash => cash.Currency is not null).Select(cash => cash.Amount).ToHashSet();
        return all.FindAll(cash => cash.Currency is not null || !named.Contains(cash.Amount));
    }

    private MessageTerms Shares(ActionType type)
    {
        var other = Other();
        var terms = other is null
            ? new([type])
            : Choice([type, ActionType.SpinOff], $"Holders get {other}, and if that is another class of share it is a spin-off");
        var ratio = One<ShareRatio>("ratio", option =>
            [
                .. option.Added,
                .. option.Replacing.Where(all => all.New > all.Held).Select(all => all with { New = all.New - all.Held }),
            ]
        );
        return terms with { Ratio = ratio, Other = other };
    }

    private MessageTerms Split()
    {
        var ratio = One<ShareRatio>("ratio", option =>
            [.. option.Replacing, .. option.Added.Select(more => more with { New = more.New + more.Held })]
        );
        if (ratio is not null && ratio.New > ratio.Held != (notice.Code == "SPLF"))
        {
            notice.Note($"Its ratio of {ratio} goes against its type, {notice.Code}, and is not taken");
            ratio = null;
        }
        if (Other() is { } renamed)
            notice.Note($"The new shares are {renamed}, so the instrument may need a row with that ISIN");
        return new([ActionType.Split], Ratio: ratio);
    }

    private MessageTerms Rights()
    {
        var terms = Priced(new([ActionType.Rights]), option => option.Paid);
        var (added, replacing) = (One("ratio", option => option.Added), One("ratio", option => option.Replacing));
        if (notice.Code == "EXRI")
            return terms with { Exercise = replacing ?? added };
        if (notice.Code == "RHDI")
        {
            if (added is not null)
                notice.Note($"Its ratio of {added} counts rights, not new shares");
            return terms with { Rights = added ?? notice.RightsForShares, Other = Other() };
        }
        if (replacing is null)
            return terms with { Ratio = added };
        if (notice.RightsForShares is null)
            notice.Note(
                $"Its ratio of {replacing} is of new shares for rights, and it does not say how many rights a share gets"
            );
        return terms with { Rights = notice.RightsForShares, Exercise = replacing };
    }

    private MessageTerms Takeover()
    {
        var offers = options.Skip(1).Where(option => option.HasOffer).ToList();
        if (offers.Count > 1)
        {
            if (offers.FindAll(option => option.IsDefault) is not [var usual])
                return Choice(
                    [ActionType.Takeover],
                    "Holders choose between offers, and none is the default, so no terms are taken"
                );
            notice.Note("Holders choose between offers, and the default one is proposed");
            options.RemoveAll(option => option != usual);
        }
        var cash = One<Cash>("cash offer", option => [.. option.Offered, .. GrossOf([option])]);
        var ratio = One<ShareRatio>("ratio", option => [.. option.Replacing, .. option.Added]);
        return new([ActionType.Takeover], Amount: cash?.Amount, Currency: cash?.Currency, Ratio: ratio, Other: Other());
    }

    private MessageTerms Priced(MessageTerms terms, Func<NoticeOption, IEnumerable<Cash>> prices) =>
        One("price", prices) is { } price ? terms with { Price = price.Amount, Currency = price.Currency } : terms;

    private string? Other() => One("new security", option => option.Securities.Where(security => security != notice.Security));

    private T? One<T>(string what, Func<NoticeOption, IEnumerable<T>> values)
        where T : class => One(what, options.SelectMany(values).Distinct().ToList());

    private T? One<T>(string what, List<T> values)
        where T : class
    {
        if (values.Count > 1)
            notice.Note($"It gives more than one {what}, so none is taken: {string.Join(", ", values.Take(MostShown))}");
        return values is [var only] ? only : null;
    }
}
