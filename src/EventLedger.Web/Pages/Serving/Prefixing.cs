using System.Text.RegularExpressions;

namespace EventLedger.Web.Pages;

/// <summary>Puts a proxy's path prefix before every address of a drawn page, so that no page has to think of it.</summary>
internal static partial class Prefixing
{
    /// <summary>Razor escapes each quotation mark of a value, so only a real attribute matches. List any new one with an address.</summary>
    [GeneratedRegex(
        """\s(href|src|action|formaction|data-(chart|marks|day|live|stream|poll))="(?=/)""",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Address { get; }

    public static string Under(PathString prefix, string html) =>
        prefix.HasValue ? Address.Replace(html, attribute => attribute.Value + prefix.ToUriComponent()) : html;
}
