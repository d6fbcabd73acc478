namespace PedFlow.Models.Tests.Twins;

/// <summary>
/// The appendix, formula by formula, with the corrections of docs/model.md. Right-movers come first in every array.
/// </summary>
internal sealed class PlainCentralUpwind(Scenario scenario, CentralUpwindOptions options)
{
    private readonly Speeds c = scenario.Speeds;
    private readonly int n = scenario.Grid.Cells;
    private readonly double dx = scenario.Grid.Spacing;

    /// <summary>The cell averages at the last time, which must be the only one.</summary>
    public double[] Solve()
    {
        double[] rho =
            [.. scenario.Right.Density.CellAverages(scenario.Grid), .. scenario.Left.Density.CellAverages(scenario.Grid)];
        double q = options.Epsilon / 2 * (c.Max + Math.Abs(c.C1 - c.C2) / 4);
        for (double left = scenario.Times.Single(), dt; left > 0; left -= dt)
        {
            var (change, fastest) = Derivative(rho);
            dt = Math.Min(options.Cfl / (fastest / dx + 2 * q / (dx * dx)), left);
            double[] first = Ode.Add(rho, dt, change);
            double[] second = [.. rho.Zip(Ode.Add(first, dt, Derivative(first).Change), (a, b) => 3 * a / 4 + b / 4)];
            rho = [.. rho.Zip(Ode.Add(second, dt, Derivative(second).Change), (a, b) => a / 3 + 2 * b / 3)];
        }

        return rho;
    }

    private static double F(double u) => u * (1 - u);

    private static double Minmod(double a, double b, double d) =>
        a > 0 && b > 0 && d > 0 ? Math.Min(a, Math.Min(b, d)) : a < 0 && b < 0 && d < 0 ? Math.Max(a, Math.Max(b, d)) : 0;

    private double G(double u) => c.C0 * (1 - u) * (1 - u) + (c.C1 + c.C2) * u * (1 - u) + c.C3 * u * u;

    private double GPrime(double u) => -2 * c.C0 * (1 - u) + (c.C1 + c.C2) * (1 - 2 * u) + 2 * c.C3 * u;

    private (double R, double D) Invariants(double p, double m) => (
        (1 - 2 * p) * G(m) - (1 - 2 * m) * G(p),
        Math.Pow((1 - 2 * m) * G(p) + (1 - 2 * p) * G(m), 2) - 4 * F(m) * F(p) * GPrime(m) * GPrime(p));

    private static (double Plus, double Minus) LocalSpeeds((double R, double D) e, (double R, double D) w)
    {
        if (e.D >= 0 && w.D >= 0)
        {
            return (Math.Max(Math.Max(e.R + Math.Sqrt(e.D), w.R + Math.Sqrt(w.D)), 0) / 2,
                Math.Min(Math.Min(e.R - Math.Sqrt(e.D), w.R - Math.Sqrt(w.D)), 0) / 2);
        }

        static double Radius(double r, double d) => d < 0 ? Math.Sqrt(r * r - d) / 2 : (Math.Abs(r) + Math.Sqrt(d)) / 2;
        double radius = Math.Max(Radius(e.R, e.D), Radius(w.R, w.D));
        return (radius, -radius);
    }

    private (double[] Change, double Fastest) Derivative(double[] rho)
    {
        double At(int s, int j) => rho[s * n + (j + n) % n];
        double Slope(int s, int j) => Minmod(
            options.Theta * (At(s, j) - At(s, j - 1)) / dx,
            (At(s, j + 1) - At(s, j - 1)) / (2 * dx),
            options.Theta * (At(s, j + 1) - At(s, j)) / dx);
        double Flux(int s, double[] u) => s == 0 ? F(u[0]) * G(u[1]) : -F(u[1]) * G(u[0]);

        double[] change = new double[2 * n], east = new double[2], west = new double[2];
        double fastest = 0;
        for (int j = 0; j < n; j++)
        {
            for (int s = 0; s < 2; s++)
            {
                (east[s], west[s]) = (At(s, j) + dx / 2 * Slope(s, j), At(s, j + 1) - dx / 2 * Slope(s, j + 1));
            }

            var (plus, minus) = LocalSpeeds(Invariants(east[0], east[1]), Invariants(west[0], west[1]));
            fastest = Math.Max(fastest, Math.Max(plus, -minus));
            for (int s = 0, other = 1; s < 2; s++, other--)
            {
                double h = plus - minus < 1e-14
                    ? (Flux(s, east) + Flux(s, west)) / 2
                    : (plus * Flux(s, east) - minus * Flux(s, west) + plus * minus * (west[s] - east[s])) / (plus - minus);
                double p = options.Epsilon / 2 * (G((east[other] + west[other]) / 2) * (At(s, j + 1) - At(s, j))
                    + (c.C1 - c.C2) * F((east[s] + west[s]) / 2) * (At(other, j + 1) - At(other, j))) / dx;
                change[s * n + j] -= (h - p) / dx;
                change[s * n + (j + 1) % n] += (h - p) / dx;
            }
        }

        return (change, fastest);
    }
}
