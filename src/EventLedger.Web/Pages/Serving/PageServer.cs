using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http.Features;

namespace EventLedger.Web.Pages;

/// <summary>Answers a request with a page. Every form's token is checked here, before any page sees what was posted.</summary>
internal static class PageServer
{
    public const int LargestUpload = 64 << 20;
    private const int LargestForm = 1 << 20;

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static async Task Serve<TPage>(HttpContext http)
        where TPage : ConsolePage
    {
        var headers = http.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            Policy,
            "nosniff",
            "no-cache, no-store"
        );
        (headers.Pragma, headers["Referrer-Policy"]) = ("no-cache", "same-origin");
        var gateway = http.RequestServices.GetRequiredService<Gateway>();
        var (visit, body) = (new Visit(http, gateway, person: null), "");
        try
        {
            visit = new(
                http,
                gateway,
                await http.RequestServices.GetRequiredService<Doorkeeper>().Identify(http.User, http.RequestAborted)
            );
            if (HttpMethods.IsPost(http.Request.Method))
                await ReadForm(visit);
            body = await Draw<TPage>(visit);
            // The page was drawn from the ledger as it stood before the command.
            if (visit.Receipt is { } receipt)
                body = await Draw<TPage>(visit = new(http, gateway, visit.Person) { Receipt = receipt });
        }
        catch (StoreException failure)
        {
            visit.Refuse(
                new(failure.Message.TrimEnd('.'), "Try again, or tell the administrator"),
                StatusCodes.Status503ServiceUnavailable
            );
        }
        if (visit.Instead is null && visit.Query.Text("csv") is not null)
            visit.NotFound();
        var answer = visit.Instead
            ?? Results.Text(
                Prefixing.Under(http.Request.PathBase, await Render<Layout>(visit, ("Body", new MarkupString(body)))),
                "text/html; charset=utf-8"
            );
        await answer.ExecuteAsync(http);
    }

    private static async Task<string> Draw<TPage>(Visit visit)
        where TPage : ConsolePage
    {
        if (visit.Person is not null)
            await visit.Arrive();
        return visit.Refusal is null ? await Render<TPage>(visit) : "";
    }

    private static async Task ReadForm(Visit visit)
    {
        var (http, largest) = (visit.Http, visit.Person is null ? LargestForm : LargestUpload);
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
            size.MaxRequestBodySize = largest;
        try
        {
            var form = http.Request.HasFormContentType ? await http.Request.ReadFormAsync(http.RequestAborted) : null;
            if (form is not null && await http.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(http))
                visit.Posted = new(name => form[name].FirstOrDefault(), form.Files);
            else
                visit.Refuse(
                    new("The form has expired, or did not come from this console. Nothing was recorded", "Send it again"),
                    StatusCodes.Status400BadRequest
                );
        }
        catch (Exception unreadable) when (unreadable is IOException or InvalidDataException)
        {
            visit.Refuse(
                new(
                    $"The form is damaged, or larger than {(largest >> 20).Plain()} MiB. Nothing was recorded",
                    "Send less at a time, or use the command line"
                ),
                StatusCodes.Status400BadRequest
            );
        }
    }

    private static async Task<string> Render<TPart>(Visit visit, params (string Name, object Value)[] parameters)
        where TPart : PagePart
    {
        var services = visit.Http.RequestServices;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        RenderFragment part = tree =>
        {
            tree.OpenComponent<TPart>(0);
            tree.AddMultipleAttributes(1, parameters.Select(one => KeyValuePair.Create(one.Name, one.Value)));
            tree.CloseComponent();
        };
        var root = ParameterView.FromDictionary(
            new Dictionary<string, object?>
            {
                ["Value"] = visit,
                ["IsFixed"] = true,
                ["ChildContent"] = part,
            }
        );
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<CascadingValue<Visit>>(root)).ToHtmlString()
        );
    }
}
