using BenchmarkDotNet.Attributes;
using PedFlow.Models;
using PedFlow.Models.Tests;

namespace PedFlow.Benchmarks;

/// <summary>
/// The red light on one thread: ten times the replicas should take ten times as long, and ten times the lattice no longer.
/// </summary>
public class EnsembleScaling
{
    private const int Replicas = 200;

    private readonly Dictionary<int, (Ensemble Ensemble, int[] Tally)> byCells = [];

    [Params("exact", "fixed-step")]
    public string Sampling { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        foreach (int cells in new[] { 1400, 14_000, 140_000 })
        {
            var scenario = Scenarios.RedLight(2, cells, 210, length: cells / 5);
            var ensemble = Sampling == "exact" ? Ensemble.Exact(scenario, seed: 1) : Ensemble.FixedStep(scenario, 0.01, seed: 1);
            byCells[cells] = (ensemble, new int[ensemble.TallyLength]);
        }
    }

    [Benchmark(Baseline = true)]
    public void Usual() => Add(1400, Replicas);

    [Benchmark]
    public void TenTimesTheReplicas() => Add(1400, 10 * Replicas);

    [Benchmark]
    public void TenTimesTheLattice() => Add(14_000, Replicas);

    [Benchmark]
    public void HundredTimesTheLattice() => Add(140_000, Replicas);

    private void Add(int cells, int replicas) => byCells[cells].Ensemble.Add(0, replicas, byCells[cells].Tally);
}
