using System.Globalization;

namespace EventLedger.Formats.Input;

/// <summary>
/// Reads <c>time,instrument,price,[cancelled]</c> or <c>time,currency,per_eur</c> a line at a time, as it arrives. The general table
/// reader settles a file's conventions from the whole of it, which a pipe cannot wait for, so here there is one spelling.
/// </summary>
/// <param name="day">For times that come without a date.</param>
public sealed class TradeReader(TextReader input, string file, LocalDate? day = null)
{
    public const int LongestLine = 4096;

    private const int MostColumns = 32;
    private const int MostNames = 1_000_000;
    private const string Header = "time,instrument,price";

    private readonly char[] buffer = new char[16 * LongestLine];
    private readonly HashSet<string> names = new(StringComparer.Ordinal);
    private (int Start, int End) unread;
    private (int Time, int Name, int Price, int Cancelled, int Count, char Separator, bool Rates)? columns;
    private (string Seconds, string Offset, LocalDateTime? At) lastTime = ("", "", null);
    private int line;

    public string File => file;

    /// <summary>Why the reading stopped before the end, if it did.</summary>
    public Problem? Problem { get; private set; }

    /// <summary>False at the end, and at the first line that cannot be read.</summary>
    public bool TryRead(out Trade trade)
    {
        while (Problem is null && TryReadLine(out var text))
        {
            if (text.IsWhiteSpace())
                continue;
            if (columns is null)
                ReadHeader(text.TrimStart('\uFEFF').ToString());
            else if (ReadRow(text) is { } row)
            {
                trade = row;
                return true;
            }
        }
        if (columns is null && Problem is null)
            Problem = new("It is empty", $"Start it with the line {Header}", Origin: new(file));
        trade = default;
        return false;
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) =>
        cell.Trim() is ['"', .. var quoted, '"'] ? quoted : cell.Trim();

    private Trade? Refuse(string fault, string remedy, string? field = null, ReadOnlySpan<char> value = default)
    {
        Problem = new(fault, remedy, field, field is null ? null : value.ToString(), new(file, line));
        return null;
    }

    private bool TryReadLine(out ReadOnlySpan<char> text)
    {
        line++;
        while (true)
        {
            var rest = buffer.AsSpan(unread.Start..unread.End);
            var end = rest.IndexOf('\n');
            text = end < 0 ? rest : rest[..end];
            if (text.Length > LongestLine)
                return Refuse($"The line is longer than {LongestLine.Plain()} characters", "Give one trade a line") is not null;
            if (end >= 0)
            {
                unread.Start += end + 1;
                return true;
            }
            rest.CopyTo(buffer);
            var read = input.Read(buffer, rest.Length, buffer.Length - rest.Length);
            unread = (0, read == 0 ? 0 : rest.Length + read);
            text = buffer.AsSpan(0, rest.Length);
            if (read == 0)
                return !text.IsEmpty;
        }
    }

    private void ReadHeader(string text)
    {
        var separator = text.FirstOrDefault(c => c is ',' or ';' or '\t', ',');
        var found = text.Split(separator).Select(cell => Bare(cell).ToString().ToLowerInvariant()).ToList();
        var rates = !found.Contains("instrument") && found.Contains("per_eur");
        var (time, name, price) = (
            found.IndexOf("time"),
            found.IndexOf(rates ? "currency" : "instrument"),
            found.IndexOf(rates ? "per_eur" : "price")
        );
        if (time < 0 || name < 0 || price < 0 || found.Count > MostColumns || found.Distinct().Count() < found.Count)
            Refuse(
                $"It does not name the columns, names one twice or has more than {MostColumns.Plain()}",
                $"Start with the line {Header}, or time,currency,per_eur for rates",
                "header",
                text.Trim()
            );
        else
            columns = (time, name, price, found.IndexOf("cancelled"), found.Count, separator, rates);
    }

    private Trade? ReadRow(ReadOnlySpan<char> text)
    {
        var at = columns!.Value;
        Span<Range> cells = stackalloc Range[MostColumns + 1];
        if (text.Split(cells, at.Separator) != at.Count)
            return Refuse(
                $"The line does not have the header's {at.Count.Plain()} columns",
                "Write a price with a decimal point, and with no other mark"
            );
        if (Time(Bare(text[cells[at.Time]])) is not { } time)
            return Refuse(
                "It is not a time",
                "Write it as 2024-05-07T09:00:01.250+02:00; without an offset it is Amsterdam time",
                "time",
                text[cells[at.Time]]
            );
        var digits = Bare(text[cells[at.Price]]);
        if (
            !decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var price)
            || price is <= 0 or > Checks.LargestAmount
            || digits.Length > 24
        )
            return Refuse(
                "It is not a price",
                $"Give a number above 0 and at most {Checks.LargestAmount.Plain()}, such as 12.50, in at most 24 characters",
                at.Rates ? "per_eur" : "price",
                digits
            );
        var flag = at.Cancelled < 0 ? [] : Bare(text[cells[at.Cancelled]]);
        if ((flag.IsEmpty ? false : Spelling.YesOrNo(flag.ToString())) is not { } cancels)
            return Refuse("It is neither yes nor no", "Write yes on the line that takes a trade back", "cancelled", flag);
        var name = Bare(text[cells[at.Name]]);
        if (at.Rates && Trade.RateOf(Trade.NameOfRate(name.ToString())) is null)
            return Refuse(
                "It is not a currency with a rate of its own",
                "Use three letters, such as USD; GBP for pence",
                "currency",
                name
            );
        return new(time, Known(at.Rates ? Trade.NameOfRate(name.ToString()) : name), price, cancels, line);
    }

    /// <summary>A feed repeats a few thousand names, so each becomes a string once.</summary>
    private string Known(ReadOnlySpan<char> name)
    {
        if (names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var known))
            return known;
        known = name.ToString();
        if (names.Count < MostNames && known.Length <= Checks.LongestId)
            names.Add(known);
        return known;
    }

    /// <summary>Most lines have the second of the line before, so only their fraction is read.</summary>
    private LocalDateTime? Time(ReadOnlySpan<char> text)
    {
        var point = text.IndexOf('.');
        var seconds = point < 0 ? text : text[..point];
        var rest = point < 0 ? [] : text[(point + 1)..];
        var places = rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length;
        if (point >= 0 && (places is 0 or > 9 || point is not (8 or 19)))
            return null;
        if (!seconds.SequenceEqual(lastTime.Seconds) || !rest[places..].SequenceEqual(lastTime.Offset))
            lastTime = (
                seconds.ToString(),
                rest[places..].ToString(),
                Amsterdam.Parse(string.Concat(seconds, rest[places..]), day)
            );
        var nanoseconds = 0L;
        for (var place = 0; place < 9; place++)
            nanoseconds = nanoseconds * 10 + (place < places ? rest[place] - '0' : 0);
        return lastTime.At?.PlusNanoseconds(nanoseconds);
    }
}
