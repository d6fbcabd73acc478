namespace PedFlow.Stages.Corridor;

/// <summary>What one direction did in one box of a recording.</summary>
/// <param name="Own">Its density, in people/m².</param>
/// <param name="Opposing">The density of the other direction, in people/m².</param>
/// <param name="Speed">Its mean speed, in m/s.</param>
/// <param name="Seconds">The person-seconds that this is the mean of, and so its weight.</param>
internal readonly record struct Observation(double Own, double Opposing, double Speed, double Seconds);

/// <summary>
/// The model's walking speed (1 − u)·g(w), with u and w the own and the opposing density over the jam density. With the speeds
/// (5.2), g(w) = c0·(1 − w)² + c1·(2w − 1.5w²), which is linear in c0 and c1 = c0/a.
/// </summary>
internal readonly record struct SpeedLaw(double C0, double C1, double JamDensity)
{
    /// <summary>The number of products ownⁱ·opposingʲ, with i ≤ 1 and j ≤ 2, that the law is a sum of.</summary>
    public const int Terms = 6;

    /// <summary>The slowdown; infinite if c1 is 0.</summary>
    public double A => C1 > 0 ? C0 / C1 : double.PositiveInfinity;

    public static void TermsAt(double own, double opposing, Span<double> terms)
    {
        (terms[0], terms[1], terms[2]) = (1, opposing, opposing * opposing);
        (terms[3], terms[4], terms[5]) = (own, own * terms[1], own * terms[2]);
    }

    /// <summary>The factor of each of the <see cref="TermsAt"/>.</summary>
    public void Coefficients(Span<double> factors)
    {
        double area = 1 / JamDensity;
        (factors[0], factors[1], factors[2]) = (C0, 2 * (C1 - C0) * area, (C0 - (1.5 * C1)) * area * area);
        (factors[3], factors[4], factors[5]) = (-area * factors[0], -area * factors[1], -area * factors[2]);
    }

    public double Speed(double own, double opposing)
    {
        double u = own / JamDensity, w = opposing / JamDensity;
        return (1 - u) * ((C0 * (1 - w) * (1 - w)) + (C1 * w * (2 - (1.5 * w))));
    }
}
