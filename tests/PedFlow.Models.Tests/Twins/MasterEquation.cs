using System.Numerics;

namespace PedFlow.Models.Tests.Twins;

/// <summary>
/// The law of the lattice model on a small ring, from the probability of every configuration.
/// Bit k of a configuration is the right-mover of cell k, and bit n + k its left-mover.
/// </summary>
internal sealed class MasterEquation
{
    private readonly int n;
    private readonly double[] start;
    private readonly (int Flip, double Rate)[][] hops;

    public MasterEquation(Scenario scenario)
    {
        n = scenario.Grid.Cells;
        int[] configurations = [.. Enumerable.Range(0, 1 << (2 * n))];
        start = [.. configurations.Select(s => Chance(scenario.Right, s % (1 << n)) * Chance(scenario.Left, s >> n))];
        hops = [.. configurations.Select(s => HopsOf(scenario, s).Where(hop => hop.Rate > 0).ToArray())];
    }

    /// <summary>The mean occupancies of the continuous-time chain, right-movers first.</summary>
    public double[] Exact(double time) => Means(Ode.Solve(start, Generator, time, 1 + (int)(60 * time)));

    /// <summary>The same after steps in which all hops are decided at once, independently.</summary>
    public double[] Stepped(double time, double dt)
    {
        double[] law = start;
        for (int step = 0; step < Math.Round(time / dt); step++)
        {
            var next = new double[law.Length];
            void Branch(int from, int hop, int to, double chance)
            {
                if (hop == hops[from].Length)
                {
                    next[to] += chance;
                    return;
                }

                var (flip, rate) = hops[from][hop];
                Branch(from, hop + 1, to ^ flip, chance * rate * dt);
                Branch(from, hop + 1, to, chance * (1 - rate * dt));
            }

            for (int s = 0; s < law.Length; s++)
            {
                Branch(s, 0, s, law[s]);
            }

            law = next;
        }

        return Means(law);
    }

    private double[] Generator(double[] law)
    {
        var change = new double[law.Length];
        for (int s = 0; s < law.Length; s++)
        {
            foreach (var (flip, rate) in hops[s])
            {
                change[s] -= rate * law[s];
                change[s ^ flip] += rate * law[s];
            }
        }

        return change;
    }

    private double[] Means(double[] law) =>
        [.. Enumerable.Range(0, 2 * n).Select(bit => law.Where((_, s) => (s >> bit) % 2 == 1).Sum())];

    private double[] Occupancies(int bits) => [.. Enumerable.Range(0, n).Select(k => (double)((bits >> k) % 2))];

    private IEnumerable<(int Flip, double Rate)> HopsOf(Scenario scenario, int configuration)
    {
        double[] right = Occupancies(configuration), left = Occupancies(configuration >> n);
        for (int k = 0; k < n; k++)
        {
            int east = (k + 1) % n, bond = (1 << k) | (1 << east);
            yield return (bond, PlainLattice.Rate(scenario.Speeds, right, left, k, east) / scenario.Grid.Spacing);
            yield return (bond << n, PlainLattice.Rate(scenario.Speeds, left, right, east, k) / scenario.Grid.Spacing);
        }
    }

    private double Chance(Crowd crowd, int bits)
    {
        int size = crowd.SectorCapacity;
        var factors = size > 0
            ? crowd.SectorCounts.Select((count, i) => BitOperations.PopCount((uint)(bits >> (i * size)) % (1u << size)) == count
                ? 1 / MathNet.Numerics.SpecialFunctions.Binomial(size, count)
                : 0)
            : crowd.Density.CellAverages(new(crowd.Density.Length, n)).Zip(Occupancies(bits), (p, taken) =>
                taken == 1 ? p : 1 - p);
        return factors.Aggregate((a, b) => a * b);
    }
}
