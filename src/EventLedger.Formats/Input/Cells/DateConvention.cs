namespace EventLedger.Formats.Input;

/// <summary>Whether a file's dates start with the day or the month. One answer holds for the whole file.</summary>
/// <param name="allDates">Every date of the file. It is read only if the first date that matters leaves the question open.</param>
/// <param name="usual">What this kind of download always uses. The file's own dates overrule it.</param>
internal sealed class DateConvention(DateOrder? chosen, IEnumerable<(string Text, int Line)> allDates, DateOrder? usual = null)
{
    private const string HowToWrite = "Write it as 2024-03-28";

    private readonly bool isChosen = chosen is not null;
    private DateOrder? order = chosen;
    private string reason = "as --dates says";
    private bool used;
    private bool shortYears;
    private bool any;
    private bool allIso = true;

    /// <summary>For what is typed, where there is no file to settle anything.</summary>
    public bool IsoOnly { get; init; }

    public string? InWords =>
        !any
            ? null
            : (
                used ? $"dates {order?.Word()}, {reason}"
                : allIso ? "ISO dates"
                : "dates that can be read in one way only"
            ) + (shortYears ? $", two-digit years from {DateText.FirstShortYear.Plain()}" : "");

    /// <summary>Gives the problem, without its field and value, or null.</summary>
    public Problem? Read(ReadOnlySpan<char> text, int line, out LocalDate date)
    {
        var read = DateText.Read(text);
        (date, any) = (read.DayFirst ?? default, true);
        if (!read.IsDate || (IsoOnly && DateText.Iso(text) is null))
            return NotADate(text);
        if (read.NearMidnight)
            return new("This late in the day it may be the next day at the exchange", "Give the trading day without a time");
        if (read.YearFirst is not null && !shortYears && !isChosen && MayStartWithYear())
            throw new UnreadableException(
                new Problem(
                    "The file's dates lie closer together if they start with the year",
                    "Write years in four digits, or give --dates day-first or --dates month-first if they end with it",
                    "date",
                    text.ToString()
                ),
                line
            );
        shortYears |= read.ShortYear;
        allIso &= DateText.Iso(text) is not null;
        if (read.DayFirst == read.MonthFirst)
            return null;

        if (order is null && !Learn(read, text, line))
            Search(read);
        if (order is null)
            throw new UnreadableException(
                new Problem(
                    "No date in the file shows whether the day or the month comes first",
                    "Give --dates day-first or --dates month-first",
                    "date",
                    text.ToString()
                ),
                line
            );
        used = true;
        if ((order == DateOrder.DayFirst ? read.DayFirst : read.MonthFirst) is not { } meant)
            return new($"The file's dates are {order.Value.Word()}, {reason}, and this one is not", "Write all dates in one way");
        date = meant;
        return null;
    }

    /// <summary>24-04-26 and 24-04-29 are three days in 2024 sooner than two days three years apart.</summary>
    private bool MayStartWithYear()
    {
        var dates = allDates
            .Select(cell => cell.Text)
            .Distinct()
            .Select(text => DateText.Read(text))
            .Where(date => date.ShortYear)
            .ToList();
        return dates.Count > 1
            && dates.TrueForAll(date => date.YearFirst is not null)
            && Span(date => date.YearFirst) < Span(date => date.DayFirst ?? date.MonthFirst);

        int Span(Func<DateText, LocalDate?> reading) =>
            dates.Min(reading) is { } first && dates.Max(reading) is { } last ? Period.DaysBetween(first, last) : 0;
    }

    private Problem NotADate(ReadOnlySpan<char> text) =>
        !IsoOnly && text.Length == 5 && !text.ContainsAnyExceptInRange('0', '9')
            ? new("It looks like a spreadsheet's day number", "Format the column as dates and save it again")
            : new("It is not a date", HowToWrite);

    private bool Learn(DateText read, ReadOnlySpan<char> text, int line)
    {
        if (read.Proves is { } proven)
            (order, reason) = (proven, $"as '{text}' on line {line.Plain()} shows");
        return order is not null;
    }

    private void Search(DateText asked)
    {
        if (allDates.Any(cell => Learn(DateText.Read(cell.Text), cell.Text, cell.Line)))
            return;
        (order, reason) = asked.Dotted
            ? (DateOrder.DayFirst, "as dates with dots are")
            : (usual, "as this kind of download has them");
    }
}
