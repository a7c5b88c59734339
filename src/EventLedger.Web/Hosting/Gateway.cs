using System.Runtime.CompilerServices;
using System.Security.Claims;
using MediatR;

namespace EventLedger.Web;

/// <param name="Denied">The person may not send the request. The refusal says why.</param>
/// <param name="Position">The head of the log from which a query was answered, unless it named an earlier point.</param>
public sealed record Reply(Outcome<Report> Outcome, bool Denied = false, long? Position = null);

/// <summary>What goes with a request.</summary>
public sealed record Sending
{
    /// <summary>An idempotency key: a command that has been recorded under it is not recorded again.</summary>
    public string? Key { get; init; }

    /// <summary>A hash of what was sent, so that the key is refused with any other request.</summary>
    public string? Content { get; init; }

    /// <summary>Is told what long work is doing.</summary>
    public Action<string>? Progress { get; init; }
}

/// <summary>The one way from the API and the pages to the ledger. It sends a request as the signed-in person, if they may.</summary>
public sealed class Gateway(ServerOptions options, Doorkeeper doorkeeper) : IDisposable
{
    private readonly Lanes lanes = new(options.Connect);

    // The handlers are in containers of their own, so that no page or route can reach one unchecked.
    private readonly ConditionalWeakTable<Connection, ISender> senders = [];

    /// <exception cref="StoreException">The store failed. The message is fit for a user.</exception>
    public Task<Reply> Send(
        ClaimsPrincipal user,
        ILedgerRequest request,
        Action<string>? progress = null,
        CancellationToken cancellation = default
    ) => Send(user, request, new Sending { Progress = progress }, cancellation);

    /// <exception cref="StoreException">The store failed. The message is fit for a user.</exception>
    public Task<Reply> Send(ClaimsPrincipal user, ILedgerRequest request, Sending sending, CancellationToken cancellation) =>
        Telemetry.Observe(request, () => Check(user, request, sending, cancellation));

    public void Dispose() => lanes.Dispose();

    private static ISender SenderFor(Connection connection) =>
        new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider().GetRequiredService<ISender>();

    private Task<Reply> Check(ClaimsPrincipal user, ILedgerRequest request, Sending sending, CancellationToken cancellation) =>
        lanes.Run(
            request,
            async connection =>
            {
                // Only now, as a grant may have ended while the request waited for its turn.
                if (await doorkeeper.Identify(user, cancellation) is not { } person)
                    return new(Doorkeeper.Stranger, Denied: true);
                if (person.Permit(request).Refused(out var refusal, out var permit))
                    return new(refusal, Denied: true);
                (connection.Caller, connection.Progress) = (
                    new(person.Person, Key: sending.Key, Content: sending.Content),
                    sending.Progress
                );
                var outcome = await senders.GetOrAdd(connection, SenderFor).Send(permit.Request, cancellation);
                return new Reply(
                    outcome.Then<Report>(report => permit.Visible(report)),
                    Position: request is Query { KnownAt: null } ? connection.LastRead : null
                );
            },
            cancellation
        );
}
