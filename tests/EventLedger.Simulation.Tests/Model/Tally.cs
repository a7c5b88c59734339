namespace EventLedger.Simulation.Model;

/// <summary>The occasions of one history. A day counts once, however many indices close it and however often.</summary>
internal sealed class Tally
{
    private readonly HashSet<(Occasion Occasion, DateOnly Day)> met = [];

    public void Note(Occasion occasion, DateOnly day) => met.Add((occasion, day));

    public int Count(Occasion occasion) => met.Count(one => one.Occasion == occasion);
}
