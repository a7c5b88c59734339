namespace EventLedger.Application;

/// <summary>Keeps a suspended line in its indices, and sets the day on which to look again.</summary>
public sealed record Reassess(string Instrument, LocalDate Until) : RecordingCommand("action reassess");

internal sealed class ReassessValidator : AbstractValidator<Reassess>
{
    public ReassessValidator()
    {
        RuleFor(command => command.Reason).IsGiven("keeping a suspended line is a judgement");
        RuleFor(command => (LocalDate?)command.Until).IsPlausible().OverridePropertyName("until");
    }
}

internal sealed class ReassessHandler(Connection connection) : CommandHandler<Reassess>(connection)
{
    protected override Outcome<Report> Decide(Reassess command, Ledger ledger) =>
        ledger
            .Facts.Instrument(command.Instrument)
            .Then(listing =>
                listing.Suspension(command.Until) is null
                    ? new Problem(
                        $"It is not suspended on {command.Until.Iso()}",
                        "Enter the suspension first, or check the date",
                        "instrument",
                        listing.Id
                    )
                    : Recorder
                        .Record(ledger, command, new Reassessment(listing.Id, command.Until))
                        .Then<Report>(intake =>
                            Report.Saying(
                                $"{(intake.Staged.Count == 0 ? "Already recorded: " : "")}{listing.Id} stays at its last price, and is looked at again on {command.Until.Iso()}."
                            ) with
                            {
                                Warnings = intake.Warnings,
                            }
                        )
            );
}
