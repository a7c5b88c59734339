using System.Globalization;
using NodaTime.Text;

namespace EventLedger.Web.Pages;

/// <summary>Values for the eye. They look the same in every country: ISO dates, UTC, a point, and commas between thousands.</summary>
public static class Figures
{
    private static readonly InstantPattern Time = InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd HH:mm:ss 'UTC'");
    private static readonly LocalDatePattern Spelled = LocalDatePattern.CreateWithInvariantCulture("dddd d MMMM uuuu");

    /// <param name="places">By default as many as it has.</param>
    public static string Number(decimal? value, int? places = null, bool withSign = false)
    {
        if (value is null)
            return "";
        var shown = places is { } kept ? Math.Round(value.Value, kept, MidpointRounding.AwayFromZero) : value.Value;
        var sign =
            shown < 0 ? "−"
            : shown > 0 && withSign ? "+"
            : "";
        return sign + Math.Abs(shown).ToString($"N{(places ?? shown.Scale).Plain()}", CultureInfo.InvariantCulture);
    }

    public static string Percent(decimal? fraction, int? places = 2, bool withSign = false) =>
        fraction is null ? "" : Number(fraction * 100, places, withSign) + "%";

    public static string Of(object? cell, Column? column = null, bool withSign = false) =>
        cell switch
        {
            decimal fraction when column is { Percent: true } => Percent(fraction, column.Places, withSign),
            decimal number => Number(number, column?.Places, withSign),
            long number => number.Plain(),
            int number => number.Plain(),
            bool flag => flag ? "yes" : "no",
            LocalDate day => day.Iso(),
            Instant time => Time.Format(time),
            _ => cell as string ?? "",
        };

    public static string InWords(LocalDate day) => Spelled.Format(day);

    /// <summary>The class that colours a change.</summary>
    public static string? Direction(decimal? change) =>
        change > 0 ? "up"
        : change < 0 ? "down"
        : null;

    /// <summary>A length or a place in a drawing.</summary>
    public static string Coordinate(decimal value) => Math.Round(value, 2).Plain();

    /// <summary>The name of a column, a field or a type as a heading.</summary>
    public static string Label(string name) =>
        name switch
        {
            "" => "",
            "isin" => "ISIN",
            "sha256" => "SHA-256",
            "ex_date" or "cut_off" or "spin-off" => Capital(name.Replace('_', '-')),
            "eur_amount" => "Amount in euro",
            "per_eur" => "Per euro",
            "rights" => "Rights issue",
            "bonus" => "Bonus issue",
            "tender" => "Tender offer",
            _ => char.IsUpper(name[0]) || name.Contains(' ') ? Capital(name) : Capital(name.Replace('_', ' ').Replace('-', ' ')),
        };

    public static string Capital(string text) => text is [var first, ..] ? char.ToUpperInvariant(first) + text[1..] : text;
}
