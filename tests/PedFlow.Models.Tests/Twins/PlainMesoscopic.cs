using static PedFlow.Models.Tests.Twins.PlainLattice;

namespace PedFlow.Models.Tests.Twins;

/// <summary>The equations (3.2) as they are printed.</summary>
internal static class PlainMesoscopic
{
    /// <summary>The densities at the last time, right-movers first.</summary>
    public static double[] Solve(Scenario scenario, int steps)
    {
        var (grid, c, n) = (scenario.Grid, scenario.Speeds, scenario.Grid.Cells);
        double[] start = [.. scenario.Right.Density.CellAverages(grid), .. scenario.Left.Density.CellAverages(grid)];
        return Ode.Solve(start, Derivative, scenario.Times[^1], steps);

        double[] Derivative(double[] rho)
        {
            double[] p = rho[..n], m = rho[n..], change = new double[2 * n];
            for (int k = 0; k < n; k++)
            {
                int west = (k + n - 1) % n, east = (k + 1) % n;
                change[k] = (Rate(c, p, m, west, k) - Rate(c, p, m, k, east)) / grid.Spacing;
                change[n + k] = (Rate(c, m, p, east, k) - Rate(c, m, p, k, west)) / grid.Spacing;
            }

            return change;
        }
    }
}
