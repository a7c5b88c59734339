namespace EventLedger.Domain;

/// <summary>Where a fact was read. Lines count from 1; 0 means the file as a whole.</summary>
public sealed record Origin(string File, int Line = 0)
{
    public override string ToString() => Line == 0 ? File : $"{File}:{Line.Plain()}";
}

/// <summary>Why something is refused, and what to do about it. Both texts are sentences without the full stop.</summary>
public sealed record Problem(string Fault, string Remedy, string? Field = null, string? Value = null, Origin? Origin = null)
{
    private const int LongestValueShown = 60;

    public Problem At(Origin? origin) => this with { Origin = origin };

    public override string ToString()
    {
        var shown = Value is { Length: > LongestValueShown } ? Value[..LongestValueShown] + "…" : Value;
        var value = shown is null ? null : $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
        var subject = string.Join(' ', new[] { Field, value }.OfType<string>());
        return string.Join(
            ": ",
            new[] { Origin?.ToString(), subject, $"{Fault}. {Remedy}." }.Where(part => part is { Length: > 0 })
        );
    }
}
