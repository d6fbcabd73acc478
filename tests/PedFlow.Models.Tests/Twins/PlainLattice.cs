namespace PedFlow.Models.Tests.Twins;

/// <summary>The lattice model as §2 words it: a random number for every pedestrian in every step.</summary>
internal static class PlainLattice
{
    /// <summary>The bracket of (2.1) and (2.2), for occupancies of 0 or 1, or for their means in (3.2).</summary>
    public static double Rate(Speeds c, double[] own, double[] other, int k, int next) =>
        own[k] * (1 - own[next]) * (
            c.C0 * (1 - other[k]) * (1 - other[next])
            + c.C1 * other[k] * (1 - other[next])
            + c.C2 * (1 - other[k]) * other[next]
            + c.C3 * other[k] * other[next]);

    /// <summary>The mean density of right-movers at the last time, for blocks.</summary>
    public static double[] MeanRight(Scenario scenario, double dt, int replicas)
    {
        var grid = scenario.Grid;
        var mean = new double[grid.Cells];
        for (int replica = 0; replica < replicas; replica++)
        {
            var random = new SeededRandom(1, replica);
            double[] Sample(Crowd crowd) => [.. crowd.Density.CellAverages(grid).Select(p => random.NextDouble() < p ? 1.0 : 0)];
            double[] right = Sample(scenario.Right), left = Sample(scenario.Left);
            List<(double[] Lattice, int From, int To)> hops = [];
            void Decide(double[] own, double[] other, int k, int next)
            {
                if (own[k] == 1 && random.NextDouble() < Rate(scenario.Speeds, own, other, k, next) * dt / grid.Spacing)
                {
                    hops.Add((own, k, next));
                }
            }

            for (int step = 0; step < Math.Round(scenario.Times[^1] / dt); step++)
            {
                for (int k = 0; k < grid.Cells; k++)
                {
                    Decide(right, left, k, (k + 1) % grid.Cells);
                    Decide(left, right, k, (k + grid.Cells - 1) % grid.Cells);
                }

                hops.ForEach(hop => (hop.Lattice[hop.From], hop.Lattice[hop.To]) = (0, 1));
                hops.Clear();
            }

            mean = [.. mean.Zip(right, (sum, occupied) => sum + occupied / replicas)];
        }

        return mean;
    }
}
