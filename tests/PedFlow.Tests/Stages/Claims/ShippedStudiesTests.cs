using PedFlow.Cli;
using PedFlow.Engine.Graph;
using PedFlow.Stages.Simulation;
using PedFlow.Tests.EndToEnd;

namespace PedFlow.Tests.Stages.Claims;

/// <summary>The claims and the studies repeat some of the paper's runs, and must not drift from them.</summary>
public sealed class ShippedStudiesTests
{
    private static readonly Dictionary<string, Stage> Paper = Load("pipeline.json"), Studies = Load("pipelines/studies.json");

    [Fact]
    public void The_studies_write_nothing_else_to_an_id_of_the_paper()
    {
        var own = Studies.Values.ToLookup(stage => stage.Id.Text.Contains("studies/"));
        Assert.NotEmpty(own[false]);
        Assert.All(own[false], stage => Assert.Equal(Paper[stage.Id.Text].SettingsText, stage.SettingsText));
        Assert.DoesNotContain(own[true], stage => Paper.ContainsKey(stage.Id.Text));
    }

    [Fact]
    public void Another_draw_differs_from_the_mixed_start_by_its_seed_alone()
    {
        var start = (InitialDataSettings)Paper["mixed/start"].Settings;
        Assert.Equal(start with { Seed = 101 }, Studies["studies/draws/101/start"].Settings);
        Assert.All(["a2/ca", "a3/ca", "a2/pde", "a3/pde", "a2/viscous", "a3/viscous"], name =>
            AssertSameModel(Paper[$"mixed/{name}"], Studies[$"studies/draws/101/{name}"]));
    }

    [Fact]
    public void The_repeated_PDEs_are_the_papers()
    {
        foreach (string a in new[] { "a2", "a3" })
        {
            AssertSameModel(Paper[$"red-light/{a}/pde"], Paper[$"claims/red-light/{a}/pde"]);
            AssertSameModel(Paper[$"red-light/{a}/pde"], Studies[$"studies/closure/{a}/pde"]);
            AssertSameModel(Paper[$"mixed/{a}/viscous"], Studies[$"studies/epsilon/mixed-{a}/eps0.5"]);
        }

        AssertSameModel(Paper["nonhyperbolic/pde"], Studies["studies/epsilon/nonhyperbolic/eps0"]);
    }

    private static void AssertSameModel(Stage original, Stage repeat)
    {
        var model = (ModelSettings)original.Settings;
        var aligned = (ModelSettings)repeat.Settings with { Initial = model.Initial, Times = model.Times };
        Assert.Equal(model, aligned is EnsembleSettings ensemble
            ? ensemble with { Seed = ((EnsembleSettings)model).Seed } : aligned);
    }

    private static Dictionary<string, Stage> Load(string file) =>
        PipelineLoader.Load(Path.Combine(Project.Repository, file), [], Catalogue.Kinds)
            .Stages.ToDictionary(stage => stage.Id.Text);
}
