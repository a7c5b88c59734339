using System.Runtime.InteropServices;

namespace EventLedger.Application;

/// <summary>Stages one event for each day's closes that the ledger does not have yet.</summary>
internal sealed class CloseRecorder(Intake intake, InstrumentNames names)
{
    private const int DaysPerReport = 50;

    private readonly NameLookup<Listing> listings = new();
    private readonly Dictionary<string, (Origin? First, int More)> unknown = [];
    private readonly (DayOfCloses? Day, ReadFile? File, int Row)[] seen = new (DayOfCloses?, ReadFile?, int)[
        intake.Facts.Listings.All.Count
    ];
    private readonly List<string> instruments = [];
    private ValueList<string> lastInstruments = [];
    private NumberColumn.Builder closes = new(0);
    private NumberColumn.Builder volumes = new(0);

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
            if (first is not null && listings.Count + unknown.Count > 1 && names.IsUnknown(name))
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
        var expected = parts.Sum(part => part.Day.Count);
        (closes, volumes) = (new(expected), new(expected));
        foreach (var (file, day) in parts)
        {
            var before = instruments.Count;
            for (var row = 0; row < day.Count; row++)
            {
                if (Find(file, day, row) is { } listing && IsFirst(listing, file, day, row))
                    Take(listing, file, day, row, recorded?.Of(listing), tally);
            }
            if (file is not null && instruments.Count > before)
                files.Add(file);
        }
        if (instruments.Count == 0)
            return;
        if (!lastInstruments.AsSpan().SequenceEqual(CollectionsMarshal.AsSpan(instruments)))
            lastInstruments = [.. instruments];
        intake.Stage(
            new ClosesRecorded(
                date,
                lastInstruments,
                closes.Finish(),
                volumes.Finish() is { IsBlank: false } given ? given : null
            ),
            files
        );
        var (firstDay, firstFile, firstRow) = seen[intake.Facts.Listings[instruments[0]].Ordinal];
        intake.DaysOfCloses[date] = OriginOf(firstFile, firstDay!, firstRow);
    }

    private Listing? Find(ReadFile? file, DayOfCloses day, int row)
    {
        var name = day.Instruments[row];
        if (listings.Find(name) is { } familiar)
            return familiar;
        if (unknown.TryGetValue(name, out var earlier))
            unknown[name] = (earlier.First, earlier.More + 1);
        else if (names.Resolve(name) is { } id && intake.Facts.Listings.Find(id) is { } listing)
            return listings.Add(name, listing);
        else
            unknown[name] = (OriginOf(file, day, row), 0);
        return null;
    }

    private bool IsFirst(Listing listing, ReadFile? file, DayOfCloses day, int row)
    {
        var (first, firstFile, firstRow) = seen[listing.Ordinal];
        if (first?.Date != day.Date)
        {
            seen[listing.Ordinal] = (day, file, row);
            return true;
        }
        var (earlier, again) = (first.At(firstRow), day.At(row));
        var (field, was, now) =
            earlier.Close != again.Close ? ("close", earlier.Close, again.Close)
            : earlier.Volume is { } firstVolume && again.Volume is { } volume ? ("volume", firstVolume, volume)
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
        else if (earlier.Volume is null && again.Volume is not null && instruments.LastIndexOf(listing.Id) is >= 0 and var at)
            volumes[at] = again.Volume;
        return false;
    }

    private void Take(Listing listing, ReadFile? file, DayOfCloses day, int row, Stated<ClosingPrice>? old, Tally tally)
    {
        // A correction that gives no volume leaves the volume as it is.
        var (close, volume) = (day.Closes[row]!.Value, day.Volumes[row] ?? old?.Fact.Volume);
        if (old is not null && old.Fact.Close == close && old.Fact.Volume == volume)
        {
            tally.Known++;
            return;
        }
        (tally.New, tally.Changed) = old is null ? (tally.New + 1, tally.Changed) : (tally.New, tally.Changed + 1);
        instruments.Add(listing.Id);
        closes.Add(close);
        volumes.Add(volume);
        if (day.Date <= intake.LastClosed)
            Backdate(new(day.Date, listing.Id, close, volume), old, file, day, row);
    }

    private void Backdate(ClosingPrice price, Stated<ClosingPrice>? old, ReadFile? file, DayOfCloses day, int row)
    {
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
