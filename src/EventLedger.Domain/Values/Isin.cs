namespace EventLedger.Domain;

/// <summary>ISO 6166: two letters, nine letters or digits, and a check digit.</summary>
public static class Isin
{
    /// <summary>ISO 3166's countries and the numbering agencies' own prefixes. A house code such as RAILWAYS2024 may have others.</summary>
    private const string Prefixes =
        "AD AE AF AG AI AL AM AN AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW "
        + "BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CS CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET EU "
        + "EZ FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM "
        + "IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME "
        + "MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG "
        + "PH PK PL PM PN PR PS PT PW PY QA QS QT RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV "
        + "SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XA XB "
        + "XC XD XF XK XS XT YE YT ZA ZM ZW ";

    /// <summary>It is an ISIN, or is meant for one.</summary>
    public static bool HasShape(string text) =>
        IsValid(text) || (HasForm(text) && Prefixes.Contains(text[..2], StringComparison.Ordinal));

    private static bool HasForm(string text) =>
        text.Length == 12
        && text.Take(2).All(char.IsAsciiLetterUpper)
        && text.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c))
        && char.IsAsciiDigit(text[11]);

    public static bool IsValid(string text) => HasForm(text) && text[11] == CheckDigit(text[..11]);

    /// <summary>The Luhn digit, with letters counted as 10 to 35.</summary>
    public static char CheckDigit(string firstEleven)
    {
        var digits = string.Concat(firstEleven.Select(c => (char.IsAsciiDigit(c) ? c - '0' : c - 'A' + 10).Plain()));
        var sum = digits.Reverse().Select((c, i) => (c - '0') * (i % 2 == 0 ? 2 : 1)).Sum(n => n / 10 + n % 10);
        return (char)('0' + (10 - sum % 10) % 10);
    }
}
