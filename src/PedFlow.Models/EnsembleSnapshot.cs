namespace PedFlow.Models;

/// <summary>What an ensemble gives at one time.</summary>
/// <param name="Mean">The share of replicas in which each cell is occupied.</param>
/// <param name="StandardError">The standard error of that share, √(ρ(1 − ρ)/(n − 1)); 0 for a single replica.</param>
public sealed record EnsembleSnapshot(Snapshot Mean, Snapshot StandardError);
