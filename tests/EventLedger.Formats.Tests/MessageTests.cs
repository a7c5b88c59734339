using System.Text;
using static EventLedger.Testing.Notices;

namespace EventLedger.Formats.Tests;

public sealed class MessageTests
{
    public static readonly string Dividend = Mt564(
        "DVCA",
        "98A::XDTE//20240328",
        Option("16R:CASHMOVE 19B::GRSS//EUR3500, 92F::GRSS//EUR0,5 16S:CASHMOVE"),
        general: "20C::COAF//NL77 98C::PREP//20240301093000"
    );

    public static readonly string XmlDividend = Seev031(
        "DVCA",
        In("DtDtls/ExDvddDt/Dt", "2024-03-28"),
        In("GrssDstrbtnRate", "<Amt Ccy=\"EUR\">0.5</Amt>")
    );

    private static readonly MessageTerms HalfAEuro = new([ActionType.Dividend], March28, 0.5m, Currency.Euro);

    private static List<ActionMessage> Messages(Delivery delivery)
    {
        Assert.Empty(delivery.Problems);
        return [.. delivery.Files.SelectMany(file => file.Messages).Select(read => read.Message)];
    }

    private static ActionMessage One(string text) => Assert.Single(Messages(Read("message.txt", text)));

    private static string Quantities(string name, int given, int held) =>
        In($"{name}/QtyToQty", In("Qty1", given.Plain()) + In("Qty2", held.Plain()));

    [Fact]
    public void An_MT564_gives_the_rate_per_share_and_not_the_accounts_total()
    {
        var message = One(Dividend);

        Assert.Equal(
            new(
                "MT564",
                "BANKNL2A",
                "E1",
                MessageFunction.New,
                "DVCA",
                Alfa,
                HalfAEuro,
                [],
                message.Digest,
                Dividend,
                "ALFA NV",
                "NL77",
                "M1",
                Instant.FromUtc(2024, 3, 1, 9, 30)
            ),
            message
        );
    }

    [Fact]
    public void A_seev_031_is_read_in_old_and_new_versions()
    {
        var old = XmlDividend.With("GrssDstrbtnRate", "GrssDvddRate").With("<Dt>2024-03-28</Dt>", In("Dt/Dt", "2024-03-28"));

        Assert.All([XmlDividend, old], text =>
            Assert.Equal(("CSDXBEBB", HalfAEuro, text), (One(text).Sender, One(text).Terms, One(text).Original))
        );
    }

    [Fact]
    public void Layout_encoding_and_acknowledgements_leave_the_digest_alone()
    {
        byte[][] copies =
        [
            Utf8(Dividend.ReplaceLineEndings("\r\n") + "{5:{CHK:000000000000}}"),
            Utf8("{1:F21INDXNL2AAXXX0000000000}{4:{177:2403010930}{451:0}}" + Dividend),
            Utf8($"\u0001{Dividend.With("\n", "  \n")}\u0003"),
            Encoding.Unicode.GetBytes("\uFEFF" + Dividend),
        ];

        Assert.All(copies, copy => Assert.Equal(One(Dividend).Digest, Assert.Single(Messages(Read("m", copy))).Digest));
        Assert.Equal(One(XmlDividend).Digest, One(XmlDividend.With("><", ">\r\n  <")).Digest);
        Assert.NotEqual(One(Dividend).Digest, One(Dividend.With("EUR0,5", "EUR0,6")).Digest);
        Assert.NotEqual(One(XmlDividend).Digest, One(XmlDividend.With("EUR", "USD")).Digest);
    }

    [Theory]
    [InlineData("")]
    [InlineData("$")]
    [InlineData("\r\n$\r\n")]
    public void A_file_may_hold_several_messages(string between)
    {
        var second = Mt564("DVCA", function: "CANC", sender: "BANKFRPP");

        Assert.Equal(
            [("BANKNL2A", MessageFunction.New), ("BANKFRPP", MessageFunction.Cancellation)],
            Messages(Read("m.rje", Dividend + between + second)).Select(message => (message.Sender, message.Function))
        );
    }

    [Fact]
    public void In_a_batch_each_document_has_the_header_before_it() =>
        Assert.Equal(
            [("seev.031", "CSDXBEBB", MessageFunction.New), ("seev.039", "unknown", MessageFunction.Cancellation)],
            Messages(Read("m.xml", In("Batch", XmlDividend + Seev039("DVCA", sender: null))))
                .Select(message => (message.Format, message.Sender, message.Function))
        );

    [Fact]
    public void A_text_block_alone_has_no_sender()
    {
        var message = One(Dividend[Dividend.IndexOf(":16R", StringComparison.Ordinal)..^2]);

        Assert.Equal(("unknown", HalfAEuro), (message.Sender, message.Terms));
    }

    [Theory]
    [InlineData("SPLF", "92D::NEWO//2,/1,", ActionType.Split, 2, 1)]
    [InlineData("SPLF", "92D::ADEX//1,/1,", ActionType.Split, 2, 1)]
    [InlineData("SPLR", "92D::NEWO//1,/10,", ActionType.Split, 1, 10)]
    [InlineData("BONU", "92D::ADEX//1,/10,", ActionType.Bonus, 1, 10)]
    [InlineData("BONU", "92D::NEWO//11,/10,", ActionType.Bonus, 1, 10)]
    [InlineData("DVSE", "92D::ADEX//1,/37,", ActionType.ScripDividend, 1, 37)]
    [InlineData("RHTS", "92D::ADEX//2,/7,", ActionType.Rights, 2, 7)]
    public void Shares_added_and_shares_replacing_are_told_apart(
        string code,
        string field,
        ActionType type,
        int given,
        int held
    ) => Assert.Equal(new([type], Ratio: new(given, held)), One(Mt564(code, options: Option(Move(Alfa, field)))).Terms);

    [Fact]
    public void The_two_standards_give_the_same_terms()
    {
        var price = In("AmtPric", In("AmtPricTp", "ACTU") + "<PricVal Ccy=\"USD\">6.6</PricVal>");
        var bidder = In("SctyDtls/FinInstrmId/ISIN", Bravo);
        var usd = Currency.Of("USD");
        (MessageTerms Terms, string Mt, string Xml)[] cases =
        [
            (
                new([ActionType.Takeover], April2, 6.6m, usd, Ratio: new(3, 2), Other: Bravo),
                Mt564(
                    "MRGR",
                    "98A::EFFD//20240402",
                    Option(Move(Alfa, "", "DEBT") + Move(Bravo, "92D::NEWO//3,/2,") + "90B::OFFR//ACTU/USD6,6")
                ),
                Seev031(
                    "MRGR",
                    In("FctvDt/Dt", "2024-04-02"),
                    In("SctiesMvmntDtls", bidder + Quantities("NewToOd", 3, 2)) + In("GncCshPricRcvdPerPdct", price)
                )
            ),
            (
                new([ActionType.SpinOff], Ratio: new(1, 2), Other: Bravo),
                Mt564("SOFF", "98B::XDTE//UKWN", Option(Move(Bravo, "92D::ADEX//1,/2,"))),
                Seev031(
                    "SOFF",
                    In("ExDvddDt/DtCd/Cd", "UKWN"),
                    In("SctiesMvmntDtls", bidder + Quantities("AddtlQtyForExstgScties", 1, 2))
                )
            ),
            (
                new([ActionType.Rights], Currency: usd, Price: 6.6m, Rights: new(1, 12)),
                Mt564("RHDI", "90B::PRPP//ACTU/USD6,6", Option("92D::ADEX//1,/12,")),
                Seev031("RHDI", "", Quantities("AddtlQtyForExstgScties", 1, 12) + In("GncCshPricPdPerPdct", price))
            ),
            (
                new([ActionType.Tender], Currency: usd, Price: 6.6m, Fraction: 0.125m),
                Mt564("BIDS", "92A::PTSC//12,5", Option("90B::OFFR//ACTU/USD6,6")),
                Seev031("BIDS", In("PctgSght/Rate", "12.5"), In("GncCshPricRcvdPerPdct", price))
            ),
            (
                new([ActionType.Dividend, ActionType.SpecialDividend]),
                Mt564("DVCA", "22F::DIVI//SPEC"),
                Seev031("DVCA", In("DvddTp/Cd", "SPEC"))
            ),
            (new([ActionType.Dividend, ActionType.SpecialDividend]), Mt564("CAPD"), Seev031("CAPD")),
            (
                new([ActionType.Removal], April2),
                Mt564("DLST", "98A::EFFD//20240402"),
                Seev031("DLST", In("FctvDt/Dt", "2024-04-02"))
            ),
            (new([]), Mt564("INTR", "98A::XDTE//20240402"), Seev031("INTR")),
        ];

        Assert.All(cases, each => Assert.Equal((each.Terms, each.Terms), (One(each.Mt).Terms, One(each.Xml).Terms)));
    }

    [Fact]
    public void A_second_cash_option_in_euro_is_the_euro_amount() =>
        Assert.Equal(
            new([ActionType.Dividend], Amount: 0.55m, Currency: Currency.Of("USD"), EurAmount: 0.5m),
            One(
                Mt564(
                    "DVOP",
                    options: Option("92F::GRSS//EUR0,5", isDefault: false)
                        + Option("92F::GRSS//USD0,55")
                        + Option("92D::ADEX//1,/37,", isDefault: false)
                )
            ).Terms
        );

    [Fact]
    public void A_bonus_in_another_security_may_be_a_spin_off() =>
        Assert.Equal(
            [ActionType.Bonus, ActionType.SpinOff],
            One(Mt564("BONU", options: Option(Move(Bravo, "92D::ADEX//1,/2,")))).Terms.Types
        );

    [Theory]
    [InlineData("DVCA", "92J::GRSS//TXBL/EUR0,3 92J::GRSS//TXFR/EUR0,2", "more than one gross rate")]
    [InlineData("DVCA", "98A::XDTE//20240328 98A::XDTE//20240402", "several ex-dates")]
    [InlineData("SPLR", "92D::NEWO//10,/1,", "goes against its type")]
    [InlineData("TEND", "90A::OFFR//PRCT/120,", "not an amount per share")]
    [InlineData("TEND", "90B::OFFR//PREM/EUR2,", "not an amount per share")]
    public void What_is_unsure_is_left_open_with_a_note(string code, string fields, string note)
    {
        var message = One(Mt564(code, options: Option(fields)));

        Assert.Equal(new(message.Terms.Types), message.Terms);
        Mentions(message.Notes.ToString(), note);
    }

    [Fact]
    public void A_later_page_never_changes_the_terms() =>
        Assert.Equal(MessageFunction.Supplement, One(Mt564("DVCA", general: "28E:2/LAST")).Function);

    [Theory]
    [InlineData("EUR0,5", "EUR0.500", "92F::GRSS '0.500'", "decimal comma")]
    [InlineData("20240328", "20240230", "m:15: 98A::XDTE", "not a date")]
    [InlineData("XDTE//", "XDTE/", "m:15", "the form")]
    [InlineData(":20C::CORP//E1\n", "", "m:2", "no event id")]
    [InlineData("NEWM", "INST", "23G 'INST'", "NEWM")]
    [InlineData("O564", "O566", "m:1", "MT566")]
    [InlineData(":16S:CASHMOVE\n", "", "16S 'CAOPTN'", "does not close")]
    [InlineData("\n-}", "", "m:", "cut short")]
    [InlineData("-}", "-}{1:F01INDXNL2AAXXX0000000000}{2:I564BANKNL2AXXXXN}{4:\n:16R:GE", "m:", "GENL")]
    public void A_damaged_MT564_is_refused(string sound, string damaged, string where, string why) =>
        Read("m", Dividend.With(sound, damaged)).IsRefused(where, why);

    [Theory]
    [InlineData(">0.5<", ">0,5<", "m:6: Amt '0,5'")]
    [InlineData("CorpActnEvtId", "Other", "no CorpActnEvtId")]
    [InlineData("CorpActnNtfctn", "CorpActnMvmntConf", "Only seev.031 and seev.039")]
    [InlineData("</Envelope>", "", "not well-formed")]
    public void A_damaged_seev_031_is_refused(string sound, string damaged, string why) =>
        Read("m", XmlDividend.With(sound, damaged)).IsRefused(why);
}
