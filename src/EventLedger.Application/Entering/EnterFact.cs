namespace EventLedger.Application;

/// <summary>Records one fact without a file.</summary>
/// <param name="Fields">By the names of its file's columns.</param>
public sealed record EnterFact(FactKind Kind, IReadOnlyDictionary<string, string> Fields) : RecordingCommand("enter")
{
    public static IReadOnlyList<FactKind> Kinds { get; } =
    [
        FactKind.Close,
        FactKind.Shares,
        FactKind.FreeFloat,
        FactKind.Instrument,
        FactKind.Rate,
        FactKind.Tax,
        FactKind.Holiday,
        FactKind.Launch,
        FactKind.Eligibility,
    ];
}

internal sealed class EnterFactValidator : AbstractValidator<EnterFact>
{
    public EnterFactValidator()
    {
        RuleFor(command => command.Kind)
            .Must(EnterFact.Kinds.Contains)
            .Otherwise(
                "That kind of fact is not entered singly",
                $"Use {string.Join(", ", EnterFact.Kinds.Select(kind => kind.Word()))}, or import a file"
            );
        RuleFor(command => command.Reason)
            .IsGiven("a decision on eligibility is a judgement")
            .When(command => command.Kind == FactKind.Eligibility);
    }
}

internal sealed class EnterFactHandler(Connection connection) : CommandHandler<EnterFact>(connection)
{
    protected override Outcome<Report> Decide(EnterFact command, Ledger ledger)
    {
        if (
            FactEntry
                .Parse(
                    command.Kind,
                    command.Kind == FactKind.Instrument ? Completed(command.Fields, ledger.Facts) : command.Fields
                )
                .Refused(out var refusal, out var fact)
            || Recorder.Record(ledger, command, fact).Refused(out refusal, out var intake)
        )
            return refusal;
        var said = intake.Count(command.Kind) switch
        {
            { Known: > 0 } => "Already recorded",
            { Changed: > 0 } => "Changed",
            _ => "New",
        };
        var report = Report.Saying($"{said}: {FactText.Of(fact)}.") with
        {
            Warnings = [.. intake.Warnings, .. Doubts.About(intake)],
        };
        return Corrections.Settle(intake).Then<Report>(corrections => report.And(corrections));
    }

    /// <summary>An instrument that the ledger knows keeps whatever is not given, as it stood on the date. An empty value removes a field.</summary>
    private static IReadOnlyDictionary<string, string> Completed(IReadOnlyDictionary<string, string> given, Facts facts)
    {
        // The id is enough to look it up and to read the date. Whatever else is wrong is reported with the whole row.
        var (id, dated) = (
            given.GetValueOrDefault("instrument", "").Trim(),
            NodaTime.Text.LocalDatePattern.Iso.Parse(given.GetValueOrDefault("date", "").Trim())
        );
        var isWhole = FactEntry.Columns(FactKind.Instrument).All(column => !column.Required || given.ContainsKey(column.Name));
        var names = new InstrumentNames(facts);
        if (
            (
                facts.Listings.Find(id)
                ?? (
                    isWhole
                        ? facts.Listings.Find(names.IdOf(id, given["market"].ToUpperInvariant()))
                        : facts.Listings.Find(names.Resolve(id) ?? id)
                )
            )
            is not { } listing
        )
            return given;

        var fields = new Dictionary<string, string>(FactEntry.Fields(listing.On(dated.Success ? dated.Value : Dates.Earliest)));
        fields.Remove("date");
        foreach (var (name, value) in given.Where(field => field.Key != "instrument"))
            fields[name] = value;
        return fields;
    }
}
