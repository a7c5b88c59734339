namespace EventLedger.Methodology.Tests;

/// <summary>Liquid companies numbered by size, 1 the largest. Sets of them are written as "1-23 26 27".</summary>
internal sealed class Field(int count, decimal largest = 1000)
{
    private readonly Candidate[] companies =
    [
        .. Enumerable.Range(1, count).Select(number => new Candidate(Share(number.Plain()), 1, 1, largest + 1 - number, 1)),
    ];

    public static Finding Barred { get; } = new("test", "is barred");

    /// <summary>Smallest first, so that a selection has to rank them.</summary>
    public IReadOnlyList<Candidate> Companies => [.. Enumerable.Reverse(companies)];

    public Selection Selection { get; } = new();

    public static IEnumerable<int> Set(string numbers) =>
        numbers
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => part.Split('-').Select(end => (int)Number(end)).ToList())
            .SelectMany(ends => Enumerable.Range(ends[0], ends[^1] - ends[0] + 1));

    public Field With(string numbers, Func<Candidate, Candidate> change)
    {
        foreach (var number in Set(numbers))
            companies[number - 1] = change(companies[number - 1]);
        return this;
    }

    public Field In(string tier, string numbers) =>
        With(numbers, company => company with { MemberOf = tier, FamilyMember = true });

    public Field NewlyListed(string numbers) => With(numbers, company => company with { NewlyListed = true });

    public Field Velocity(string numbers, decimal velocity) => With(numbers, company => company with { Velocity = velocity });

    public Field Size(string numbers, decimal size) => With(numbers, company => company with { Size = size });

    public string? TierOf(int number) => Selection.TierOf(number.Plain());

    public void Holds(string tier, string numbers) =>
        Assert.Equal(Set(numbers), Enumerable.Range(1, count).Where(number => TierOf(number) == tier));
}
