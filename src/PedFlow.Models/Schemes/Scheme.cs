using PedFlow.Models.Kernels;

namespace PedFlow.Models.Schemes;

/// <summary>A deterministic model that is advanced step by step.</summary>
internal abstract class Scheme(Scenario scenario)
{
    protected Scenario Scenario => scenario;

    /// <summary>Runs to each output time in turn, and lands on it exactly.</summary>
    public IReadOnlyList<Snapshot> Solve(IProgress<double>? progress, CancellationToken cancellation)
    {
        var monitor = new RunMonitor(scenario.Times[^1], progress, cancellation);
        var snapshots = new List<Snapshot>(scenario.Times.Count);
        double t = 0;
        foreach (double time in scenario.Times)
        {
            while (t < time)
            {
                double dt = Step(t, time - t);
                t = dt < time - t ? t + dt : time;
                monitor.Reached(t);
            }

            snapshots.Add(Densities(time));
        }

        return snapshots;
    }

    /// <summary>
    /// Takes one step from time <paramref name="t"/>, of at most <paramref name="longest"/>, and returns its length.
    /// </summary>
    protected abstract double Step(double t, double longest);

    protected abstract Snapshot Densities(double time);
}
