using System.Net;
using Microsoft.AspNetCore.Authentication;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace EventLedger.Web.Pages;

/// <summary>Says what went wrong in an exchange with the identity provider, and who can mend it.</summary>
internal static class ProviderFailures
{
    private const string SeeLog = "Sign in with a key, or ask an administrator to look in the server's log";
    private const int LongestDetail = 500;

    public static Problem Explain(Exception fault) =>
        (fault, fault.Data["error"] as string) switch
        {
            (HttpRequestException { StatusCode: HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden }, _)
            or (_, "invalid_client" or "unauthorized_client") => new(
                "Your organisation's identity provider does not accept this server's client id and secret",
                $"An administrator must check {Provider.ClientVariable} and {Provider.SecretVariable} against the provider"
            ),
            (_, "access_denied") => Declined,
            (_, { } error) => new("Your organisation's identity provider answered with that error", SeeLog, "error", error),
            // The library has no type or code for a refusal of access.
            (AuthenticationFailureException, _) when fault.Message.Contains("denied", StringComparison.Ordinal) => Declined,
            (AuthenticationFailureException or OpenIdConnectProtocolInvalidNonceException, _) => new(
                "This sign-in took too long, was used already, or was not started in this browser",
                "Start it again from this page, with cookies allowed"
            ),
            (SecurityTokenException, _) => new("Your organisation did not confirm who you are: its token is not valid", SeeLog),
            _ => new(
                "Your organisation's identity provider cannot be reached, or gave an answer that cannot be used",
                "Try again later. " + SeeLog
            ),
        };

    /// <summary>For the log. The provider wrote part of it.</summary>
    public static string Detail(Exception fault)
    {
        var cause = fault.GetBaseException();
        var said = cause == fault ? fault.Message : $"{cause.Message} ({fault.Message})";
        return string.Concat(said.Take(LongestDetail).Select(c => char.IsControl(c) ? ' ' : c));
    }

    private static Problem Declined =>
        new(
            "The sign-in was cancelled, or your organisation does not let you use this application",
            "Try again, or ask for access at your organisation"
        );

    /// <summary>Keeps the status of a refusal, which the library drops. Some providers tell of a wrong secret by nothing else.</summary>
    internal sealed class Channel() : DelegatingHandler(new HttpClientHandler())
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var answer = await base.SendAsync(request, cancellationToken);
            var saysWhy =
                answer.Content.Headers.ContentType?.MediaType == "application/json"
                && answer.StatusCode != HttpStatusCode.Unauthorized;
            if (request.Method != HttpMethod.Post || answer.IsSuccessStatusCode || saysWhy)
                return answer;
            using (answer)
                throw new HttpRequestException(
                    $"{request.RequestUri?.AbsoluteUri} answered {((int)answer.StatusCode).Plain()}",
                    inner: null,
                    answer.StatusCode
                );
        }
    }
}
