using System.Runtime.CompilerServices;
using System.Security.Claims;
using MediatR;

namespace EventLedger.Web;

/// <param name="Denied">The person may not send the request. The refusal says why.</param>
public sealed record Reply(Outcome<Report> Outcome, bool Denied = false);

/// <summary>The one way from the API and the pages to the ledger. It sends a request as the signed-in person, if they may.</summary>
public sealed class Gateway(ServerOptions options, Doorkeeper doorkeeper) : IDisposable
{
    private readonly ConnectionPool pool = new(options.Connect, Math.Clamp(2 * Environment.ProcessorCount, 4, 16));

    // The handlers are in containers of their own, so that no page or route can reach one unchecked.
    private readonly ConditionalWeakTable<Connection, ISender> senders = [];

    /// <param name="progress">Is told what long work is doing.</param>
    /// <exception cref="StoreException">The store failed. The message is fit for a user.</exception>
    public async Task<Reply> Send(
        ClaimsPrincipal user,
        ILedgerRequest request,
        Action<string>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (await doorkeeper.Identify(user, cancellation) is not { } person)
            return new(Doorkeeper.Stranger, Denied: true);
        if (person.Permit(request).Refused(out var refusal, out var permit))
            return new(refusal, Denied: true);
        return await pool.Use(
            async connection =>
            {
                (connection.Caller, connection.Progress) = (new(person.Person), progress);
                var outcome = await senders.GetOrAdd(connection, SenderFor).Send(permit.Request, cancellation);
                return new Reply(outcome.Then<Report>(report => permit.Visible(report)));
            },
            cancellation
        );
    }

    public void Dispose() => pool.Dispose();

    private static ISender SenderFor(Connection connection) =>
        new ServiceCollection().AddSingleton(connection).AddLedgerRequests().BuildServiceProvider().GetRequiredService<ISender>();
}
