using System.Security.Cryptography;
using Microsoft.AspNetCore.Components;

namespace EventLedger.Web.Pages;

/// <summary>A form that sends one command. With a preview, it records only if the effect is still the one that the person saw.</summary>
public partial class CommandForm<TCommand>
    where TCommand : LedgerCommand
{
    private const int MostSuggested = 5000;

    private IReadOnlyList<Problem> problems = [];
    private List<Cells> instruments = [];
    private Report? effect;
    private bool moved;

    /// <summary>Tells it from the page's other forms.</summary>
    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>What the button that records says.</summary>
    [Parameter]
    public string Verb { get; set; } = "Record";

    [Parameter]
    public IReadOnlyList<Question> Questions { get; set; } = [];

    /// <summary>The command, without its reason and the options that every recording has.</summary>
    [Parameter, EditorRequired]
    public Func<Entry, TCommand> Build { get; set; } = null!;

    /// <summary>What the preview will show. Without it, the form records at once.</summary>
    [Parameter]
    public string? Promise { get; set; }

    /// <summary>Shows the effect of the empty form when the page opens.</summary>
    [Parameter]
    public bool Eager { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private bool Previews => Promise is not null;

    private Entry? Posted => Visit.Posted?.Text("form") == Name ? Visit.Posted : null;

    /// <summary>The problems that belong to no field.</summary>
    private List<Problem> Elsewhere => [.. problems.Where(problem => !Questions.Any(question => question.Owns(problem)))];

    protected override async Task OnParametersSetAsync()
    {
        if (Posted is not null)
            Visit.Require<TCommand>();
        if (!Visit.May<TCommand>() || !Visit.IsPresent)
            return;
        if (Posted is not null)
            await Submit(Posted);
        else if (Eager && Visit.Receipt is null)
            await Submit(new(name => Questions.Where(one => one.Name == name).Select(ValueOf).FirstOrDefault()));
        if (Questions.Any(question => question.Control == Control.Instrument))
            instruments = [.. (await Visit.Want(new ListInstruments())).Cells("instruments").Take(MostSuggested)];
    }

    /// <summary>Of all that the preview shows.</summary>
    private static string Digest(Report effect)
    {
        using var shown = new MemoryStream();
        ReportWriter.Write(
            effect with
            {
                Fields = [],
                Summary = [.. effect.Summary, .. effect.Warnings, .. effect.Problems.Select(one => one.ToString())],
            },
            ReportFormat.Json,
            shown
        );
        return Convert.ToHexStringLower(SHA256.HashData(shown.ToArray()));
    }

    private async Task Submit(Entry entry)
    {
        var command = (LedgerCommand)Build(entry) with { Reason = entry.Text("reason") };
        if (command is RecordingCommand recording)
            command = recording with
            {
                Correct = entry.Flag("correct"),
                ConfirmDuplicates = entry.Flag("confirm_duplicates"),
                Late = entry.Word<LateChoice>("late"),
            };
        if ((problems = entry.Problems).Count > 0)
            return;
        if (Previews)
        {
            effect = await Send(command with { DryRun = true });
            if (effect is null || entry.Text("intent") != "record")
                return;
            moved = entry.Text("seen") != Digest(effect);
            if (moved)
                return;
        }
        (effect, Visit.Receipt) = (null, await Send(command));
    }

    private async Task<Report?> Send(LedgerCommand command)
    {
        var outcome = (await Visit.Send(command)).Outcome;
        problems = outcome.Refusal?.Problems ?? [];
        return outcome.Refusal is null ? outcome.Value : null;
    }

    /// <summary>An address can fill a form in. There <c>date</c> is the time travel's, so <c>on</c> stands for the field.</summary>
    private string? ValueOf(Question question) =>
        Posted is not null
            ? (Posted.Has(question.Name) || question.Control == Control.Tick ? Posted.Text(question.Name) : question.Initial)
            : (Visit.Receipt is null ? Visit.Query.Text(question.Name == "date" ? "on" : question.Name) : null)
                ?? question.Initial;

    private bool IsWanted(Question question) =>
        ValueOf(question) is not null
        || problems
            .Concat(effect?.Problems ?? [])
            .Any(problem =>
                question.Owns(problem)
                || problem.Remedy.Contains($"--{question.Name.Replace('_', '-')}", StringComparison.Ordinal)
            );
}
