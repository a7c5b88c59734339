using System.Text.RegularExpressions;
using EventLedger.Application;
using EventLedger.Formats.Reports;

namespace EventLedger.Simulation;

/// <summary>Sends each command to the ledger, tells the model of those that are accepted, and checks what must hold after any.</summary>
/// <param name="auditsAll">Otherwise the costly audit follows only some commands.</param>
internal sealed partial class Desk(World world, Subject ledger, Comparison comparison, bool auditsAll)
{
    /// <summary>What has been done so far, to show with a failure.</summary>
    public List<string> Steps { get; } = [];

    [GeneratedRegex("already|nothing to|No day was closed", RegexOptions.IgnoreCase, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex SaysNothingChanged { get; }

    /// <summary>The stops that name what a day still needs. Any other would mean that the ledger cannot go on from its own state.</summary>
    [GeneratedRegex(
        "has a close$|is not approved|cannot pass|count it twice|has not traded since",
        RegexOptions.None,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex WaitsForInput { get; }

    public static Import Importing(Delivery delivery, bool correct = false, LateChoice? late = null) =>
        Subject.Files(delivery.Files) with
        {
            Correct = correct,
            ConfirmDuplicates = true,
            Late = late,
        };

    public Task Import(Delivery delivery, bool correct = false) =>
        Do(Importing(delivery, correct), delivery.ToString(), () => delivery.Tell(world.Known));

    /// <summary>A command that must be carried out in full.</summary>
    /// <param name="tell">Does the same to the model.</param>
    public async Task<Report> Do(LedgerCommand command, string what, Action? tell = null, string actor = "operator")
    {
        var report = Subject.Done(await Send(command, what, actor));
        tell?.Invoke();
        await Audit(command);
        return report;
    }

    /// <param name="because">Words that the refusal must have.</param>
    public async Task Refuse(LedgerCommand command, string what, string because)
    {
        var refusal = (await Send(command, what)).Refusal;
        Assert.True(refusal is not null, $"It is accepted, and should be refused with '{because}'.");
        Assert.Contains(because, string.Join('\n', refusal.Problems), StringComparison.Ordinal);
    }

    /// <summary>If it is accepted, the caller tells the model and then asks for the audit.</summary>
    public async Task<Outcome<Report>> Send(LedgerCommand command, string what, string actor = "operator")
    {
        Steps.Add($"{command.Name} {what}");
        var before = ledger.Position;
        var outcome = await ledger.Command(command with { Reason = "Simulated" }, actor);
        if (outcome.Refusal is not null)
            Assert.True(ledger.Position == before, "A command that was refused wrote to the log.");
        else if (ledger.Position == before)
            Assert.True(
                SaysNothingChanged.IsMatch(outcome.Value.Summary[0]),
                $"It recorded nothing, and says: {outcome.Value.Summary[0]}"
            );
        return outcome;
    }

    /// <summary>It throws no dice, so that a seed gives the same history however often it is audited.</summary>
    public Task Audit(LedgerCommand command) =>
        auditsAll || Steps.Count % (command is AmendAction or Withdraw ? 3 : 40) == 0 ? Audit() : Task.CompletedTask;

    /// <summary>Verify, explain and close each rebuild the state in their own way, and must all find it sound.</summary>
    public async Task Audit()
    {
        Subject.Done(await ledger.Send(new Verify()));
        foreach (var book in world.Books.Where(book => book.Official.Count > 0))
            await comparison.Explanation(book.Official[^1]);
        var close = await ledger.Send(new Close(Delivery.Local(world.Market.Today.AddDays(7))) { DryRun = true });
        Assert.True(close.Refusal is null, string.Join('\n', close.Refusal?.Problems ?? []));
        Assert.All(close.Value.Problems, stop => Assert.Matches(WaitsForInput, stop.Fault));
    }
}
