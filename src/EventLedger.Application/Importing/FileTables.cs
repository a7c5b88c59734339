namespace EventLedger.Application;

/// <summary>What was made of each file, for a person to hold against the file itself.</summary>
internal static class FileTables
{
    /// <param name="inDetail">Gives each thing that was understood a row of its own, and adds each file's first entry.</param>
    public static Table[] Of(Delivery delivery, bool inDetail)
    {
        var files = Rows("files", ["file", "facts", "from", "to", "read_as"], delivery.Files, file =>
        {
            var days = Days(file);
            var entries = file.Facts.Count + file.Listed.Count + file.Closes.Sum(day => day.Count);
            return
            [
                file.File.Name,
                file.Messages.Count > 0 ? null : entries,
                days.Min(),
                days.Max(),
                inDetail ? Parts(file)[0] : file.Understood,
            ];
        });
        var details = delivery.Files.SelectMany(file =>
            Parts(file).Skip(1).Concat(FirstEntries(file)).Select(text => (file.File.Name, Text: text))
        );
        return inDetail
            ? [files, Rows("reading", ["file", "understood"], details, one => [one.Name, one.Text], "How each file is read")]
            : [files];
    }

    private static string[] Parts(ReadFile file) => file.Understood.Split("; ");

    private static List<LocalDate?> Days(ReadFile file) =>
        [
            .. file
                .Closes.Select(day => day.Date)
                .Concat(file.Facts.Select(read => read.Fact.FirstDay()))
                .Where(day => day > Dates.Earliest && day < Dates.Latest)
                .Cast<LocalDate?>(),
        ];

    private static IEnumerable<string> FirstEntries(ReadFile file) =>
        file
            .Facts.Take(1)
            .Concat(file.Listed.Take(1))
            .Concat(FirstClose(file))
            .Select(read => $"line {read.Line.Plain()} gives the {FactText.Of(read.Fact)}");

    private static IEnumerable<ReadFact> FirstClose(ReadFile file) =>
        file.Closes.MinBy(day => day.Lines[0]) is { } day ? [new(day.At(0), day.Lines[0])] : [];
}
