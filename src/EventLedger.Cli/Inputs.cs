using System.CommandLine.Parsing;
using System.Globalization;
using NodaTime.Text;

namespace EventLedger.Cli;

/// <summary>The kinds of option and argument, each read the same way in every culture.</summary>
internal static class Inputs
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string?> Text(string name, string placeholder, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Required = required,
        };

    public static Option<LocalDate?> Date(string name, string description, bool required = false) =>
        Parsed(name, "DATE", description, required, "a date such as 2024-03-15", text => Of(LocalDatePattern.Iso.Parse(text)));

    public static Option<LocalTime?> Time(string name, string description) =>
        Parsed(name, "TIME", description, required: false, "a time of day such as 09:30 or 09:30:15", Dates.TimeOfDay);

    public static Option<YearMonth?> Month(string name, string description) =>
        Parsed(name, "MONTH", description, required: false, "a month such as 2024-03", text =>
            Of(YearMonthPattern.Iso.Parse(text))
        );

    public static Option<decimal?> Number(string name, string description) =>
        Parsed<decimal>(name, "NUMBER", description, required: false, "a number such as 0.01", text =>
            decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : null
        );

    public static Option<long?> Whole(string name, string placeholder, string description) =>
        Parsed<long>(name, placeholder, description, required: false, "a whole number", text =>
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null
        );

    public static Option<T?> Word<T>(string name, string description, bool required = false)
        where T : struct, Enum =>
        Parsed(
            name,
            Words.All<T>().Count > 4 ? name[2..].ToUpperInvariant() : string.Join('|', Words.All<T>()),
            description,
            required,
            $"one of {string.Join(", ", Words.All<T>())}",
            Words.Parse<T>
        );

    public static Argument<string> Name(string name, string description) => new(name) { Description = description };

    public static Argument<string?> OptionalName(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };

    public static Argument<string[]> Names(string name, string description, bool required = false) =>
        new(name) { Description = description, Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore };

    /// <summary>A column of an input file as an option: ex_date is --ex-date.</summary>
    public static string OptionFor(string column) => "--" + column.Replace('_', '-');

    private static T? Of<T>(ParseResult<T> result)
        where T : struct => result.Success ? result.Value : null;

    private static Option<T?> Parsed<T>(
        string name,
        string placeholder,
        string description,
        bool required,
        string expected,
        Func<string, T?> parse
    )
        where T : struct
    {
        T? Read(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
                result.AddError($"{name} '{result.Tokens[0].Value}': Give {expected}.");
            return value;
        }
        return new(name)
        {
            Description = description,
            HelpName = placeholder,
            Required = required,
            CustomParser = Read,
        };
    }
}
