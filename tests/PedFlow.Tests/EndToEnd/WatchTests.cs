namespace PedFlow.Tests.EndToEnd;

public sealed class WatchTests
{
    [Fact]
    public void Watch_follows_includes_and_input_files_survives_mistakes_and_lets_gc_work()
    {
        using var project = new Project("""{ "include": ["parts/copy.json"] }""");
        string Part(string file) => Project.OfStages(Project.Shell("copy", $"cat {file} > out.txt", $"\"files\": [\"{file}\"]"));
        project.Write("parts/copy.json", Part("a.txt"));
        project.Write("parts/a.txt", "one");
        var watch = project.Start("watch");
        void Shows(string text) =>
            Project.WaitFor(
                () => File.Exists(project["results/copy/out.txt"]) && project.Read("results/copy/out.txt") == text, text);
        Shows("one");

        project.Write("parts/saved.tmp", "two");
        File.Move(project["parts/saved.tmp"], project["parts/a.txt"], overwrite: true);
        Shows("two");

        project.Write("parts/copy.json", Part("later/b.txt"));
        Project.WaitFor(() => watch.ErrorSoFar.Contains("later/b.txt"), "the mistake");
        Assert.False((bool)GcWith(project, Part("a.txt")).Json["inUse"]!);
        project.Write("parts/later/b.txt", "three");
        Shows("three");

        watch.Signal("TERM");
        Assert.Single(watch.Wait().Expect(130).Error.Split('\n'), line => line.Contains("does not exist"));
    }

    [Fact]
    public void A_new_file_that_matches_a_pattern_counts_as_a_save()
    {
        using var project = new Project(
            Project.OfStages(Project.Shell("s", "cat lib/*/*.txt > out.txt", "\"files\": [\"lib/**/*.txt\"]")));
        project.Write("lib/a/1.txt", "1");
        var watch = project.Start("watch");
        Project.WaitFor(() => watch.ErrorSoFar.Contains("Watching 2 files"), "the first run");
        project.Write("lib/b/2.txt", "2");
        Project.WaitFor(() => project.Read("results/s/out.txt") == "12", "the new result");
    }

    [Fact]
    public void A_save_stops_work_that_it_makes_needless()
    {
        using var project = new Project(pipeline: null);
        project.Write("pipeline.json", Project.OfStages(Project.Shell("s", $"touch '{project["started"]}'; sleep 600")));
        project.Start("watch");
        Project.WaitFor(() => File.Exists(project["started"]), "the command to start");
        project.Write("pipeline.json", Project.OfStages(Project.Shell("s", "echo done > out.txt")));
        Project.WaitFor(() => File.Exists(project["results/s/out.txt"]), "the new result");
        Assert.Equal("interrupted", (string)project.Run("history", "1").Json["run"]!["outcome"]!);
    }

    [Fact]
    public void Inputs_that_it_keeps_between_runs_hide_no_change_and_no_damage()
    {
        using var project = new Project();
        var watch = project.Start("watch");
        int runs = 1;
        void Save(string before, string after)
        {
            Project.WaitFor(() => watch.ErrorSoFar.Split("Watching").Length > runs, $"run {runs}");
            project.Write("saved.tmp", project.Read("pipeline.json").Replace(before, after));
            File.Move(project["saved.tmp"], project["pipeline.json"], overwrite: true);
            runs++;
            Project.WaitFor(() => watch.ErrorSoFar.Split("Watching").Length > runs, $"run {runs}");
        }

        Save("\"epsilon\": 0.5", "\"epsilon\": 0.6");
        File.WriteAllText(project.ObjectOf("results/ca.csv"), "rot");
        project.Write("results/start.csv", "by hand");
        Save("\"epsilon\": 0.6", "\"epsilon\": 0.7");
        Assert.Contains("ca  (its cached result is damaged", watch.ErrorSoFar);
        Assert.Contains("start.csv was changed by hand", watch.ErrorSoFar);

        Save("\"epsilon\": 0.7", "\"epsilon\": 0.8");
        Save("\"replicas\": 300", "\"replicas\": 200");
        Save("\"epsilon\": 0.8", "\"epsilon\": 0.9");
        Assert.Equal(Project.CleanBuild(project.Read("pipeline.json"))["l1.csv"], project.Results()["l1.csv"]);
    }

    [Fact]
    public void Redrawing_a_figure_does_not_make_it_grow()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems count a process's memory in other ways.");
        using var project = new Project(Project.WithStages(Project.Figure));
        string pipeline = project.Read("pipeline.json");
        var watch = project.Start("watch");
        List<long> sizes = [];
        for (int run = 1; run <= 14; run++)
        {
            Project.WaitFor(() => watch.ErrorSoFar.Split("Watching").Length > run, $"run {run}");
            sizes.Add(watch.Megabytes);
            project.Write("saved.tmp", pipeline.Replace("\"series\"", $"\"title\": \"Try {run}\", \"series\""));
            File.Move(project["saved.tmp"], project["pipeline.json"], overwrite: true);
        }

        // The first runs still load and compile code. A figure that is not freed adds about 4 MB.
        Assert.True(sizes[10..].Min() - sizes[..4].Max() < 12, $"Its size in MB was {string.Join(", ", sizes)}.");
    }

    private static Reply GcWith(Project project, string pipeline)
    {
        project.Write("parts/other.json", pipeline);
        return project.Run("gc", "--pipeline", project["parts/other.json"]).Expect(0);
    }
}
