namespace PedFlow.Models;

/// <summary>What every model needs to know: who starts where, how fast they walk, the grid, and when to look.</summary>
public sealed class Scenario
{
    /// <summary>Sets up a periodic corridor.</summary>
    /// <param name="right">The right-movers.</param>
    /// <param name="left">The left-movers, in a corridor of the same length.</param>
    /// <param name="speeds">The four speeds.</param>
    /// <param name="cells">The number of lattice cells, or of finite volumes.</param>
    /// <param name="times">The output times in seconds, increasing, from 0 or later.</param>
    /// <exception cref="ArgumentException">The lengths differ, there is no cell, or the times do not increase.</exception>
    public Scenario(Crowd right, Crowd left, Speeds speeds, int cells, IEnumerable<double> times)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Density.Length, right.Density.Length, nameof(left));
        (Right, Left, Speeds) = (right, left, speeds);
        Grid = new(right.Density.Length, cells);
        Times = Require.Times(times).AsReadOnly();
    }

    /// <summary>The right-movers at t = 0.</summary>
    public Crowd Right { get; }

    /// <summary>The left-movers at t = 0.</summary>
    public Crowd Left { get; }

    /// <summary>The four speeds.</summary>
    public Speeds Speeds { get; }

    /// <summary>The lattice, or the finite volumes.</summary>
    public Grid Grid { get; }

    /// <summary>The output times, in seconds.</summary>
    public IReadOnlyList<double> Times { get; }
}
