namespace PedFlow.Tests.EndToEnd;

/// <summary>Real processes, real signals, a real full disk.</summary>
public sealed class FaultTests
{
    [Fact]
    public void After_a_kill_at_any_moment_the_next_run_gives_the_right_bytes()
    {
        string pipeline = Project.WithStages("""
            "sweep/${a}/${n}": { "foreach": { "a": [2, 3, 4, 5, 6, 7], "n": [50, 60, 70, 80, 90] }, "kind": "ca-ensemble", "initial": "start",
              "speeds": { "c0": 1, "a": "${a}" }, "cells": "${n}", "method": "exact", "replicas": 3000, "times": { "to": 20, "every": 1 } }
            """);
        var expected = Project.CleanBuild(pipeline);
        Func<Project, Child, bool>[] moments =
        [
            (p, _) => File.Exists(p[".pedflow/cache.db"]),
            (p, _) => Directory.Exists(p[".pedflow/objects"]),
            (_, run) => run.ErrorSoFar.Count('\n') >= 5,
            (_, run) => run.ErrorSoFar.Count('\n') >= 20,
            (_, run) => run.ErrorSoFar.Count('\n') >= 34,
        ];
        foreach (var moment in moments)
        {
            using var project = new Project(pipeline);
            var run = project.Start("reproduce-all");
            Project.WaitFor(() => moment(project, run), "the moment to kill");
            run.Kill();
            Assert.DoesNotContain("warning", project.Run("reproduce-all").Expect(0).Error);
            Assert.Equal(expected, project.Results());
            Assert.Empty(Directory.GetFileSystemEntries(project[".pedflow"], ".tmp-*"));
        }
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_signal_ends_the_run_with_130_and_its_commands_with_it(string signal)
    {
        using var project = new Project(pipeline: null);
        project.Write("pipeline.json", Project.WithStages(Waiting(project)));
        var run = project.Start("reproduce-all");
        Project.WaitFor(() => File.Exists(project["waiting"]), "the command to start");
        run.Signal(signal);
        Assert.Equal(["wait"], run.Wait().Expect(130).In("skipped"));
        Assert.False(Child.IsAlive(project.Read("waiting")));
        Assert.False(File.Exists(project["results/pipeline.lock.json"]));
        Assert.Equal("interrupted", (string)project.Run("history").Json["runs"]![0]!["outcome"]!);

        project.Write("go", "");
        Assert.Equal(["wait"], project.Computed());
    }

    [Fact]
    public void A_run_that_starts_with_SIGCHLD_ignored_learns_its_commands_exit_codes()
    {
        string[] ignoring = ["--ignore-signal=CHLD"];
        Assert.SkipUnless(OperatingSystem.IsLinux() && Child.Call("env", [.. ignoring, "true"]).Exit == 0, "It needs GNU env.");
        using var project = new Project(Project.OfStages(Project.Shell("fails", "echo > out.txt; exit 7")));
        using var run = new Child("env", [.. ignoring, Child.Dotnet, project.Program, "run"], project.Folder);
        Assert.Contains("ended with exit code 7", run.Wait().Expect(1).Error);
    }

    [Fact]
    public void A_killed_ensemble_resumes_from_its_checkpoint()
    {
        using var project = new Project();
        var run = project.Start("run", "ca", "--set", "replicas=100000000", "--jobs", "1");
        Project.WaitFor(() => project.Files(".pedflow/tallies", "0-*").Length > 0, "a checkpoint");
        run.Kill();
        Assert.Equal("killed", (string)project.Run("history").Json["runs"]![0]!["outcome"]!);

        int saved = project.Files(".pedflow/tallies", "0-*").Max(path => int.Parse(Path.GetFileNameWithoutExtension(path)[2..]));
        string[] more = ["--set", $"replicas={saved + 1000}"];
        Assert.Contains($"reused {saved} of", project.Run(["run", .. more]).Expect(0).Reason("ca"));
        Assert.Equal(Project.CleanBuild(Project.Small, more), project.Results());
    }

    [Fact]
    public void After_a_full_disk_the_next_run_gives_the_right_bytes()
    {
        string pipeline = Project.Small.Replace("[0, 5, 10]", "{ \"to\": 10, \"every\": 0.05 }");
        using var project = new Project(pipeline);
        Directory.CreateDirectory(project["disk"]);
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Child.Call("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", project["disk"]).Exit == 0,
            "Mounting a small disk needs Linux and root.");
        try
        {
            string[] run = ["reproduce-all", "--results", project["disk/results"], "--cache", project["disk/cache"]];
            foreach (int room in new[] { 0, 20, 100, 500, 900 })
            {
                File.Delete(project["disk/ballast"]);
                project.Write(
                    "disk/ballast", new byte[Math.Max(new DriveInfo(project["disk"]).AvailableFreeSpace - (room * 1024), 0)]);
                Assert.Matches("No space left|disk is full", project.Start(run).Wait().Expect(1).Error);
            }

            File.Delete(project["disk/ballast"]);
            Assert.DoesNotContain("warning", project.Run(run).Expect(0).Error);
            Assert.Equal(Project.CleanBuild(pipeline), project.Results("disk/results"));
        }
        finally
        {
            Child.Call("umount", "--lazy", project["disk"]);
        }
    }

    [Fact]
    public void Several_runs_at_once_on_a_new_cache_all_succeed()
    {
        using var project = new Project();
        var runs = Enumerable.Range(0, 5).Select(_ => project.Start("reproduce-all")).ToList();
        runs.ForEach(run => Assert.DoesNotContain("warning", run.Wait().Expect(0).Error));
        Assert.Equal(Project.CleanBuild(Project.Small), project.Results());
        Assert.Equal(5, project.Run("history").Json["runs"]!.AsArray().Count(run => (string)run!["outcome"]! == "done"));
    }

    [Fact]
    public void Gc_takes_nothing_from_a_running_process()
    {
        using var project = new Project(pipeline: null);
        project.Write("pipeline.json", Project.WithStages(Waiting(project)));
        var run = project.Start("run", "--set", "epsilon=0.9");
        Project.WaitFor(() => File.Exists(project["waiting"]), "the command to start");
        var objects = project.Results(".pedflow/objects");
        Assert.True((bool)project.Run("gc").Expect(0).Json["inUse"]!);
        Assert.Equal(objects, project.Results(".pedflow/objects"));
        project.Write("go", "");
        run.Wait().Expect(0);
    }

    [Fact]
    public void A_file_edited_during_a_run_is_never_recorded_as_current()
    {
        using var project = new Project(pipeline: null);
        project.Write("data.txt", "old");
        project.Write("pipeline.json", Project.OfStages(string.Join(
            ',',
            Project.Shell("early", "cp data.txt out.txt", "\"files\": [\"data.txt\"]"),
            Project.Shell("first", $"echo > out.txt; printf new > '{project["data.txt"]}'", "\"inputs\": [\"early\"]"),
            Project.Shell("second", "cp data.txt out.txt", "\"files\": [\"data.txt\"], \"inputs\": [\"first\"]"))));
        Assert.Contains("changed during the run", project.Run("run").Expect(1).Reason("second"));
        Assert.Equal("file data.txt changed", project.Run("status").Reason("early"));
        Assert.Equal(["early", "first", "second"], project.Computed());
        Assert.Equal("new", project.Read("results/second/out.txt"));
    }

    /// <summary>A stage after all others that writes its process id to "waiting" and waits for "go".</summary>
    private static string Waiting(Project project) => Project.Shell(
        "wait",
        $"echo $$ > id; cp id '{project["id"]}'; mv '{project["id"]}' '{project["waiting"]}'; until [ -e '{project["go"]}' ]; "
            + $"do sleep 0.05; done; echo > out.txt",
        "\"inputs\": [\"l1\"]");
}
