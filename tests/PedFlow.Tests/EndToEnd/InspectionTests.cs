namespace PedFlow.Tests.EndToEnd;

/// <summary>status, history, diff, trace, graph and gc.</summary>
public sealed class InspectionTests : IDisposable
{
    private readonly Project project = new();

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("status")]
    [InlineData("history")]
    [InlineData("graph")]
    [InlineData("gc")]
    public void Looking_creates_nothing(string command)
    {
        Assert.NotNull(project.Run(command).Expect(0).Json["stages"]);
        Assert.Single(Directory.GetFileSystemEntries(project.Folder));
    }

    [Fact]
    public void Status_says_what_would_run_and_why_and_changes_nothing()
    {
        project.Computed();
        project.Edit("\"epsilon\": 0.5", "\"epsilon\": 0.7");
        var before = project.Results(".");
        var status = project.Run("status").Expect(0);
        Assert.Equal("epsilon 0.5 → 0.7", status.Reason("pde"));
        Assert.Equal("input pde is stale", status.Reason("l1"));
        Assert.Matches("stale +pde +epsilon 0.5 → 0.7", project.RunPlain("status").Out);
        Assert.Equal(before, project.Results("."));

        project.Run("run", "pde").Expect(0);
        Assert.Equal("input changed: pde", project.Run("status").Reason("l1"));
        Assert.Equal(project.Run("status").In("stale"), project.Computed());
    }

    [Fact]
    public void A_run_records_its_settings_code_commit_machine_times_and_outcome()
    {
        Reply Git(params string[] arguments) => Child.Call(
            "git", ["-C", project.Folder, "-c", "user.name=t", "-c", "user.email=t@example.org", .. arguments]).Expect(0);
        project.Write(".gitignore", ".pedflow/\n");
        Git("init");
        Git("add", ".");
        Git("commit", "--no-gpg-sign", "-m", "Start");
        project.Computed();
        project.Computed("--set", "seed=9");

        var runs = project.Run("history").Expect(0).Json["runs"]!;
        Assert.Equal(Git("rev-parse", "HEAD").Out.Trim(), (string)runs[1]!["gitCommit"]!);
        Assert.Equal((false, true), ((bool)runs[1]!["gitDirty"]!, (bool)runs[0]!["gitDirty"]!));
        Assert.Equal((9, "done", 2), ((int)runs[0]!["seed"]!, (string)runs[0]!["outcome"]!, (int)runs[0]!["counts"]!["ran"]!));
        Assert.All(
            new[] { "code", "runtime", "os", "cpu", "started", "finished", "version" },
            name => Assert.NotEmpty((string)runs[0]![name]!));
        Assert.Equal(9, (int)project.Run("history", "last").Stage("ca")["settings"]!["seed"]!);
        Assert.Contains("reproduce-all --set seed=9", project.RunPlain("history").Out);
        Assert.Contains("no run \"7\"", project.Run("history", "7").Expect(2).Error);
    }

    [Fact]
    public void Diff_gives_the_settings_that_changed_and_how_far_each_result_moved()
    {
        double[] Cells() =>
            [.. project.Read("results/pde.csv").Split('\n')[1..^1].SelectMany(line => line.Split(',')).Select(double.Parse)];
        project.Computed();
        double[] before = Cells();
        project.Computed("--set", "epsilon=0.7");

        var diff = project.Run("diff", "1", "2").Expect(0);
        Assert.Equal(["l1", "pde"], diff.In("changed"));
        Assert.Equal("""[{"name":"epsilon","before":0.5,"after":0.7}]""", diff.Stage("pde")["settings"]!.ToJsonString());
        Assert.Equal(
            before.Zip(Cells(), (a, b) => Math.Abs(a - b)).Max(), (double)diff.Stage("pde")["shift"]!["largest"]!["difference"]!);
        Assert.Contains("epsilon 0.5 → 0.7", project.RunPlain("diff", "previous", "last").Out);
    }

    [Fact]
    public void Trace_follows_a_copy_of_a_result_to_the_runs_that_computed_each_part()
    {
        project.Computed();
        project.Computed("--set", "epsilon=0.7");
        File.Copy(project["results/l1.csv"], project["table 3.csv"]);
        project.Computed();

        var trace = project.Run("trace", project["table 3.csv"]).Expect(0);
        Assert.Equal(0.7, (double)trace.Stage("pde")["settings"]!["epsilon"]!);
        Assert.Equal([2, 2, 1, 1], new[] { "l1", "pde", "ca", "start" }.Select(id => (int)trace.Stage(id)["run"]!));
        Assert.Contains("\"seed\": 7", project.RunPlain("trace", "ca.csv").Expect(0).Out);
        Assert.Contains("no run in the history", project.Run("trace", project["pipeline.json"]).Expect(2).Error);
    }

    [Fact]
    public void Graph_prints_mermaid_dot_and_json()
    {
        Assert.Equal(4, project.RunPlain("graph").Out.Split("-->").Length - 1);
        Assert.Contains("\"start\" -> \"pde\";", project.RunPlain("graph", "--format", "DOT").Out);
        Assert.DoesNotContain("ca", project.RunPlain("graph", "pde").Out);
        Assert.Equal(["ca", "pde"], project.Run("graph").Stage("l1")["inputs"]!.AsArray().Select(id => (string)id!).Order());
    }

    [Fact]
    public void Gc_keeps_what_the_pipeline_and_every_lock_need_and_the_history()
    {
        project.Computed();
        project.Write("other.json", Project.Small.Replace("\"epsilon\": 0.5", "\"epsilon\": 1.5"));
        project.Computed("--pipeline", project["other.json"]);
        project.Computed("--set", "epsilon=0.9");
        project.Edit("\"epsilon\": 0.5", "\"epsilon\": 0.7");
        project.Run("run").Expect(0);
        project.Write(".pedflow/objects/notes.txt", "not ours");

        var before = project.Results(".");
        Assert.Equal(2, (int)project.Run("gc", "--dry-run").Expect(0).Json["results"]!);
        Assert.Equal(before, project.Results("."));
        Assert.Equal(2, (int)project.Run("gc").Expect(0).Json["files"]!);

        Assert.Equal(4, project.Run("history").Json["runs"]!.AsArray().Count);
        Assert.Contains("→", project.Run("diff", "1", "3").Reason("l1"));
        Assert.All(new[] { "0.5", "0.7", "1.5" }, epsilon => Assert.Empty(project.Computed("--set", $"epsilon={epsilon}")));
        Assert.Equal(["l1", "pde"], project.Computed("--set", "epsilon=0.9"));
        Assert.Contains("reused 300", project.Run("run", "--set", "replicas=400").Reason("ca"));
    }
}
