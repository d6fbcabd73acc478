namespace PedFlow.Stages.Corridor;

/// <summary>
/// The weighted sums of products of a <see cref="SpeedLaw"/>'s terms and the measured speed. They give the error of any law
/// without another look at the observations, and those of several recordings add up, so resampling costs next to nothing.
/// </summary>
internal sealed class SpeedMoments
{
    private const int Measured = SpeedLaw.Terms, Size = SpeedLaw.Terms + 1;

    // The share of the opposing term that the free term does not explain, below which only rounding tells them apart.
    private const double Degenerate = 1e-10;

    private readonly double[] sums = new double[Size * Size];

    public double Seconds => sums[0];

    public double MeanSpeed => sums[Measured] / Seconds;

    public static SpeedMoments Of(IEnumerable<Observation> observations)
    {
        var moments = new SpeedMoments();
        Span<double> terms = stackalloc double[Size];
        foreach (var observation in observations)
        {
            SpeedLaw.TermsAt(observation.Own, observation.Opposing, terms);
            terms[Measured] = observation.Speed;
            for (int k = 0; k < moments.sums.Length; k++)
            {
                moments.sums[k] += observation.Seconds * (terms[k / Size] * terms[k % Size]);
            }
        }

        return moments;
    }

    public static SpeedMoments Sum(IEnumerable<SpeedMoments> parts)
    {
        var total = new SpeedMoments();
        foreach (var part in parts)
        {
            for (int k = 0; k < total.sums.Length; k++)
            {
                total.sums[k] += part.sums[k];
            }
        }

        return total;
    }

    /// <summary>The weighted mean of the squared error of a law, in (m/s)².</summary>
    public double MeanSquare(SpeedLaw law)
    {
        Span<double> error = stackalloc double[Size];
        law.Coefficients(error);
        error[Measured] = -1;
        return Math.Max(0, MeanProduct(error, error));
    }

    /// <summary>The same for one speed at all densities, which is the law with no density high enough to jam.</summary>
    public double MeanSquare(double speed) => MeanSquare(new SpeedLaw(speed, 0, double.PositiveInfinity));

    /// <summary>The least-squares problem in c0 and c1 that is left when the jam density is given.</summary>
    public NormalEquations At(double jamDensity)
    {
        Span<double> free = stackalloc double[Size], opposed = stackalloc double[Size], speed = stackalloc double[Size];
        new SpeedLaw(1, 0, jamDensity).Coefficients(free);
        new SpeedLaw(0, 1, jamDensity).Coefficients(opposed);
        speed[Measured] = 1;
        return new(
            jamDensity, MeanProduct(free, free), MeanProduct(free, opposed), MeanProduct(opposed, opposed),
            MeanProduct(free, speed), MeanProduct(opposed, speed));
    }

    private double MeanProduct(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                sum += one[i] * other[j] * sums[(i * Size) + j];
            }
        }

        return sum / Seconds;
    }

    /// <summary>[[M00, M01], [M01, M11]]·(c0, c1) = (B0, B1).</summary>
    internal readonly record struct NormalEquations(double JamDensity, double M00, double M01, double M11, double B0, double B1)
    {
        private double Determinant => (M00 * M11) - (M01 * M01);

        private bool Regular => Determinant > Degenerate * M00 * M11;

        /// <summary>The best law with no negative speed.</summary>
        public SpeedLaw Solve()
        {
            double c0 = ((M11 * B0) - (M01 * B1)) / Determinant, c1 = ((M00 * B1) - (M01 * B0)) / Determinant;
            return Regular && c0 > 0 && c1 > 0 ? new(c0, c1, JamDensity) : new(B0 > 0 ? B0 / M00 : 0, 0, JamDensity);
        }

        /// <summary>
        /// How far c0 and c1/c0 can move from the solution before the mean square has grown by <paramref name="slack"/>.
        /// </summary>
        public (double C0, double Ratio) Play(double slack)
        {
            if (!Regular)
            {
                return (M11 == 0 ? Math.Sqrt(slack / M00) : double.PositiveInfinity, double.PositiveInfinity);
            }

            var law = Solve();
            double ratio = 1 / law.A, spread = (M11 * ratio * ratio) + (2 * M01 * ratio) + M00;
            return (Math.Sqrt(slack * M11 / Determinant), Math.Sqrt(slack * spread / Determinant) / law.C0);
        }
    }
}
