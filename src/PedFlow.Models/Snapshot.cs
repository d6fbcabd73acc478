namespace PedFlow.Models;

/// <summary>The densities in each cell at one time, as occupancies in [0, 1].</summary>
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
