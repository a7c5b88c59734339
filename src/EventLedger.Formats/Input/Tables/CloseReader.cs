namespace EventLedger.Formats.Input;

/// <summary>
/// Gathers closes by day. A history has millions, so a row whose date and instrument were seen before, and whose numbers are in
/// range, is taken without making an object. Every other row is read and checked as any fact is.
/// </summary>
internal sealed class CloseReader
{
    private readonly TableScan scan;
    private readonly Dictionary<LocalDate, DayOfCloses> days = [];
    private readonly Dictionary<string, DayOfCloses>.AlternateLookup<ReadOnlySpan<char>> daysByText = new Dictionary<
        string,
        DayOfCloses
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> instruments = new HashSet<string>().GetAlternateLookup<
        ReadOnlySpan<char>
    >();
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
        var (cells, volume) = (scan.Cells, DayOfCloses.NoVolume);
        var volumeText = places.Volume < 0 ? [] : cells[places.Volume];
        if (
            !daysByText.TryGetValue(places.Date < 0 ? places.GivenDate : cells[places.Date], out var day)
            || !instruments.TryGetValue(
                places.Instrument < 0 ? places.GivenInstrument : cells[places.Instrument],
                out var instrument
            )
            || !TryNumber(closeText, places.Close, CellType.Number, out var close)
            || Checks.Positive("close", close) is not null
        )
            return false;
        if (
            !volumeText.IsEmpty
            && (
                !TryNumber(volumeText, places.Volume, CellType.Volume, out volume)
                || Checks.NotNegative("volume", volume, Checks.LargestCount) is not null
            )
        )
            return false;
        day.Add(instrument, close, volume, cells.Line);
        return true;
    }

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
            days[price.Date] = lastDay = day = new(price.Date, lastDay?.Lines.Count ?? 0);
        daysByText[row.Raw("date")] = day;
        if (!instruments.TryGetValue(price.Instrument, out var instrument))
            instruments.Set.Add(instrument = price.Instrument);
        day.Add(instrument, price.Close, price.Volume ?? DayOfCloses.NoVolume, row.Line);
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
