namespace EventLedger.Simulation.Model;

/// <summary>What is published of one index. A late fact leaves it alone, and a restatement starts again from the launch.</summary>
internal sealed class Book(Known known, Definition index, DateOnly launch)
{
    private readonly Calculator calculator = new(known, index);

    public Definition Index => index;

    /// <summary>Every close, in order. The last is the state that is carried.</summary>
    public List<State> Official { get; } = [];

    public void CloseThrough(DateOnly day) => Extend(Official, day);

    public List<State> Corrected() => Official.Count == 0 ? [] : Extend([], Official[^1].Day);

    public void Restate(DateOnly from)
    {
        foreach (var (at, state) in Corrected().Index().Where(one => one.Item.Day >= from))
            Official[at] = state;
    }

    private List<State> Extend(List<State> states, DateOnly through)
    {
        if (states.Count == 0 && launch <= through)
            states.Add(calculator.Launch(launch));
        while (states.Count > 0 && Days.Next(states[^1].Day) <= through)
            states.Add(calculator.Next(states[^1], launch));
        return states;
    }
}
