namespace PedFlow.Models.Tests;

/// <summary>Lets one test run on both methods of an ensemble.</summary>
internal static class Methods
{
    public static Ensemble Of(Scenario scenario, double? dt, long seed = 1) =>
        dt is { } step ? Ensemble.FixedStep(scenario, step, seed) : Ensemble.Exact(scenario, seed);

    public static int[] Tally(this Ensemble ensemble, int first, int count)
    {
        var tally = new int[ensemble.TallyLength];
        ensemble.Add(first, count, tally);
        return tally;
    }
}
