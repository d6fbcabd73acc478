namespace PedFlow.Models;

/// <summary>The rule (2.1), (2.2) by which a pedestrian hops to the next cell. It is the same for both directions.</summary>
public static class HopRule
{
    /// <summary>A pedestrian's speed in m/s. Divided by the cell size, it is the rate at which he hops.</summary>
    /// <param name="speeds">The four speeds.</param>
    /// <param name="blocked">Whether the next cell holds a pedestrian who walks the same way.</param>
    /// <param name="opponentHere">Whether his own cell holds a pedestrian who walks the other way.</param>
    /// <param name="opponentAhead">Whether the next cell holds a pedestrian who walks the other way.</param>
    public static double Speed(Speeds speeds, bool blocked, bool opponentHere, bool opponentAhead) =>
        (blocked, opponentHere, opponentAhead) switch
        {
            (true, _, _) => 0,
            (_, false, false) => speeds.C0,
            (_, true, false) => speeds.C1,
            (_, false, true) => speeds.C2,
            (_, true, true) => speeds.C3,
        };
}
