using CsCheck;

namespace PedFlow.Tests.EndToEnd;

public sealed class RerunTests : IDisposable
{
    private readonly Project project = new();

    public RerunTests() => Assert.Equal(["ca", "l1", "pde", "start"], project.Computed());

    public void Dispose() => project.Dispose();

    [Fact]
    public void A_changed_epsilon_reruns_that_pde_and_what_follows_and_going_back_computes_nothing()
    {
        var first = project.Results();
        project.Edit("\"epsilon\": 0.5", "\"epsilon\": 0.7");
        Assert.Equal(["l1", "pde"], project.Computed());
        Assert.NotEqual(first, project.Results());

        project.Edit("\"epsilon\": 0.7", "\"epsilon\": 0.5");
        Assert.Empty(project.Computed());
        Assert.Equal(first, project.Results());
    }

    [Theory]
    [InlineData("\"epsilon\": 0.5", "\"epsilon\": 5e-1")]
    [InlineData("\"cells\": 50,", "\"cells\": 50, \"theta\": 1, \"cfl\": 0.5,")]
    [InlineData("\"cells\": 40,", "\"cells\": 40, \"seed\": 7,")]
    [InlineData("\"reference\": \"ca\", \"candidate\": \"pde\"", "\"candidate\": \"pde\", \"reference\": \"ca\"")]
    [InlineData("\"version\": 1,", "\"version\": 1, // a comment\n")]
    [InlineData("\"version\": 1,", "\"version\": 1, \"slurm\": { \"partition\": \"long\", \"memory\": \"2G\" },")]
    public void Another_spelling_computes_nothing_and_leaves_the_lock(string before, string after)
    {
        var first = project.Results();
        project.Edit(before, after);
        Assert.Empty(project.Computed());
        Assert.Equal(first, project.Results());
    }

    [Theory]
    [InlineData("{ \"c0\": 1, \"a\": 2 }", "{ \"c0\": 1, \"c1\": 0.5, \"c2\": 0.5, \"c3\": 0.25 }")]
    [InlineData("[0, 5, 10]", "{ \"to\": 10, \"every\": 5 }")]
    [InlineData("\"start\"", "\"data/start\"")]
    public void Equal_work_under_other_words_computes_nothing(string before, string after)
    {
        project.Edit(before, after);
        Assert.Empty(project.Computed());
        Assert.Equal(Project.CleanBuild(project.Read("pipeline.json")), project.Results());
    }

    [Fact]
    public void Moving_the_folder_or_deleting_the_results_computes_nothing()
    {
        var first = project.Results();
        project.Move();
        Directory.Delete(project["results"], recursive: true);
        Assert.Empty(project.Computed());
        Assert.Equal(first, project.Results());
    }

    [Fact]
    public void Another_seed_reruns_only_what_is_random() => Assert.Equal(["ca", "l1"], project.Computed("--set", "seed=8"));

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void A_rerun_names_what_changed_however_many_other_stages_the_history_holds(int others)
    {
        project.Write("pipeline.json", Project.WithStages($$"""
            "a${n}": { "foreach": { "n": [{{string.Join(',', Enumerable.Range(10, others))}}] },
                       "kind": "initial-data", "length": "${n}", "right": { "blocks": [{ "from": 1, "to": 2, "density": 0.5 }] } }
            """));
        Assert.Equal(others, project.Computed().Count(id => id.StartsWith('a')));

        project.Write("pipeline.json", Project.Small);
        Assert.Contains("epsilon 0.5 → 0.7", project.Run("run", "--set", "epsilon=0.7").Expect(0).Reason("pde"));
    }

    [Fact]
    public void More_replicas_computes_only_the_new_ones_and_gives_the_bytes_of_a_fresh_run()
    {
        var run = project.Run("run", "--set", "replicas=1001").Expect(0);
        Assert.Contains("reused 300 of 1001", run.Reason("ca"));
        Assert.Equal(Project.CleanBuild(Project.Small, "--set", "replicas=1001")["ca.csv"], project.Results()["ca.csv"]);
    }

    [Fact]
    public void Damaged_counts_are_not_reused()
    {
        string counts = Assert.Single(project.Files(".pedflow/tallies", "*"));
        byte[] bytes = File.ReadAllBytes(counts);
        bytes[40] ^= 1;
        File.WriteAllBytes(counts, bytes);
        Assert.DoesNotContain("reused", project.Run("run", "--set", "replicas=400").Expect(0).Reason("ca"));
        Assert.Equal(Project.CleanBuild(Project.Small, "--set", "replicas=400")["ca.csv"], project.Results()["ca.csv"]);
    }

    [Fact]
    public void Equal_stages_are_computed_once()
    {
        using var twins = new Project(Project.WithStages("""
            "twin${n}": { "foreach": { "n": [1, 2, 3] }, "kind": "mesoscopic", "initial": "start", "speeds": { "c0": 1, "a": 2 }, "cells": 40, "times": [9] }
            """));
        Assert.Single(twins.Computed(), id => id.StartsWith("twin", StringComparison.Ordinal));
        Assert.Single(
            twins.Results().Where(file => file.Key.StartsWith("twin", StringComparison.Ordinal)).GroupBy(file => file.Value),
            same => same.Count() == 3);
    }

    [Fact]
    public void Force_recomputes_the_named_stage_and_equal_bytes_stop_there()
    {
        Assert.Equal(["pde"], project.Run("run", "pde", "--force").Expect(0).In("ran"));
        Assert.Empty(project.Computed());
    }

    [Fact]
    public void Run_and_set_leave_the_lock_alone_and_reproduce_all_says_when_it_changes_it()
    {
        string locked = project.Read("results/pipeline.lock.json");
        Assert.Contains("left alone", project.Run("reproduce-all", "--set", "epsilon=0.9").Expect(0).Error);
        project.Edit("\"epsilon\": 0.5", "\"epsilon\": 0.7");
        project.Run("run").Expect(0);
        Assert.Equal(locked, project.Read("results/pipeline.lock.json"));
        Assert.Contains("changed: pde (epsilon 0.5 → 0.7)", project.Run("reproduce-all").Expect(0).Error);
        Assert.DoesNotContain("lock", project.Run("reproduce-all").Expect(0).Error);
    }

    [Fact]
    public void A_failed_stage_stops_only_what_depends_on_it_and_keeps_the_lock()
    {
        string locked = project.Read("results/pipeline.lock.json");
        project.Write("pipeline.json", Project.WithStages(string.Join(
            ',', Project.Shell("bad", "exit 3"), Project.Shell("after", "echo > out.txt", "\"inputs\": [\"bad\"]"),
            Project.Shell("apart", "echo > out.txt"))));
        var run = project.Run("reproduce-all").Expect(1);
        Assert.Equal([["bad"], ["after"], ["apart"]], [run.In("failed"), run.In("skipped"), run.In("ran")]);
        Assert.Equal(locked, project.Read("results/pipeline.lock.json"));
    }

    [Fact]
    public void Any_sequence_of_edits_and_runs_ends_in_the_bytes_of_a_clean_build()
    {
        Action<Project> Swap(string a, string b) =>
            p => p.Write("pipeline.json", p.Read("pipeline.json").Replace(a, "\0").Replace(b, a).Replace("\0", b));
        Action<Project> Call(params string[] arguments) => p => p.Run(arguments).Expect(0);
        Action<Project> Spoil(string folder, string pattern) =>
            p => Array.ForEach(p.Files(folder, pattern), path => File.AppendAllText(path, "x"));
        Action<Project>[] steps =
        [
            Swap("\"epsilon\": 0.5", "\"epsilon\": 0.7"), Swap("\"replicas\": 300", "\"replicas\": 450"),
            Swap("\"seed\": 7", "\"seed\": 8"),
            Swap("\"density\": 0.75", "\"density\": 0.25"), Swap("[0, 5, 10]", "[0, 4]"),
            p => { p.Computed(); Swap("\"l1\"", "\"errors/l1\"")(p); p.Computed(); },
            Call("reproduce-all"), Call("run", "ca"), Call("run", "--set", "replicas=120"),
            Call("run", "--set", "epsilon=2", "--jobs", "3"),
            Call("run", "--force"), Call("gc"), Spoil("results", "pde.csv"), Spoil(".pedflow/objects", "*"),
            Spoil(".pedflow/tallies", "*"),
            p => Array.ForEach(p.Files("results", "*.csv"), File.Delete),
        ];
        Seeded.Sample(Gen.Int[0, steps.Length - 1].Array[4, 12], iterations: 20, sequence =>
        {
            using var edited = new Project();
            Array.ForEach(sequence, step => steps[step](edited));
            edited.Computed();
            Assert.Equal(Project.CleanBuild(edited.Read("pipeline.json")), edited.Results());
        });
    }
}
