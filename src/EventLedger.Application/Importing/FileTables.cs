namespace EventLedger.Application;

/// <summary>What was made of each file, for a person to hold against the file itself.</summary>
internal static class FileTables
{
    public static Table Files(Delivery delivery) =>
        Rows("files", ["file", "facts", "from", "to", "read_as"], delivery.Files, file =>
        {
            var days = file
                .Closes.Select(day => day.Date)
                .Concat(file.Facts.Select(read => read.Fact.FirstDay()))
                .Where(day => day > Dates.Earliest && day < Dates.Latest)
                .Cast<LocalDate?>()
                .ToList();
            return
            [
                file.File.Name,
                file.Facts.Count + file.Listed.Count + file.Closes.Sum(day => day.Instruments.Count),
                days.Min(),
                days.Max(),
                file.Understood,
            ];
        });

    public static Table Examples(Delivery delivery) =>
        Rows(
            "examples",
            ["line", "read_as"],
            delivery.Files.SelectMany(file =>
                file.Facts.Take(1)
                    .Concat(file.Listed.Take(1))
                    .Concat(FirstClose(file))
                    .Select(read => (Origin: new Origin(file.File.Name, read.Line), read.Fact))
            ),
            one => [one.Origin.ToString(), FactText.Of(one.Fact)],
            "The first entry of each file"
        );

    private static IEnumerable<ReadFact> FirstClose(ReadFile file) =>
        file.Closes.MinBy(day => day.Lines[0]) is { } day
            ?
            [
                new(
                    new ClosingPrice(
                        day.Date,
                        day.Instruments[0],
                        day.Closes[0],
                        day.Volumes[0] == DayOfCloses.NoVolume ? null : day.Volumes[0]
                    ),
                    day.Lines[0]
                ),
            ]
            : [];
}
