using System.Runtime.InteropServices;

namespace PedFlow.Tests.EndToEnd;

/// <summary>Code identity, with the real compiler: a copy of the source is edited and built, and its libraries are run.</summary>
public sealed class RebuildTests
{
    [Fact]
    public void Only_a_change_to_the_code_that_a_stage_runs_reruns_it()
    {
        using var source = new Project(pipeline: null);
        using var project = new Project(Project.WithStages(Project.Figure));
        Copy(Project.Repository, source.Folder, SearchOption.TopDirectoryOnly);
        Copy(Path.Combine(Project.Repository, "src"), source["src"], SearchOption.AllDirectories);
        Copy(AppContext.BaseDirectory, source["program"], SearchOption.TopDirectoryOnly);
        foreach (string runtime in Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "runtimes"))
            .Where(IsForThisMachine))
        {
            Copy(runtime, source[$"program/runtimes/{Path.GetFileName(runtime)}"], SearchOption.AllDirectories);
        }

        project.Program = source["program/pedflow.dll"];
        Assert.Equal(5, project.Computed().Length);

        // Another folder and a comment, against the libraries that these tests were built with.
        source.Edit("namespace PedFlow.Models;", "// A comment.\n\nnamespace PedFlow.Models;", "src/PedFlow.Models/Speeds.cs");
        Assert.Empty(RebuildAndRun().In("ran"));

        source.Write("src/PedFlow.Figures/Added.cs", "namespace PedFlow.Figures;\n\ninternal sealed record Added(int Width);\n");
        var plotting = RebuildAndRun();
        Assert.Equal(["fig"], plotting.In("ran"));
        Assert.Equal("code changed", plotting.Reason("fig"));

        // A method's body only, so that the library that holds the stage kinds compiles to the same bytes.
        string before = project.Results()["pde.csv"];
        source.Edit("c0 / (2 * a)", "c0 / (3 * a)", "src/PedFlow.Models/Speeds.cs");
        Assert.Contains("code changed", RebuildAndRun().Reason("start"));
        Assert.NotEqual(before, project.Results()["pde.csv"]);

        Reply RebuildAndRun()
        {
            string configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
            string[] build = ["build", "src/PedFlow.Figures", "-c", configuration, "-p:RunAnalyzers=false", "-p:NuGetAudit=false",
                "-nodeReuse:false"];
            using var compiler = new Child(Child.Dotnet, build, source.Folder);
            compiler.Wait().Expect(0);
            foreach (string library in source.Files($"artifacts/bin/PedFlow.Figures/{configuration}", "PedFlow.*.dll"))
            {
                File.Copy(library, source[$"program/{Path.GetFileName(library)}"], overwrite: true);
            }

            return project.Start("run").Wait().Expect(0);
        }
    }

    private static bool IsForThisMachine(string runtime) =>
        RuntimeInformation.RuntimeIdentifier.StartsWith(Path.GetFileName(runtime), StringComparison.Ordinal)
            || !Path.GetFileName(runtime).Contains('-');

    private static void Copy(string from, string to, SearchOption depth)
    {
        foreach (string file in Directory.GetFiles(from, "*", depth))
        {
            string copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
