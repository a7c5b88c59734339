using System.Diagnostics.CodeAnalysis;

namespace EventLedger.Domain;

/// <summary>Every problem that stands in the way. It converts to an <see cref="Outcome{T}"/> of any type.</summary>
public sealed record Refusal(IReadOnlyList<Problem> Problems)
{
    public Refusal(string fault, string remedy, string? field = null, string? value = null)
        : this([new Problem(fault, remedy, field, value)]) { }

    public override string ToString() => string.Join('\n', Problems);
}

public static class Outcomes
{
    /// <summary>All the values, or the first refusal.</summary>
    public static Outcome<List<T>> All<T>(this IEnumerable<Outcome<T>> outcomes)
        where T : notnull
    {
        var values = new List<T>();
        foreach (var outcome in outcomes)
        {
            if (outcome.Refusal is { } refusal)
                return refusal;
            values.Add(outcome.Value);
        }
        return values;
    }
}

/// <summary>A value, or a refusal.</summary>
public sealed class Outcome<T>
    where T : notnull
{
    private readonly T? value;

    private Outcome(T? value, Refusal? refusal) => (this.value, Refusal) = (value, refusal);

    public Refusal? Refusal { get; }

    public T Value => Refusal is null ? value! : throw new InvalidOperationException(Refusal.ToString());

    public static implicit operator Outcome<T>(T value) => new(value, refusal: null);

    public static implicit operator Outcome<T>(Refusal refusal) => new(default, refusal);

    public static implicit operator Outcome<T>(Problem problem) => new(default, new Refusal([problem]));

    public bool Refused([NotNullWhen(true)] out Refusal? refusal, [MaybeNullWhen(true)] out T result)
    {
        (refusal, result) = (Refusal, value);
        return refusal is not null;
    }

    public Outcome<TNext> Then<TNext>(Func<T, Outcome<TNext>> next)
        where TNext : notnull => Refusal is null ? next(value!) : Refusal;
}
