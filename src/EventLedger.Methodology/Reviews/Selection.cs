namespace EventLedger.Methodology;

/// <summary>Where a company ends up, and why. The rank is that in the ranking that decided.</summary>
public sealed record Placement(string? Tier, int? Rank, Finding Why);

/// <summary>The places given out so far at one review. A company gets at most one.</summary>
public sealed class Selection
{
    private readonly Dictionary<string, Placement> placements = [];
    private readonly Dictionary<string, IReadOnlyList<string>> eligible = [];
    private readonly Dictionary<string, List<Placement>> misses = [];
    private readonly Dictionary<string, string> buffers = [];

    public IReadOnlyDictionary<string, Placement> Placements => placements;

    /// <summary>By tier, the companies that passed its screen and velocity. The AEX's quarterly reviews fill up from these.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Eligible => eligible;

    public bool IsTaken(Candidate company) => TierOf(company.Instrument) is not null;

    public string? TierOf(string instrument) => placements.GetValueOrDefault(instrument)?.Tier;

    /// <summary>The tier in whose buffer zone it ranked, whether or not it got a place there.</summary>
    public string? BufferOf(string instrument) => buffers.GetValueOrDefault(instrument);

    public void Take(Candidate company, string tier, int? rank, Finding why) =>
        placements[company.Instrument] = new(tier, rank, why);

    /// <summary>Notes why a company has no place. A lower tier may still take it, or note its own reason.</summary>
    public void Pass(Candidate company, int? rank, Finding why) => placements[company.Instrument] = new(Tier: null, rank, why);

    /// <summary>Once a tier is filled, keeps its reasons for the companies that it did not take.</summary>
    public void NoteMisses(string tier)
    {
        foreach (var (instrument, place) in placements.Where(one => one.Value.Tier is null))
        {
            misses.TryAdd(instrument, []);
            misses[instrument].Add(place with { Tier = tier });
        }
    }

    /// <summary>Why a member lost its place; or else why a company that has one is not in the tier above.</summary>
    public Placement? PassedOver(Candidate company)
    {
        var missed = misses.GetValueOrDefault(company.Instrument, []);
        var miss = missed.Find(one => one.Tier == company.MemberOf) ?? (IsTaken(company) ? missed.LastOrDefault() : null);
        return miss?.Why == placements.GetValueOrDefault(company.Instrument)?.Why ? null : miss;
    }

    public void NoteEligible(string tier, IEnumerable<Candidate> companies) =>
        eligible[tier] = [.. companies.Select(company => company.Instrument).Order(StringComparer.Ordinal)];

    /// <summary>The companies not yet taken that nothing bars, ranked. The others are noted with what bars them.</summary>
    public IReadOnlyList<Candidate> Rank(IEnumerable<Candidate> companies, Func<Candidate, Finding?> bar)
    {
        var passing = new List<Candidate>();
        foreach (var company in companies.Where(company => !IsTaken(company)))
        {
            if (bar(company) is { } why)
                Pass(company, rank: null, why);
            else
                passing.Add(company);
        }
        return Candidate.Ranked(passing);
    }

    /// <summary>Takes the top of a ranking, then fills the tier from the buffer zone, those with priority first.</summary>
    public void TakeWithBuffer(
        IReadOnlyList<Candidate> ranking,
        string tier,
        Func<Candidate, bool> hasPriority,
        string clause,
        Rules rules
    )
    {
        var (members, certain, buffer) = (
            rules.Count(tier, "members"),
            rules.Count(tier, "certain_rank"),
            rules.Count(tier, "buffer_rank")
        );
        var fromBuffer = ranking
            .Take(buffer)
            .Skip(certain)
            .OrderByDescending(hasPriority)
            .Take(members - certain)
            .Select(c => c.Instrument)
            .ToHashSet();
        var zone = $"{tier}'s buffer zone, ranks {(certain + 1).Plain()} to {buffer.Plain()}";
        foreach (var (company, rank) in ranking.Select((company, at) => (company, at + 1)))
        {
            if (rank > certain && rank <= buffer)
                buffers[company.Instrument] = tier;
            if (rank <= certain)
                Take(company, tier, rank, new(clause, $"is among the top {certain.Plain()} for {tier}"));
            else if (fromBuffer.Contains(company.Instrument))
                Take(
                    company,
                    tier,
                    rank,
                    new(clause, hasPriority(company) ? $"has a member's priority in {zone}" : $"gets a place left over in {zone}")
                );
            else
                Pass(company, rank, new(clause, rank <= buffer ? $"finds no place left in {zone}" : $"ranks below {zone}"));
        }
    }

    internal static Finding? Illiquid(Candidate company, string tier, decimal needed, string clause) =>
        company.Velocity >= needed
            ? null
            : new(clause, $"has a velocity of {company.Velocity.Carry().Percent(4)}; {tier} asks {needed.Percent()}");
}
