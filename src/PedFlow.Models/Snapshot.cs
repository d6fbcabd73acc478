namespace PedFlow.Models;

/// <summary>The densities in each cell at one time, as occupancies: 0 is empty and 1 is full.</summary>
public sealed class Snapshot
{
    internal Snapshot(double time, double[] right, double[] left) => (Time, Right, Left) = (time, right, left);

    /// <summary>The time, in seconds.</summary>
    public double Time { get; }

    /// <summary>The density ρ⁺ of right-movers.</summary>
    public ReadOnlyMemory<double> Right { get; }

    /// <summary>The density ρ⁻ of left-movers.</summary>
    public ReadOnlyMemory<double> Left { get; }
}
