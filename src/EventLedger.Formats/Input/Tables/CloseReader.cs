namespace EventLedger.Formats.Input;

/// <summary>
/// Gathers closes by day. A history has millions, so a row whose date and instrument were seen before, and whose numbers are in
/// range, is taken without making an object. Every other row is read and checked as any fact is.
/// </summary>
internal sealed class CloseReader
{
    private readonly TableScan scan;
    private readonly Dictionary<LocalDate, DayOfCloses> days = [];
    private readonly NameLookup<DayOfCloses> daysByText = new();
    private readonly NameLookup<string> instruments = new();
    private DayOfCloses? lastDay;

    private CloseReader(TableScan scan) => this.scan = scan;

    public static List<DayOfCloses> Read(TableScan scan)
    {
        var reader = new CloseReader(scan);
        var groups = scan.Layout.Groups.Select(group => new Places(group)).ToArray();
        while (scan.MoveNext())
        {
            foreach (var places in groups)
            {
                var close = scan.Cells[places.Close];
                if (!scan.IsGap(close) && !reader.TakeFamiliar(places, close))
                    reader.TakeChecked(places.Group);
            }
        }
        return [.. reader.days.Values.OrderBy(day => day.Date)];
    }

    private bool TakeFamiliar(Places places, ReadOnlySpan<char> closeText)
    {
        var cells = scan.Cells;
        if (
            daysByText.Find(places.Date < 0 ? places.GivenDate : cells[places.Date]) is not { } day
            || instruments.Find(places.Instrument < 0 ? places.GivenInstrument : cells[places.Instrument]) is not { } instrument
            || !TryNumber(closeText, places.Close, CellType.Number, out var close)
            || !(IsModest(close) || Checks.Positive("close", close) is null)
        )
            return false;
        var volumeText = places.Volume < 0 ? [] : cells[places.Volume];
        if (volumeText.IsEmpty)
            day.Add(instrument, close, volume: null, cells.Line);
        else if (
            TryNumber(volumeText, places.Volume, CellType.Volume, out var volume)
            && (IsModest(volume) || Checks.NotNegative("volume", volume, Checks.LargestCount) is null)
        )
            day.Add(instrument, close, volume, cells.Line);
        else
            return false;
        return true;
    }

    /// <summary>Well inside every limit, which is quicker to see than the limits are to compare with.</summary>
    private static bool IsModest(decimal number) => number.FewDigits() is > 0 and < 1_000_000_000 && !decimal.IsNegative(number);

    private bool TryNumber(ReadOnlySpan<char> text, int column, CellType type, out decimal value)
    {
        if (scan.Cells.NumberAt(column) is not { } stored)
            return scan.Numbers.Read(text, type, scan.Cells.Line, out value) is null;
        value = stored;
        return true;
    }

    private void TakeChecked(ColumnGroup group)
    {
        var row = scan.Row.Start(group);
        var price = (ClosingPrice)FactRows.Read(FactKind.Close, row);
        if (!scan.Accepts(price.Problems()))
            return;
        // In a file that is in order of date, a day is about as long as the one before.
        if (!days.TryGetValue(price.Date, out var day))
            days[price.Date] = lastDay = day = new(price.Date, lastDay?.Count + 8 ?? 0);
        daysByText.Add(row.Raw("date").ToString(), day);
        var instrument = instruments.Find(price.Instrument) ?? instruments.Add(price.Instrument, price.Instrument);
        day.Add(instrument, price.Close, price.Volume, row.Line);
    }

    private sealed class Places(ColumnGroup group)
    {
        public ColumnGroup Group { get; } = group;
        public int Date { get; } = group.At.GetValueOrDefault("date", -1);
        public int Instrument { get; } = group.At.GetValueOrDefault("instrument", -1);
        public int Close { get; } = group.At["close"];
        public int Volume { get; } = group.At.GetValueOrDefault("volume", -1);
        public string? GivenDate { get; } = group.Given.GetValueOrDefault("date");
        public string? GivenInstrument { get; } = group.Given.GetValueOrDefault("instrument");
    }
}
