namespace EventLedger.Formats.Input;

/// <summary>The CSV of the ECB's data service: a row for each observation, with the key of its series.</summary>
internal static class EcbSeries
{
    public static Layout? LayoutOf(Sheet sheet, SheetRow header)
    {
        int Place(string name) => header.Places(cell => cell == name).DefaultIfEmpty(-1).First();
        var at = new Dictionary<string, int>
        {
            ["currency"] = Place("CURRENCY"),
            ["date"] = Place("TIME_PERIOD"),
            ["per_eur"] = Place("OBS_VALUE"),
        };
        if (at.ContainsValue(-1) || Place("KEY") is not (>= 0 and var key))
            return null;
        using var rows = sheet.Open();
        while (rows.MoveNext())
        {
            // The service also has monthly averages and effective rates, in the same columns.
            if (
                rows.Line > header.Line
                && rows[key].ToString() is { Length: > 0 } series
                && series != $"EXR.D.{rows[at["currency"]]}.EUR.SP00.A"
            )
                throw new UnreadableException(
                    new Problem("It is not a daily reference rate", "Fetch a series such as EXR.D.USD.EUR.SP00.A", "KEY", series),
                    rows.Line
                );
        }
        return new(
            TableShape.Rates,
            header,
            [new ColumnGroup(at).With("series", RateSeries.Reference.Word())],
            $"the ECB's reference rates, with {Layout.Spelt(header, at)}"
        )
        {
            HasGaps = true,
            OwnForm = sheet.Separator == ',',
        };
    }
}
