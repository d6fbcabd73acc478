namespace PedFlow.Models;

/// <summary>A stretch of the corridor with one density.</summary>
/// <param name="From">Where it begins, in metres.</param>
/// <param name="To">Where it ends, in metres.</param>
/// <param name="Density">The share of its cells that are occupied.</param>
public sealed record Block(double From, double To, double Density);
