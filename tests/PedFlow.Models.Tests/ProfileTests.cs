using CsCheck;

namespace PedFlow.Models.Tests;

public class ProfileTests
{
    private static readonly Gen<double[]> Densities = Gen.Double.Unit.Array[1, 40];

    [Fact]
    public void The_L1_distance_between_any_grids_is_the_sum_over_their_common_refinement() =>
        Gen.Select(Densities, Densities).ForAll(200, pair =>
        {
            var (a, b) = pair;
            double plain = Enumerable.Range(0, a.Length * b.Length).Average(i =>
                Math.Abs(a[i / b.Length] - b[i / a.Length])) * 4.2;
            Assert.Equal(
                plain, Profile.L1Distance(Profile.OnGrid(new(4.2, a.Length), a), Profile.OnGrid(new(4.2, b.Length), b)), 1e-13);
        });

    [Fact]
    public void Cell_averages_keep_the_mass_and_the_range() => Gen.Select(Densities, Gen.Int[1, 100]).ForAll(200, pair =>
    {
        var (densities, cells) = pair;
        var profile = Profile.OnGrid(new(4.2, densities.Length), densities);
        double[] averages = profile.CellAverages(new(4.2, cells));
        Assert.Equal(profile.Mass, averages.Average() * 4.2, 1e-13);
        Assert.All(averages, average => Assert.InRange(average, densities.Min() - 1e-15, densities.Max()));
    });

    [Fact]
    public void Blocks_come_in_any_order_and_the_gaps_are_empty() => Assert.Equal(
        [new(0, 1, 0), new(1, 2, 1), new(2, 3, 0.5), new(3, 4, 0)],
        Profile.FromBlocks(4, [new(2, 3, 0.5), new(1, 2, 1)]).Pieces);

    [Theory]
    [InlineData(1.5, 3, 1), InlineData(3, 3, 1), InlineData(-1, 0.5, 1), InlineData(3, 5, 1), InlineData(double.NaN, 4, 1)]
    [InlineData(3, 4, 1.1), InlineData(3, 4, -0.1), InlineData(3, 4, double.NaN)]
    public void A_wrong_block_is_refused(double from, double to, double density) =>
        Assert.ThrowsAny<ArgumentException>(() => Profile.FromBlocks(4, [new(1, 2, 1), new(from, to, density)]));

    [Fact]
    public void Corridors_of_different_length_cannot_be_compared() =>
        Assert.Throws<ArgumentException>(() => Profile.L1Distance(Profile.FromBlocks(4, []), Profile.FromBlocks(5, [])));

    [Fact]
    public void The_sampling_noise_is_the_mean_distance_between_two_seeds()
    {
        var scenario = Scenarios.Meeting(Scenarios.Unequal, 20, 30);
        Profile Right(Snapshot snapshot) => Profile.OnGrid(scenario.Grid, snapshot.Right.Span);
        var pairs = Enumerable.Range(0, 400).Select(seed => Ensemble.Exact(scenario, seed))
            .Select(ensemble => ensemble.Estimate(ensemble.Tally(0, 200), 200)[0]).Chunk(2).ToList();
        double measured = pairs.Average(pair => Profile.L1Distance(Right(pair[0].Mean), Right(pair[1].Mean)));
        double predicted = pairs.Average(pair =>
            Profile.SamplingNoise(Right(pair[0].StandardError), Right(pair[1].StandardError)));
        Assert.InRange(measured / predicted, 0.94, 1.06);
    }
}
