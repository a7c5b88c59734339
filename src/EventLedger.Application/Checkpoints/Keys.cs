namespace EventLedger.Application;

/// <summary>The public key that checks this host's checkpoints and packs, and those before it. It makes the first if need be.</summary>
public sealed record ShowKey : ILedgerRequest;

/// <summary>Replaces the signing key. Packs then carry the old key's handover, so a reader who has only that one can check them.</summary>
public sealed record RotateKey : ILedgerRequest;

internal sealed class ShowKeyHandler(Connection connection) : IRequestHandler<ShowKey, Outcome<Report>>
{
    public static Outcome<Report> Show(KeyRing keys) =>
        new Report
        {
            Fields = [new("key", keys.Current.Public.ToString())],
            Tables =
            [
                Rows("keys", ["key", "status"], keys.Retired.Append(keys.Current.Public).Reverse(), key =>
                    [key.ToString(), key == keys.Current.Public ? "current" : "retired"]
                ),
            ],
        };

    public Task<Outcome<Report>> Handle(ShowKey request, CancellationToken cancellationToken) =>
        Task.FromResult(connection.Keys.Open().Then(Show));
}

internal sealed class RotateKeyHandler(Connection connection) : IRequestHandler<RotateKey, Outcome<Report>>
{
    public Task<Outcome<Report>> Handle(RotateKey request, CancellationToken cancellationToken) =>
        Task.FromResult(
            connection
                .Keys.Rotate()
                .Then(ShowKeyHandler.Show)
                .Then<Report>(keys =>
                    Report.Saying("A new key signs from now on. Back it up, and give your auditor its public half.").And(keys)
                )
        );
}
