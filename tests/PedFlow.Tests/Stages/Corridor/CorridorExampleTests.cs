namespace PedFlow.Tests.Stages.Corridor;

public class CorridorExampleTests
{
    private static readonly string Example = Path.Combine(AppContext.BaseDirectory, "../../../../pipelines/examples/corridor");

    /// <summary>With PEDFLOW_WRITE_RECORDINGS=1 in the environment, this test writes them.</summary>
    [Theory]
    [InlineData(1, 1, 0.5)]
    [InlineData(2, 3, 0.5)]
    [InlineData(3, 1, 3)]
    [InlineData(4, 2.5, 2.5)]
    [InlineData(5, 3.5, 1.5)]
    public void The_example_recordings_are_what_the_generator_makes(int number, double rightRate, double leftRate)
    {
        string path = Path.Combine(Example, $"synthetic-{number}.txt");
        string made = new SyntheticRecording(C0: 1.4, A: 2, JamDensity: 4).Crowd(rightRate, leftRate, seed: number);
        if (Environment.GetEnvironmentVariable("PEDFLOW_WRITE_RECORDINGS") == "1")
        {
            File.WriteAllText(path, made);
        }

        Assert.Equal(made, File.ReadAllText(path));
    }
}
