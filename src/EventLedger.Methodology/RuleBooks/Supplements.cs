using static EventLedger.Methodology.BuiltInRuleBooks;

namespace EventLedger.Methodology;

/// <summary>
/// The parameters that the books gained with version 2 of the calculation. Published figures rest on both tables here, so neither
/// may change: a later change to a book goes in <see cref="BuiltInRuleBooks"/>.
/// </summary>
public static class Supplements
{
    public const string ClosesOnPreOpening = "closing.pre_opening";

    /// <summary>The codes that version 1 did not read from the ledger.</summary>
    public static IEnumerable<Parameter> FixedInVersionOne(string book) =>
        book switch
        {
            Aex => CodeLists.OfEarlierListings("XBRU XPAR"),
            Bel => CodeLists.OfIsins("BEL20", "BE0003008019"),
            Europe =>
            [
                .. CodeLists.OfIndustries("8985 8995"),
                .. CodeLists.OfSegments("XETR.general-standard XETR.recovery-box XETR.penalty-bench"),
            ],
            AllShare => CodeLists.OfCountries(
                "XAMS.NL XBRU.BE XPAR.FR XLIS.PT XDUB.IE XESM.IE XWBO.AT XHEL.FI XETR.DE MTAA.IT XLUX.LU XMAD.ES XCSE.DK XOSL.NO "
                    + "XSTO.SE XSWX.CH XLON.GB"
            ),
            _ => [],
        };

    /// <summary>What a copy of the book that is older than version 2 lacks.</summary>
    public static IEnumerable<Parameter> Of(string book) =>
        FixedInVersionOne(book)
            .Concat(
                book switch
                {
                    Aex => [.. CodeLists.OfKinds("spac cash-shell"), new(ClosesOnPreOpening, 0)],
                    Bel => [new(ClosesOnPreOpening, 1)],
                    Europe => CodeLists.OfIndustries("30204000 30205000"),
                    AllShare => CodeLists.OfSupersectors(
                        "1010 1510 2010 3010 3020 3030 3510 4010 4020 4030 4040 4050 4510 4520 5010 5020 5510 5520 6010 6510"
                    ),
                    _ => [],
                }
            );
}
