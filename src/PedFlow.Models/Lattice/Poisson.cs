using static PedFlow.Models.Kernels.LaneMath;

namespace PedFlow.Models.Lattice;

/// <summary>Poisson counts of any mean, with no normal approximation.</summary>
internal static class Poisson
{
    // Above this mean the terms of the acceptance test cancel too many digits, so a count is drawn as a sum of several.
    private const double LargestMean = 1 << 24;
    private const double HalfLogTwoPi = 0.9189385332046727;

    public static long Draw(SeededRandom random, double mean)
    {
        long count = 0;
        for (; mean > LargestMean; mean -= LargestMean)
        {
            count += ByRejection(random, LargestMean);
        }

        return count + (mean < 10 ? ByWaiting(random, mean) : ByRejection(random, mean));
    }

    private static long ByWaiting(SeededRandom random, double mean)
    {
        long count = 0;
        for (double t = -Log(1 - random.NextDouble()); t < mean; t -= Log(1 - random.NextDouble()))
        {
            count++;
        }

        return count;
    }

    /// <summary>Transformed rejection with squeeze (PTRS; Hörmann, 1993), which is exact for means of 10 or more.</summary>
    private static long ByRejection(SeededRandom random, double mean)
    {
        double b = 0.931 + 2.53 * Math.Sqrt(mean), a = -0.059 + 0.02483 * b;
        while (true)
        {
            double u = random.NextDouble() - 0.5, v = 1 - random.NextDouble(), margin = 0.5 - Math.Abs(u);
            double k = Math.Floor((2 * a / margin + b) * u + mean + 0.43);
            if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2))
            {
                return (long)k;
            }

            double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
            if (k >= 0 && (margin >= 0.013 || v <= margin) && Log(v * hat) <= k * Log(mean) - mean - LogFactorial(k))
            {
                return (long)k;
            }
        }
    }

    /// <summary>Stirling's series, whose next term is below 2e-15 from 20 on.</summary>
    private static double LogFactorial(double k)
    {
        double skipped = 1;
        while (k < 20)
        {
            skipped *= ++k;
        }

        double r = 1 / (k * k), series = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / k;
        return (k + 0.5) * Log(k) - k + HalfLogTwoPi + series - Log(skipped);
    }
}
