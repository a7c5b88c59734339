namespace EventLedger.Application;

/// <summary>Records a corporate action, and shows its effect on every index that it touches.</summary>
/// <param name="Terms">By the names of the columns of actions.csv. Without an id, one is made from the instrument, type and ex-date.</param>
public sealed record EnterAction(ActionType Type, string Instrument, IReadOnlyDictionary<string, string> Terms)
    : RecordingCommand("action");

internal sealed class EnterActionValidator : AbstractValidator<EnterAction>
{
    public EnterActionValidator() =>
        RuleFor(command => command.Reason)
            .IsGiven("an exit price that is set by hand is a judgement")
            .When(command => command.Type is ActionType.Removal or ActionType.Takeover && command.Terms.ContainsKey("price"));
}

internal sealed class EnterActionHandler(Connection connection) : CommandHandler<EnterAction>(connection)
{
    protected override Outcome<Report> Decide(EnterAction command, Ledger ledger)
    {
        var fields = new Dictionary<string, string>(command.Terms)
        {
            ["type"] = command.Type.Word(),
            ["instrument"] = command.Instrument,
        };
        var isNamed = !fields.TryAdd("id", "new");
        var listing = ledger.Facts.Instrument(command.Instrument);
        if (FactEntry.Parse(FactKind.Action, fields).Refused(out var refusal, out var fact))
            return new Refusal([
                .. refusal.Problems.Concat(listing.Refusal?.Problems ?? []).DistinctBy(problem => (problem.Field, problem.Value)),
            ]);
        if (listing.Refusal is not null)
            return listing.Refusal;

        var names = new InstrumentNames(ledger.Facts);
        var action = (CorporateAction)fact.WithInstruments(name => names.Resolve(name) ?? name);
        action = isNamed ? action : Named(action, ledger.Facts, command.ConfirmDuplicates);

        // The notice that was awaited takes the place of the note.
        if (
            ledger.Facts.Actions.Find(action.Id)?.Fact is { } old
            && old != action
            && !(old.IsPending() && (old.Instrument, old.Type) == (action.Instrument, action.Type))
        )
            return new Problem(
                $"The ledger already has the {FactText.Of(old)}",
                $"To change it use 'action amend {old.Id}'; if this is a second action, give it an --id of its own",
                "id",
                old.Id
            );
        return Recorder.Record(ledger, command, action).Then(intake => ActionEffects.Report(intake, action));
    }

    /// <summary>The same notice gets the same id, so entering it twice adds nothing.</summary>
    internal static CorporateAction Named(CorporateAction action, Facts facts, bool another)
    {
        var tail = $"-{action.Type.Word()}-{action.ExDate.Iso()}";
        var id = string.Concat(action.Instrument.Take(Checks.LongestId - tail.Length - 3)) + tail;
        return Enumerable
            .Range(1, 99)
            .Select(count => action with { Id = count == 1 ? id : $"{id}-{count.Plain()}" })
            .FirstOrDefault(named => !another || facts.Actions.Find(named.Id) is null, action with { Id = id });
    }
}
