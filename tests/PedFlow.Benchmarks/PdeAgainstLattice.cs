using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using PedFlow.Models;
using PedFlow.Models.Tests;

namespace PedFlow.Benchmarks;

/// <summary>
/// The paper finds its PDE an order of magnitude cheaper than its CA. These are both at its sizes, on one thread.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory), CategoriesColumn]
public class PdeAgainstLattice
{
    [Benchmark, BenchmarkCategory("red light")]
    public int[] RedLightLattice() => Tally(Scenarios.RedLight(2, 1400, 210), 0.01, replicas: 5000);

    [Benchmark(Baseline = true), BenchmarkCategory("red light")]
    public object RedLightPde() => Solve(Scenarios.RedLight(2, 350, 210), epsilon: 0);

    [Benchmark, BenchmarkCategory("nonhyperbolic")]
    public int[] NonhyperbolicLattice() => Tally(Scenarios.Nonhyperbolic(900, 150), 0.005, replicas: 3000);

    [Benchmark(Baseline = true), BenchmarkCategory("nonhyperbolic")]
    public object NonhyperbolicPde() => Solve(Scenarios.Nonhyperbolic(1280, 150), epsilon: 0);

    [Benchmark, BenchmarkCategory("nonhyperbolic")]
    public object NonhyperbolicViscous() => Solve(Scenarios.Nonhyperbolic(1280, 150), epsilon: 1.5);

    private static object Solve(Scenario scenario, double epsilon) => CentralUpwind.Solve(scenario, new() { Epsilon = epsilon });

    private static int[] Tally(Scenario scenario, double dt, int replicas)
    {
        var ensemble = Ensemble.FixedStep(scenario, dt, seed: 1);
        int[] tally = new int[ensemble.TallyLength];
        ensemble.Add(0, replicas, tally);
        return tally;
    }
}
