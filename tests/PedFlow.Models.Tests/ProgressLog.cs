namespace PedFlow.Models.Tests;

internal sealed class ProgressLog : IProgress<double>
{
    private readonly List<double> shares = [];

    public void Report(double value) => shares.Add(value);

    public void AssertRoseToOne()
    {
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[0], 0, 0.5);
        Assert.Equal(1, shares[^1]);
    }
}
