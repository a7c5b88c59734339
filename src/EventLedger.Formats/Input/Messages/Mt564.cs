using NodaTime.Text;

namespace EventLedger.Formats.Input;

/// <summary>ISO 15022's corporate action notification. Its numbers always have a decimal comma.</summary>
internal sealed class Mt564(FinMessage message)
{
    private static readonly InstantPattern Time = InstantPattern.CreateWithInvariantCulture("uuuuMMddHHmmss");

    private readonly Notice notice = new();

    public ActionMessage Read()
    {
        var security = Required("USECU", "35B", "", "security");
        (notice.Code, notice.Security) = (Required("GENL", "22F", "CAEV", "type of event").EventCode(), SecurityIn(security));
        var function = Function();
        if (Find("GENL", "25D", "PROC")?.Text is { } status && function != MessageFunction.Cancellation)
            notice.NoteStatus(complete: status is not ("PREC" or "PREU"), confirmed: status is not ("PREU" or "COMU"));
        ReadTerms();
        var terms = new NoticeTerms(notice).Read();
        var name = security.Text.Split('\n').Skip(1).FirstOrDefault(line => !line.StartsWith('/'));
        return new(
            "MT564",
            message.Sender,
            Required("GENL", "20C", "CORP", "event id").Id(),
            function,
            notice.Code,
            notice.Security,
            terms,
            notice.Notes,
            MessageText.Digest(message.Sender, message.Fields.Select(field => $"{field.Value.Field} {field.Value.Text}")),
            message.Original,
            name is null ? null : security.Part(name).Name(),
            Find("GENL", "20C", "COAF")?.Id(),
            Find("GENL", "20C", "SEME")?.Id(),
            Prepared(),
            Find("LINK", "20C", "CORP")?.Id()
        );
    }

    private MessageText? Find(string sequence, string tag, string qualifier) =>
        message
            .Fields.FirstOrDefault(field =>
                field.Sequence == sequence && field.Tag.StartsWith(tag, StringComparison.Ordinal) && field.Qualifier == qualifier
            )
            ?.Value;

    private MessageText Required(string sequence, string tag, string qualifier, string what) =>
        Find(sequence, tag, qualifier) ?? throw MessageText.Lacks($"{what} ({$"{tag}::{qualifier}".TrimEnd(':')})", message.Line);

    private MessageFunction Function()
    {
        var stated = Required("GENL", "23G", "", "function");
        var function = stated.Text.Split('/')[0] switch
        {
            "NEWM" => MessageFunction.New,
            "REPL" => MessageFunction.Replacement,
            "REPE" or "RMDR" => MessageFunction.Reminder,
            "ADDB" => MessageFunction.Supplement,
            "CANC" or "WITH" => MessageFunction.Cancellation,
            _ => throw stated.Refused("It is not NEWM, REPL, REPE, RMDR, ADDB, CANC or WITH"),
        };
        if (Find("GENL", "28E", "")?.Text.Split('/') is not [var page, not "ONLY"] || function == MessageFunction.Cancellation)
            return function;
        notice.NotePaging();
        return page.TrimStart('0') == "1" ? function : MessageFunction.Supplement;
    }

    private Instant? Prepared() =>
        Find("GENL", "98", "PREP") is not { } prepared ? null
        : Time.Parse(prepared.Text.PadRight(14, '0')[..14]) is { Success: true } time ? time.Value
        : throw prepared.Refused("It is not a date and time");

    private void ReadTerms()
    {
        var (option, debit) = (notice.General, false);
        foreach (
            var field in message.Fields.Where(field =>
                field.Sequence is "INTSEC" or "CADETL" or "CAOPTN" or "SECMOVE" or "CASHMOVE"
            )
        )
        {
            var value = field.Value;
            switch (field.Tag, field.Qualifier)
            {
                case ("16R", _) when field.Sequence == "CAOPTN":
                    notice.Options.Add(option = new());
                    break;
                case ("16S", _):
                    (option, debit) = (field.Sequence == "CAOPTN" ? notice.General : option, false);
                    break;
                case ("22H", "CRDB"):
                    debit = value.Text == "DEBT";
                    break;
                case ("35B", _) when !debit:
                    option.Securities.Add(SecurityIn(value));
                    break;
                case ("17B", "DFLT"):
                    option.IsDefault = value.Text == "Y";
                    break;
                case ("22F", "OSTA"):
                    option.IsCancelled = !field.IsProprietary;
                    break;
                case ("22F", "DIVI"):
                    notice.IsLabelledSpecial |= value.Text is "SPEC" or "SPRE";
                    break;
                case ("11A", "OPTN"):
                    option.Currency = value.Currency();
                    break;
                case (['9', '8', _], _):
                    ReadDate(field);
                    break;
                case (['9', '0' or '2', _], _):
                    ReadFigure(field, option);
                    break;
            }
        }
    }

    private void ReadDate(FinField field)
    {
        if (field.Tag == "98B")
            notice.ExDateIsOpen |= field.Qualifier == "XDTE";
        else if (field.Qualifier == "XDTE")
            notice.ExDates.Add(field.Value.Date());
        else if (field.Qualifier == "EFFD")
            notice.EffectiveDates.Add(field.Value.Date());
        else if (field.Qualifier == "ANOU")
            notice.Announced = field.Value.Date();
    }

    private void ReadFigure(FinField field, NoticeOption option)
    {
        var (value, parts) = (field.Value, field.Value.Text.Split('/'));
        switch (field.Tag, field.Qualifier)
        {
            case ("92A", "GRSS"):
                option.Gross.Add(new(value.Number(','), null));
                break;
            case ("92F" or "92H", "GRSS"):
                option.Gross.Add(CashIn(value.Part(parts[0])));
                break;
            case ("92J", "GRSS"):
                option.Gross.Add(CashIn(value.Part(parts.ElementAtOrDefault(1) ?? value.Text)));
                break;
            case ("92D", "ADEX"):
                option.Added.Add(RatioIn(value));
                break;
            case ("92D", "NEWO"):
                option.Replacing.Add(RatioIn(value));
                break;
            case ("92D", "RTUN"):
                notice.RightsForShares = RatioIn(value);
                break;
            case ("92A", "PTSC"):
                notice.PerCentSought = value.Number(',');
                break;
            case ("90B", "PRPP" or "OFFR") when parts is ["ACTU", var price]:
                (field.Qualifier == "PRPP" ? option.Paid : option.Offered).Add(CashIn(value.Part(price)));
                break;
            case (not "90E", "PRPP" or "OFFR"):
                notice.NoteOtherPrice();
                break;
        }
    }

    private static Cash CashIn(MessageText value) =>
        value.Text.Length > 3
            ? new(value.Part(value.Text[3..]).Number(','), value.Part(value.Text[..3]).Currency())
            : throw value.Refused("It is not an amount such as EUR0,5");

    private static ShareRatio RatioIn(MessageText value) =>
        value.Text.Split('/') is [var given, var held]
            ? value.Part(given).Ratio(value.Part(held), ',')
            : throw value.Refused("It is not a ratio such as 1,/12,");

    /// <summary>The first line is <c>ISIN NL0000000000</c>, or a national id such as <c>/GB/0123456</c>.</summary>
    private static string SecurityIn(MessageText value)
    {
        var line = value.Text.Split('\n')[0];
        return value
            .Part(
                line.StartsWith("ISIN", StringComparison.Ordinal) ? line[4..].Trim()
                : line is ['/', _, _, '/', .. var id] ? id
                : line
            )
            .Id();
    }
}
