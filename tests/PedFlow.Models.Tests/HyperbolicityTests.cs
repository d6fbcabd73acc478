using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace PedFlow.Models.Tests;

public class HyperbolicityTests
{
    [Fact]
    public void The_discriminant_is_the_squared_gap_between_the_eigenvalues_of_the_Jacobian() =>
        Gen.Int[0, 1000].Select(i => i / 1000.0).Array[6].ForAll(100, v =>
        {
            const double H = 1e-4;
            var (speeds, p, m) = (new Speeds(v[0], v[1], v[2], v[3]), v[4], v[5]);
            double Flux(double own, double other) => Twins.PlainLattice.Rate(speeds, [own], [other], 0, 0);
            double ByOwn(double own, double other) => (Flux(own + H, other) - Flux(own - H, other)) / (2 * H);
            double ByOther(double own, double other) => (Flux(own, other + H) - Flux(own, other - H)) / (2 * H);
            var eigenvalues = Matrix<double>.Build.DenseOfRowArrays([ByOwn(p, m), ByOther(p, m)], [-ByOther(m, p), -ByOwn(m, p)])
                .Evd().EigenValues;
            var gap = eigenvalues[0] - eigenvalues[1];
            Assert.Equal((gap * gap).Real, Hyperbolicity.Discriminant(speeds, p, m), 1e-9);
        });

    // The shares for a = 2 and 3 are from an independent implementation.
    [Theory, InlineData(1, 2, 0.3268), InlineData(7, 2, 0.3268), InlineData(1, 3, 0.3912), InlineData(0, 2, 0)]
    public void The_nonhyperbolic_share_depends_on_the_slowdown_alone(double c0, double a, double share) =>
        Assert.Equal(share, Hyperbolicity.NonhyperbolicShare(Speeds.WithSlowdown(c0, a), 1000), 2e-4);
}
