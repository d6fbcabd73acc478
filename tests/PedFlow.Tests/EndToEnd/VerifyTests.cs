using System.Xml.Linq;

namespace PedFlow.Tests.EndToEnd;

public sealed class VerifyTests : IDisposable
{
    private const string Lock = "results/pipeline.lock.json";
    private readonly Project project = new(Project.WithStages(Project.Figure));

    public VerifyTests() => project.Computed();

    public void Dispose() => project.Dispose();

    [Fact]
    public void It_works_with_only_the_lock_and_changes_nothing()
    {
        KeepOnlyTheLock();
        var before = project.Results();
        Assert.Equal(5, project.Run("verify").Expect(0).In("identical").Length);
        Assert.Equal(before, project.Results());
        Assert.Equal(["pde", "start"], project.Run("verify", "pde").Expect(0).In("identical"));
    }

    [Fact]
    public void It_names_the_first_stage_that_diverged_why_and_how_far()
    {
        project.Edit("\"epsilon\": 0.5", "\"epsilon\": 0.7");
        var verify = project.Run("verify", "--junit", project["out/verify.xml"]).Expect(1);
        Assert.Equal("pde", (string)verify.Json["firstDivergence"]!);
        Assert.Matches(@"its settings changed \(epsilon 0.5 → 0.7\): largest difference 0\.\d+ in pde.csv", verify.Reason("pde"));
        Assert.StartsWith("its inputs changed (pde)", verify.Reason("l1"));
        Assert.Contains("first stage that diverged is \"pde\"", verify.Error);

        var suite = XDocument.Load(project["out/verify.xml"]).Descendants("testsuite").Single();
        Assert.Equal((5, 3), ((int)suite.Attribute("tests")!, (int)suite.Attribute("failures")!));
        Assert.Equal(
            ["fig", "l1", "pde"],
            suite.Descendants("failure").Select(failure => (string)failure.Parent!.Attribute("name")!).Order());

        KeepOnlyTheLock();
        Assert.NotEmpty(project.Run("verify").Expect(1).Stage("pde")["shift"]!["summary"]!.AsArray());
    }

    [Fact]
    public void It_does_not_trust_the_cache()
    {
        project.Write("pipeline.json", Project.OfStages(Project.Shell("unsteady", "echo $$ > out.txt")));
        project.Computed();
        Assert.StartsWith(
            "the same settings and inputs now give other numbers", project.Run("verify").Expect(1).Reason("unsteady"));
        Assert.Empty(project.Computed());
    }

    [Fact]
    public void Other_pixels_of_the_same_data_are_equivalent_and_other_data_is_different()
    {
        project.Edit(project.Results()["fig.png"], new string('0', 64), Lock);
        Assert.Equal(["fig"], project.Run("verify").Expect(0).In("equivalent"));
        project.Edit(
            System.Text.Json.Nodes.JsonNode.Parse(project.Read(Lock))!["stages"]!["fig"]!["data"]!.ToString(),
            new string('1', 64),
            Lock);
        Assert.Equal(["fig"], project.Run("verify").Expect(1).In("different"));
    }

    [Fact]
    public void A_stage_that_is_new_gone_or_failing_is_a_difference()
    {
        project.Write(
            "pipeline.json", Project.WithStages($"{Project.Shell("new", "echo > out.txt")}, {Project.Shell("bad", "false")}"));
        var verify = project.Run("verify").Expect(1);
        Assert.Equal([["fig", "new"], ["bad"]], [verify.In("different"), verify.In("failed")]);
    }

    [Fact]
    public void A_wrong_summary_number_in_the_lock_is_a_difference()
    {
        project.Edit("\"peak_right\": ", "\"peak_right\": -", Lock);
        Assert.Contains("other summary numbers", project.Run("verify").Expect(1).Reason("pde"));
    }

    [Fact]
    public void Junit_replaces_only_an_earlier_report()
    {
        project.Run("verify", "start", "--junit", project["pipeline.json"]).Expect(2);
        project.Run("verify", "start", "--junit", project["verify.xml"]).Expect(0);
        project.Run("verify", "start", "--junit", project["verify.xml"]).Expect(0);
    }

    [Fact]
    public void Without_a_lock_it_says_how_to_get_one()
    {
        File.Delete(project[Lock]);
        Assert.Contains("reproduce-all", project.Run("verify").Expect(2).Error);
    }

    private void KeepOnlyTheLock()
    {
        Directory.Delete(project[".pedflow"], recursive: true);
        Array.ForEach(
            [.. project.Files("results", "*").Where(path => !path.EndsWith(".json", StringComparison.Ordinal))], File.Delete);
    }
}
