using System.Xml;
using System.Xml.Linq;
using NodaTime.Text;

namespace EventLedger.Formats.Input;

/// <summary>
/// ISO 20022's notification (seev.031) and cancellation advice (seev.039). Elements are found by their local names, which have
/// stayed the same through the versions while their namespaces and nesting have not.
/// </summary>
internal sealed class Seev(XElement body, XElement? header)
{
    private const string Notification = "CorpActnNtfctn";
    private const string Cancellation = "CorpActnCxlAdvc";

    private readonly Notice notice = new();

    public static bool IsIn(string start) =>
        start.TrimStart().StartsWith('<')
        && Array.Exists([Notification, Cancellation, "seev.0"], name => start.Contains(name, StringComparison.Ordinal));

    /// <summary>A header belongs to the document that follows it.</summary>
    public static List<ReadMessage> All(string text)
    {
        var (found, header) = (new List<(XElement Body, XElement? Header)>(), default(XElement));
        foreach (var element in SafeXml.Load(text.TrimEnd('\u001A')).Descendants())
        {
            if (IsPart(element) && element.Ancestors().Any(IsPart))
                throw new UnreadableException(
                    "A message or header lies inside another",
                    MessageText.AskAgain,
                    Value(element).Line
                );
            if (element.Name.LocalName == "AppHdr")
                header = element;
            else if (element.Name.LocalName is Notification or Cancellation)
            {
                found.Add((element, header));
                header = null;
            }
            else if (element.Parent?.Name.LocalName == "Document" && element.Name.LocalName != "Document")
                throw Value(element)
                    .Part(element.Name.LocalName)
                    .Refused("Only seev.031 and seev.039 are read", "Import the notifications and cancellations alone");
        }
        if (found.Count == 0)
            throw new UnreadableException(
                "It is XML, but holds no seev.031 or seev.039 message",
                "Import the notifications and cancellations alone"
            );
        return found.ConvertAll(message =>
        {
            // Written out, each name can bring its namespace with it, so a message that is sure to be too long is not.
            MessageText.CheckLength(LeastLength(message.Header) + LeastLength(message.Body), Value(message.Body).Line);
            var (original, line) = (
                found.Count == 1 ? text : $"{message.Header}\n{message.Body}".TrimStart(),
                Value(message.Body).Line
            );
            MessageText.CheckLength(original.Length, line);
            return new ReadMessage(new Seev(message.Body, message.Header).Read(original), line);
        });
    }

    private static bool IsPart(XElement element) => element.Name.LocalName is "AppHdr" or Notification or Cancellation;

    private static int LeastLength(XElement? part) =>
        part?.DescendantsAndSelf().Sum(element => "<a/>".Length * (1 + element.Attributes().Count())) ?? 0;

    private ActionMessage Read(string original)
    {
        var general = Required(body, "CorpActnGnlInf");
        var security = Required(general, "FinInstrmId");
        var type = Required(general, "EvtTp");
        (notice.Code, notice.Security) = (First(type, "Cd") is { } code ? Value(code).EventCode() : "OTHR", SecurityIn(security));
        var function = Function();
        if (function != MessageFunction.Cancellation)
            notice.NoteStatus(Text(body, "EvtCmpltnsSts") != "INCO", Text(body, "EvtConfSts") != "UCON");
        ReadTerms();
        var terms = new NoticeTerms(notice).Read();
        var (sender, reference) = (Sender(), Id(header, "BizMsgIdr") ?? Id(First(body, "NtfctnGnlInf"), "NtfctnId"));
        var content = body.Descendants()
            .Where(element => !element.HasElements)
            .Select(leaf => $"{leaf.Name.LocalName} {leaf.Attribute("Ccy")?.Value} {leaf.Value.Trim()}");
        return new(
            body.Name.LocalName == Notification ? "seev.031" : "seev.039",
            sender,
            Value(Required(general, "CorpActnEvtId")).Id(),
            function,
            notice.Code,
            notice.Security,
            terms,
            notice.Notes,
            MessageText.Digest(sender, content.Prepend(reference ?? "")),
            original,
            First(security, "Desc") is { } name ? Value(name).Name() : null,
            Id(general, "OffclCorpActnEvtId"),
            reference,
            Prepared(),
            Id(body, "LkdCorpActnId")
        );
    }

    private string Sender() =>
        First(header, "Fr") is not { } from ? ActionMessage.NoSender
        : (Id(from, "BICFI") ?? Id(from, "AnyBIC")) is { } bic ? MessageText.SenderOf(bic)
        : from.Descendants().FirstOrDefault(element => !element.HasElements) is { } other ? Value(other).Id()
        : ActionMessage.NoSender;

    private Instant? Prepared() =>
        Text(header, "CreDt") is not { } text ? null
        : OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true } time ? time.Value.ToInstant()
        : InstantPattern.ExtendedIso.Parse(text + "Z") is { Success: true } local ? local.Value
        : throw Value(First(header, "CreDt")!).Refused("It is not a date and time");

    private MessageFunction Function()
    {
        if (body.Name.LocalName == Cancellation)
            return MessageFunction.Cancellation;
        var stated = Value(Required(body, "NtfctnTp"));
        var function = stated.Text switch
        {
            "NEWM" => MessageFunction.New,
            "REPL" => MessageFunction.Replacement,
            "RMDR" => MessageFunction.Reminder,
            _ => throw stated.Refused("It is not NEWM, REPL or RMDR"),
        };
        var isFirst = Text(body, "PgNb")?.TrimStart('0') is null or "1";
        if (!isFirst || Text(body, "LastPgInd") is "false" or "0")
            notice.NotePaging();
        return isFirst ? function : MessageFunction.Supplement;
    }

    private void ReadTerms()
    {
        var details = First(body, "CorpActnDtls");
        notice.ExDates.AddRange(Every(body, "ExDvddDt").SelectMany(DateIn));
        notice.ExDateIsOpen = Every(body, "ExDvddDt").Any(date => !DateIn(date).Any());
        notice.EffectiveDates.AddRange(Every(details, "FctvDt").SelectMany(DateIn));
        notice.Announced = Every(details, "AnncmntDt").SelectMany(DateIn).Cast<LocalDate?>().FirstOrDefault();
        notice.IsLabelledSpecial = Text(First(details, "DvddTp"), "Cd") is "SPEC" or "SPRE";
        notice.PerCentSought = First(First(details, "PctgSght"), "Rate") is { } rate ? Value(rate).Number('.') : null;
        notice.RightsForShares = Ratios(body, "IntrmdtSctiesToUndrlygRatio").FirstOrDefault();
        Fill(notice.General, details);
        foreach (var element in Every(body, "CorpActnOptnDtls"))
        {
            var option = new NoticeOption
            {
                IsDefault = Text(element, "DfltOptnInd") is "true" or "1",
                IsCancelled = Text(First(element, "OptnAvlbtySts"), "Cd") is not null,
            };
            notice.Options.Add(option);
            Fill(option, element);
        }
    }

    private void Fill(NoticeOption option, XElement? element)
    {
        var rates = Every(element, "GrssDvddRate").Concat(Every(element, "GrssDstrbtnRate"));
        option.Gross.AddRange(rates.SelectMany(rate => Every(rate, "Amt")).Select(CashIn));
        option.Paid.AddRange(Prices(element, "GncCshPricPdPerPdct"));
        option.Offered.AddRange(Prices(element, "GncCshPricRcvdPerPdct"));
        option.Added.AddRange(Ratios(element, "AddtlQtyForExstgScties"));
        option.Replacing.AddRange(Ratios(element, "NewToOd"));
        var credits = Every(element, "SctiesMvmntDtls").Where(move => Text(move, "CdtDbtInd") != "DBIT");
        option.Securities.AddRange(credits.Select(move => First(move, "FinInstrmId")).OfType<XElement>().Select(SecurityIn));
    }

    private IEnumerable<Cash> Prices(XElement? parent, string name)
    {
        foreach (var price in Every(parent, name))
        {
            if (First(price, "AmtPric") is { } amount && Text(amount, "AmtPricTp") == "ACTU")
                yield return CashIn(Required(amount, "PricVal"));
            else if (First(price, "NotSpcfdPric") is null)
                notice.NoteOtherPrice();
        }
    }

    private static IEnumerable<ShareRatio> Ratios(XElement? parent, string name) =>
        Every(parent, name)
            .Where(ratio => First(ratio, "Qty1") is not null)
            .Select(ratio => Value(Required(ratio, "Qty1")).Ratio(Value(Required(ratio, "Qty2")), '.'));

    private static Cash CashIn(XElement amount) =>
        new(Value(amount).Number('.'), Value(amount).Part(amount.Attribute("Ccy")?.Value ?? "").Currency());

    private static IEnumerable<LocalDate> DateIn(XElement date) =>
        date.DescendantsAndSelf()
            .Where(part => !part.HasElements && (part == date || part.Name.LocalName is "Dt" or "DtTm"))
            .Select(part => Value(part).Date());

    private static string SecurityIn(XElement id) =>
        Id(id, "ISIN") ?? Id(id, "Id") ?? string.Concat(Value(Required(id, "Desc")).Name().Take(Checks.LongestId));

    /// <summary>Only the outermost. Searches are made inside each other's results, and would multiply with the depth.</summary>
    private static IEnumerable<XElement> Every(XElement? parent, string name) =>
        parent
            ?.Descendants()
            .Where(element =>
                element.Name.LocalName == name
                && !element.Ancestors().TakeWhile(outer => outer != parent).Any(outer => outer.Name.LocalName == name)
            )
        ?? [];

    private static XElement? First(XElement? parent, string name) => Every(parent, name).FirstOrDefault();

    private static XElement Required(XElement parent, string name) =>
        First(parent, name) ?? throw MessageText.Lacks(name, Value(parent).Line);

    private static string? Text(XElement? parent, string name) => First(parent, name)?.Value.Trim();

    private static string? Id(XElement? parent, string name) => First(parent, name) is { } element ? Value(element).Id() : null;

    private static MessageText Value(XElement element) =>
        new(element.Name.LocalName, element.HasElements ? "" : element.Value.Trim(), ((IXmlLineInfo)element).LineNumber);
}
