using MathNet.Numerics.Distributions;

namespace PedFlow.Models.Tests;

public class CrowdTests
{
    [Fact]
    public void Random_sectors_hold_everyone_and_their_counts_are_hypergeometric()
    {
        const int Draws = 20_000;
        var counts = Enumerable.Range(0, Draws).Select(i => Crowd.FromRandomSectors(1, 9, 4, 5, new(1, i)).SectorCounts)
            .ToList();
        Assert.All(counts, drawn => Assert.Equal(9, drawn.Sum()));
        Assert.All([0, 3], sector => Compare.Sampled(
            Draws,
            [.. Enumerable.Range(0, 6).Select(k => Hypergeometric.PMF(20, 9, 5, k))],
            [.. Enumerable.Range(0, 6).Select(k => counts.Count(drawn => drawn[sector] == k) / (double)Draws)]));
    }

    [Fact]
    public void A_sector_has_the_density_of_its_count_over_its_capacity() =>
        Assert.Equal([new(0, 7, 0.2), new(7, 14, 1)], Crowd.FromSectors(14, [3, 15], 15).Density.Pieces);

    [Fact]
    public void More_pedestrians_than_cells_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Crowd.FromSectors(14, [16], 15));
        Assert.Throws<ArgumentOutOfRangeException>(() => Crowd.FromRandomSectors(14, 31, 2, 15, new(1, 0)));
    }

    [Theory]
    [InlineData(new double[0]), InlineData(new[] { -1.0 }), InlineData(new[] { 1.0, 1 }), InlineData(new[] { double.NaN })]
    [InlineData(new[] { 0, double.PositiveInfinity })]
    public void A_scenario_needs_increasing_times(double[] times) =>
        Assert.Throws<ArgumentException>(() => Scenarios.Meeting(Scenarios.Unequal, 10, times));
}
