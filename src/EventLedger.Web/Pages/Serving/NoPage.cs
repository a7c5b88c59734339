namespace EventLedger.Web.Pages;

/// <summary>Answers an address that leads nowhere.</summary>
public sealed class NoPage : ConsolePage
{
    protected override Task<string> Load()
    {
        Visit.NotFound();
        return Task.FromResult("");
    }
}
