namespace PedFlow.Models.Tests;

/// <summary>Ways to hold a result against what is expected.</summary>
internal static class Compare
{
    /// <summary>The densities in one array, right-movers first.</summary>
    public static double[] Both(this Snapshot snapshot) => [.. snapshot.Right.Span, .. snapshot.Left.Span];

    public static long[] Bits(this IEnumerable<Snapshot> snapshots) =>
        [.. snapshots.SelectMany(Both).Select(BitConverter.DoubleToInt64Bits)];

    public static void Within(double tolerance, double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (wanted, got) in expected.Zip(actual))
        {
            Assert.Equal(wanted, got, tolerance);
        }
    }

    /// <summary>The L1 distance between the right-movers' densities.</summary>
    public static double L1(double length, Snapshot first, Snapshot second) => Profile.L1Distance(
        Profile.OnGrid(new(length, first.Right.Length), first.Right.Span),
        Profile.OnGrid(new(length, second.Right.Length), second.Right.Span));

    /// <summary>Asserts the order at which an error falls with each of two doublings of the cells.</summary>
    public static void Order(double least, double most, int cells, Func<int, double> error)
    {
        double[] errors = [error(cells), error(2 * cells), error(4 * cells)];
        Assert.All(errors.Zip(errors[1..]), pair => Assert.InRange(Math.Log2(pair.First / pair.Second), least, most));
    }

    /// <summary>
    /// Asserts that shares of so many replicas are within 4.5 standard errors, which fails by chance once in 147,000.
    /// </summary>
    public static void Sampled(int replicas, double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (p, share) in expected.Zip(actual))
        {
            double variance = Math.Max(p * (1 - p), 0) / replicas;
            Assert.Equal(p, share, variance < 1e-18 ? 1e-12 : 4.5 * Math.Sqrt(variance) + 2.0 / replicas);
        }
    }
}
