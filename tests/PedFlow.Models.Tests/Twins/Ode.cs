namespace PedFlow.Models.Tests.Twins;

/// <summary>
/// The classical Runge-Kutta method, which the library does not use, with steps short enough to serve as the truth.
/// </summary>
internal static class Ode
{
    public static double[] Solve(double[] y, Func<double[], double[]> derivative, double duration, int steps)
    {
        double dt = duration / steps;
        for (int step = 0; step < steps; step++)
        {
            double[] k1 = derivative(y), k2 = derivative(Add(y, dt / 2, k1));
            double[] k3 = derivative(Add(y, dt / 2, k2)), k4 = derivative(Add(y, dt, k3));
            y = Add(Add(Add(Add(y, dt / 6, k1), dt / 3, k2), dt / 3, k3), dt / 6, k4);
        }

        return y;
    }

    public static double[] Add(double[] y, double factor, double[] change)
    {
        var sum = new double[y.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = y[i] + factor * change[i];
        }

        return sum;
    }
}
