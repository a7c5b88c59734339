using Microsoft.AspNetCore.Components;

namespace EventLedger.Web.Pages;

/// <summary>A part of a page. Razor writes every value as text, so nothing that a user typed can become markup.</summary>
public abstract class PagePart : ComponentBase
{
    [CascadingParameter]
    public Visit Visit { get; set; } = null!;

    protected Links Links => Visit.Links;

    protected Moment Moment => Visit.Moment;
}

/// <summary>Asks for what it shows, and is drawn only if nothing was refused.</summary>
public abstract class ConsolePage : PagePart
{
    public override async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        Visit.Title = await Load();
        if (Visit is { Refusal: null, Instead: null })
            await base.SetParametersAsync(ParameterView.Empty);
    }

    /// <returns>The title.</returns>
    protected abstract Task<string> Load();
}

/// <summary>A page that is only the form of one command.</summary>
public abstract class FormPage<TCommand> : ConsolePage
    where TCommand : LedgerCommand
{
    protected abstract string Title { get; }

    protected sealed override Task<string> Load()
    {
        Visit.Require<TCommand>();
        return Task.FromResult(Title);
    }
}
