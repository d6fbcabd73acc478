using System.Text.Json.Nodes;
using PedFlow.Cli;
using PedFlow.Cli.Display;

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

    [Fact]
    public void The_example_runs_and_follows_the_content_of_its_recordings_but_not_their_names()
    {
        string folder = Directory.CreateTempSubdirectory("pedflow-").FullName;
        try
        {
            Array.ForEach(Directory.GetFiles(Example), file => File.Copy(file, In(Path.GetFileName(file))));
            Assert.Contains("corridor/figures/simulation", Run("corridor/*"));
            var fit = JsonNode.Parse(File.ReadAllText(In("results/corridor/fit.json")));
            Assert.Equal([1.3346, 2.0091, 4.4157], new[] { "c0", "a", "jamDensity" }.Select(name => (double?)fit?[name]));

            Array.ForEach(Directory.GetFiles(folder, "*.txt"), file => File.Move(file, Path.ChangeExtension(file, "dat")));
            File.WriteAllText(In("corridor.json"), File.ReadAllText(In("corridor.json")).Replace(".txt", ".dat"));
            Assert.Empty(Run("corridor/pde"));

            File.AppendAllText(In("synthetic-2.dat"), "# a remark changes no number\n");
            Assert.Equal(["corridor/recordings/synthetic-2"], Run("corridor/pde"));

            File.AppendAllText(In("synthetic-2.dat"), "999 20 -300 100\n999 30 0 100\n");
            Assert.Equal(["corridor/fit", "corridor/pde", "corridor/recordings/synthetic-2"], Run("corridor/pde"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }

        string In(string name) => Path.Combine(folder, name);

        // The stages that were computed.
        string[] Run(string pattern)
        {
            using StringWriter output = new(), errors = new();
            string[] places = ["--pipeline", In("corridor.json"), "--results", In("results"), "--cache", In("cache")];
            Assert.True(CommandLine.Run(["run", pattern, "--json", .. places], new Terminal(output, errors)) == 0, $"{errors}");
            var stages = JsonNode.Parse($"{output}")?["stages"]?.AsArray() ?? [];
            return [.. stages.Where(stage => $"{stage?["state"]}" == "ran").Select(stage => $"{stage?["id"]}").Order()];
        }
    }
}
