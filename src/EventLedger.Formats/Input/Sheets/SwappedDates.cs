namespace EventLedger.Formats.Input;

/// <summary>
/// A spreadsheet that opens dates of the other order turns 02/01 into 1 February, and leaves 13/01 as text. The column then
/// has text dates beside real ones that never pass the twelfth of a month.
/// </summary>
internal sealed class SwappedDates(int columns)
{
    private readonly (string Text, int Line)?[] leftAsText = new (string, int)?[columns];
    private readonly bool[] swappable = new bool[columns];
    private readonly bool[] pastTwelfth = new bool[columns];

    public void See(int column, object? value, int line)
    {
        if (value is DateTime day)
        {
            swappable[column] |= day.Day != day.Month;
            pastTwelfth[column] |= day.Day > 12;
        }
        else if (
            value is string { Length: > 0 } text
            && leftAsText[column] is null
            && char.IsAsciiDigit(text[0])
            && DateText.Read(text).Proves is not null
        )
            leftAsText[column] = (text, line);
    }

    public void Check()
    {
        for (var column = 0; column < columns; column++)
        {
            if (leftAsText[column] is var (text, line) && swappable[column] && !pastTwelfth[column])
                throw new UnreadableException(
                    new Problem(
                        "It is text among real dates that never pass the 12th, so the spreadsheet has probably swapped their days and months",
                        "Import the file that the workbook was made from, or make every date a real one",
                        "date",
                        text
                    ),
                    line
                );
        }
    }
}
