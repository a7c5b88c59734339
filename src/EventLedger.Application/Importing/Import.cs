namespace EventLedger.Application;

/// <summary>Records the facts in some files, all or nothing.</summary>
public sealed record Import(IReadOnlyList<InputFile> Files, ReadOptions Options) : RecordingCommand("import");

internal sealed class ImportValidator : AbstractValidator<Import>
{
    public ImportValidator() =>
        RuleFor(import => import.Files).NotEmpty().Otherwise("There is nothing to import", "Name a file or a folder");
}

internal sealed class ImportHandler(Connection connection) : CommandHandler<Import>(connection)
{
    // A long history is checked day by day as it is closed.
    private const int MostClosesChecked = 500_000;

    private Delivery? delivery;

    protected override Outcome<Report> Decide(Import command, Ledger ledger)
    {
        ledger.Connection.Progress?.Invoke($"Reading {Words.Counted(command.Files.Count, "file")}");
        // A pipe can be read only once, so a second attempt keeps what the first one read.
        delivery ??= DeliveryReader.Read(command.Files, command.Options);
        if (Recorder.Record(ledger, command, delivery).Refused(out var refusal, out var intake))
            return refusal;
        return Corrections.Settle(intake).Then<Report>(corrections => Received(intake, delivery).And(corrections));
    }

    private static Report Received(Intake intake, Delivery delivery)
    {
        var tallies = intake.Tallies.Where(kind => kind.Value.New + kind.Value.Changed + kind.Value.Known > 0).ToList();
        var (added, changed) = (tallies.Sum(kind => kind.Value.New), tallies.Sum(kind => kind.Value.Changed));
        var files = Words.Counted(delivery.Files.Count, "file");
        return new()
        {
            Summary =
            [
                added + changed == 0
                    ? $"The ledger already has everything in {files}."
                    : $"From {files}: {added.Plain()} new and {changed.Plain()} changed facts.",
            ],
            Tables =
            [
                Rows("facts", ["kind", "new", "changed", "already_recorded"], tallies, kind =>
                    [kind.Key.Word(), kind.Value.New, kind.Value.Changed, kind.Value.Known]
                ),
                Rows("files", ["file", "facts", "read_as"], delivery.Files, file =>
                    [
                        file.File.Name,
                        file.Facts.Count + file.Listed.Count + file.Closes.Sum(day => day.Instruments.Count),
                        file.Understood,
                    ]
                ),
            ],
            Warnings = [.. intake.Warnings, .. added + changed <= MostClosesChecked ? Doubts.About(intake) : []],
        };
    }
}
