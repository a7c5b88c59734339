namespace EventLedger.Application;

/// <summary>Makes the zip file from which someone else can check an index's levels over a period. See docs/pack-format.md.</summary>
/// <param name="Output">Is written to only if the request is not refused, and is left open.</param>
/// <param name="Checkpoint">The text of one that the reader kept. The pack then proves that it extends that one.</param>
/// <param name="Intraday">Also every intraday level, with the prices behind it.</param>
public sealed record Reconstruct(string Index, Stream Output, string? Checkpoint = null, bool Intraday = false) : PeriodQuery;

internal sealed class ReconstructValidator : AbstractValidator<Reconstruct>
{
    public ReconstructValidator() =>
        RuleFor(query => query.View)
            .Must(view => view != View.Corrected)
            .Otherwise("A pack holds every version that was published, and no other", "Leave it out, or restate first");
}

internal sealed class ReconstructHandler(Connection connection) : QueryHandler<Reconstruct>(connection)
{
    protected override Outcome<Report> Answer(Reconstruct query, Ledger ledger)
    {
        if (
            PackScope.Of(ledger, query).Refused(out var refusal, out var scope)
            || Pack.Gather(ledger, scope).Refused(out refusal, out var pack)
        )
            return refusal;
        using var zip = new MemoryStream();
        if (ledger.Connection.Keys.Open().Refused(out refusal, out var keys))
            return refusal;
        ledger.Connection.Progress?.Invoke("Writing the pack");
        PackWriter.Write(pack, keys, zip);
        zip.WriteTo(query.Output);
        return new Report
        {
            Summary =
            [
                $"The pack of {scope.Index.Code} from {scope.From.Iso()} to {scope.To.Iso()} is signed. Its reader opens report.html, and checks it with:",
                $"  python3 verify-pack.py PACK --key {keys.Current.Public}",
            ],
            Fields =
            [
                new("index", scope.Index.Code),
                new("from", scope.From),
                new("to", scope.To),
                new("events", pack.Positions.Count),
                new("position", pack.Checkpoint.Size),
                new("root", pack.Checkpoint.Root),
                new("key", keys.Current.Public.ToString()),
                new("bytes", zip.Length),
            ],
        }.Warning(query.To > scope.To ? $"The pack ends at the last close, {scope.To.Iso()}." : null);
    }
}
