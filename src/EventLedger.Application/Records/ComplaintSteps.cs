namespace EventLedger.Application;

/// <summary>Records a complaint about one published level. The field <c>complaint</c> gives its number.</summary>
public sealed record RecordComplaint(string Index, LocalDate Date, string Complainant, string Text)
    : LedgerCommand("complaint record");

/// <summary>Records the findings of someone who had no part in the level (Article 9).</summary>
public sealed record InvestigateComplaint(long Complaint, string Findings) : LedgerCommand("complaint investigate");

/// <summary>Closes a complaint that has been investigated.</summary>
/// <param name="Response">What the complainant is told.</param>
public sealed record ResolveComplaint(long Complaint, ComplaintOutcome Outcome, string Response)
    : LedgerCommand("complaint resolve");

internal sealed class RecordComplaintValidator : AbstractValidator<RecordComplaint>
{
    public RecordComplaintValidator()
    {
        RuleFor(command => command.Complainant)
            .Must(name => name is not null && Checks.Text("complainant", name.Trim()) is null)
            .Otherwise(
                "It is blank, too long or holds a control character",
                $"Name the person or firm in up to {Checks.LongestText.Plain()} characters"
            );
        RuleFor(command => command.Text).IsProse();
    }
}

internal sealed class InvestigateComplaintValidator : AbstractValidator<InvestigateComplaint>
{
    public InvestigateComplaintValidator() => RuleFor(command => command.Findings).IsProse();
}

internal sealed class ResolveComplaintValidator : AbstractValidator<ResolveComplaint>
{
    public ResolveComplaintValidator()
    {
        RuleFor(command => command.Outcome)
            .IsInEnum()
            .Otherwise("It is no outcome", $"Use {string.Join(", ", Words.All<ComplaintOutcome>())}");
        RuleFor(command => command.Response).IsProse();
    }
}

internal sealed class RecordComplaintHandler(Connection connection) : CommandHandler<RecordComplaint>(connection)
{
    protected override Outcome<Report> Decide(RecordComplaint command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if (ledger.Facts.Index(command.Index).Refused(out var refusal, out var index))
            return refusal;
        if (
            !ledger
                .Facts.Family(index.Family)
                .Versions(command.Date, command.Date)
                .Any(version => version.Level.Index == index.Code)
        )
            return new Problem(
                $"No level of {index.Code} was published for that day",
                "Give the day of the level that the complaint is about",
                "date",
                command.Date.Iso()
            );
        var received = new ComplaintReceived(index.Code, command.Date, command.Complainant.Trim(), Complaint.Tidy(command.Text));
        var known = Complaint
            .All(ledger.Log)
            .Find(complaint => complaint.Received == received && complaint.Resolution is null)
            ?.Number;
        var number = known ?? ledger.Stage(received, reason: command.Reason);
        return new Report
        {
            Summary =
            [
                $"Complaint {number.Plain()} is {(known is null ? "" : "already ")}on record. Someone who had no part in that level must investigate it.",
            ],
            Fields = [new("complaint", number)],
        };
    }
}

internal sealed class InvestigateComplaintHandler(Connection connection) : CommandHandler<InvestigateComplaint>(connection)
{
    protected override Outcome<Report> Decide(InvestigateComplaint command, Ledger ledger)
    {
        if (Complaint.Find(ledger.Log, command.Complaint).Refused(out var refusal, out var complaint))
            return refusal;
        var findings = new ComplaintInvestigated(
            complaint.Number,
            complaint.Received.Index,
            complaint.Received.Date,
            Complaint.Tidy(command.Findings)
        );
        if (complaint.Investigations.Any(earlier => earlier.Fact == findings))
            return Report.Saying("These findings are already on record.");
        if (complaint.Bar(ledger) is { } problem)
            return problem;
        ledger.Stage(findings, reason: command.Reason);
        return Report.Saying($"The findings on complaint {complaint.Number.Plain()} are on record.");
    }
}

internal sealed class ResolveComplaintHandler(Connection connection) : CommandHandler<ResolveComplaint>(connection)
{
    protected override Outcome<Report> Decide(ResolveComplaint command, Ledger ledger)
    {
        if (Complaint.Find(ledger.Log, command.Complaint).Refused(out var refusal, out var complaint))
            return refusal;
        var (number, received) = (complaint.Number.Plain(), complaint.Received);
        var resolution = new ComplaintResolved(
            complaint.Number,
            received.Index,
            received.Date,
            command.Outcome,
            Complaint.Tidy(command.Response)
        );
        if (complaint.Resolution?.Fact == resolution)
            return Report.Saying("That outcome is already on record.");
        if (complaint.Bar(ledger) is { } problem)
            return problem;
        if (complaint.Investigations.Count == 0)
            return new Problem(
                "It has not been investigated",
                $"Use 'complaint investigate {number}' first",
                "complaint",
                number
            );
        ledger.Stage(resolution, reason: command.Reason);
        return Report.Saying(
            $"Complaint {number} is resolved as {command.Outcome.Word()}. Send {received.Complainant} the response; the ledger sends nothing."
        );
    }
}
