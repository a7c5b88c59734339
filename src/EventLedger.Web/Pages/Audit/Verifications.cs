using System.Security.Claims;

namespace EventLedger.Web.Pages;

/// <summary>One run of <see cref="Verify"/>. It goes on after the page that started it has been sent.</summary>
public sealed class Verification(string person, Instant started)
{
    public string Person => person;

    public Instant Started => started;

    /// <summary>What it is doing.</summary>
    public string Step { get; internal set; } = "Starting";

    public Task<Outcome<Report>> Work { get; internal set; } = null!;
}

/// <summary>This server's verifications, one at a time. They are no events: a log that vouched for itself would prove nothing.</summary>
public sealed class Verifications(Gateway gateway, ServerOptions options)
{
    private readonly Lock turn = new();

    public Verification? Current { get; private set; }

    /// <summary>The last that reached a verdict.</summary>
    public (Verification Run, Report Report)? Last { get; private set; }

    /// <returns>Null if another is still running.</returns>
    public Verification? Start(ClaimsPrincipal user, Verify request)
    {
        lock (turn)
        {
            if (Current is { Work.IsCompleted: false })
                return null;
            var run = new Verification(user.Identity!.Name!, options.Clock.GetCurrentInstant());
            run.Work = Task.Run(() => Run(user, request, run));
            return Current = run;
        }
    }

    private async Task<Outcome<Report>> Run(ClaimsPrincipal user, Verify request, Verification run)
    {
        try
        {
            var outcome = (await gateway.Send(user, request, step => run.Step = step)).Outcome;
            if (outcome.Refusal is null)
                Last = (run, outcome.Value);
            return outcome;
        }
        catch (StoreException failure)
        {
            return new Problem(failure.Message.TrimEnd('.'), "Try again, or tell the administrator");
        }
    }
}
