namespace EventLedger.Application;

/// <summary>Stages one event for each day's closes that the ledger does not have yet.</summary>
internal sealed class CloseRecorder(Intake intake, InstrumentNames names)
{
    private const int DaysPerReport = 50;

    private readonly Dictionary<string, Listing?> listings = [];
    private readonly Dictionary<string, (Origin? First, int More)> unknown = [];
    private readonly (DayOfCloses? Day, ReadFile? File, int Row)[] seen = new (DayOfCloses?, ReadFile?, int)[
        intake.Facts.Listings.All.Count
    ];
    private readonly List<string> instruments = [];
    private readonly List<decimal> closes = [];
    private readonly List<decimal?> volumes = [];

    public void Record(IEnumerable<(ReadFile? File, DayOfCloses Day)> delivered)
    {
        foreach (
            var (at, day) in delivered
                .GroupBy(part => part.Day.Date)
                .OrderBy(day => day.Key)
                .Index()
                .TakeWhile(_ => !intake.IsFull)
        )
        {
            if (at % DaysPerReport == 0)
                intake.Ledger.Connection.Progress?.Invoke($"Checking the closes of {day.Key.Iso()}");
            Record(day.Key, day);
        }
        if (intake.Command is Import { SkipUnknown: true } && unknown.Keys.Where(names.IsUnknown).ToList() is [_, ..] skipped)
        {
            intake.Warnings.Add(
                $"Passed over the closes of {Words.Counted(skipped.Count, "unknown instrument")}: {FactText.Few(skipped)}."
            );
            skipped.ForEach(name => unknown.Remove(name));
        }
        foreach (var (name, (first, more)) in unknown.TakeWhile(_ => !intake.IsFull))
        {
            var problem = names.Unknown(name, "instrument");
            if (first is not null && listings.Count > 1 && names.IsUnknown(name))
                problem = problem with { Remedy = $"{problem.Remedy}. To pass over its closes, add --skip-unknown" };
            intake.Refuse(
                more == 0 ? problem : problem with { Fault = $"{problem.Fault}, here and in {Words.Counted(more, "more row")}" },
                first
            );
        }
    }

    private static Origin? OriginOf(ReadFile? file, DayOfCloses day, int row) =>
        file is null ? null : new(file.Path, day.Lines[row]);

    private void Record(LocalDate date, IEnumerable<(ReadFile? File, DayOfCloses Day)> parts)
    {
        var (recorded, files, tally) = (intake.Facts.Closes.On(date), new List<ReadFile>(), intake.Count(FactKind.Close));
        instruments.Clear();
        closes.Clear();
        volumes.Clear();
        foreach (var (file, day) in parts)
        {
            var before = instruments.Count;
            for (var row = 0; row < day.Instruments.Count; row++)
            {
                if (Find(file, day, row) is { } listing && IsFirst(listing, file, day, row))
                    Take(listing, file, day, row, recorded?.Of(listing), tally);
            }
            if (file is not null && instruments.Count > before)
                files.Add(file);
        }
        if (instruments.Count == 0)
            return;
        intake.Stage(
            new ClosesRecorded(
                date,
                [.. instruments],
                [.. closes],
                volumes.Exists(volume => volume is not null) ? [.. volumes] : null
            ),
            files
        );
        intake.DaysOfCloses.Add(date);
    }

    private Listing? Find(ReadFile? file, DayOfCloses day, int row)
    {
        var name = day.Instruments[row];
        if (!listings.TryGetValue(name, out var listing))
            listings[name] = listing = names.Resolve(name) is { } id ? intake.Facts.Listings.Find(id) : null;
        if (listing is null)
            unknown[name] = unknown.TryGetValue(name, out var earlier)
                ? (earlier.First, earlier.More + 1)
                : (OriginOf(file, day, row), 0);
        return listing;
    }

    private bool IsFirst(Listing listing, ReadFile? file, DayOfCloses day, int row)
    {
        var (first, firstFile, firstRow) = seen[listing.Ordinal];
        if (first?.Date != day.Date)
        {
            seen[listing.Ordinal] = (day, file, row);
            return true;
        }
        var (volume, firstVolume) = (day.Volumes[row], first.Volumes[firstRow]);
        var (field, was, now) =
            first.Closes[firstRow] != day.Closes[row] ? ("close", first.Closes[firstRow], day.Closes[row])
            : volume != DayOfCloses.NoVolume && firstVolume != DayOfCloses.NoVolume ? ("volume", firstVolume, volume)
            : ("", 0, 0);
        if (was != now)
            intake.Refuse(
                new(
                    $"{OriginOf(firstFile, first, firstRow)} gives {was.Plain()} for {listing.Id} on {day.Date.Iso()}",
                    "Keep the one that is right",
                    field,
                    now.Plain()
                ),
                OriginOf(file, day, row)
            );
        else if (
            firstVolume == DayOfCloses.NoVolume
            && volume != firstVolume
            && instruments.LastIndexOf(listing.Id) is >= 0 and var at
        )
            volumes[at] = volume;
        return false;
    }

    private void Take(Listing listing, ReadFile? file, DayOfCloses day, int row, Stated<ClosingPrice>? old, Tally tally)
    {
        // A correction that gives no volume leaves the volume as it is.
        var (close, volume) = (
            day.Closes[row],
            day.Volumes[row] is var given && given != DayOfCloses.NoVolume ? given : old?.Fact.Volume
        );
        if (old is not null && old.Fact.Close == close && old.Fact.Volume == volume)
        {
            tally.Known++;
            return;
        }
        (tally.New, tally.Changed) = old is null ? (tally.New + 1, tally.Changed) : (tally.New, tally.Changed + 1);
        instruments.Add(listing.Id);
        closes.Add(close);
        volumes.Add(volume);
        if (!(day.Date <= intake.LastClosed))
            return;
        var price = new ClosingPrice(day.Date, listing.Id, close, volume);
        if (old is null)
            intake.NoteBackdated(new(price, file, day.Lines[row]));
        else if (!intake.MayCorrect)
            intake.Refuse(
                new(
                    $"It changes the {price.Key()} (event {old.Position.Plain()}), a day that is closed: {FactText.Change(old.Fact, price)}",
                    Corrections.Remedy
                ),
                OriginOf(file, day, row)
            );
    }
}
