using System.Diagnostics;
using System.Text.Json.Nodes;
using PedFlow.Cli;
using PedFlow.Cli.Display;
using PedFlow.Engine;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Workspaces;

namespace PedFlow.Tests.EndToEnd;

/// <summary>What a call of the program gave.</summary>
internal sealed record Reply(int Exit, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out)!;

    public JsonNode Stage(string id) => Json["stages"]!.AsArray().Single(stage => (string)stage!["id"]! == id)!;

    public string Reason(string id) => (string)Stage(id)["reason"]!;

    public string[] In(string state) =>
        [.. Json["stages"]!.AsArray().Where(stage => (string?)stage!["state"] == state).Select(stage => (string)stage!["id"]!)
            .Order()];

    public Reply Expect(int exit)
    {
        Assert.True(Exit == exit, $"exit {Exit}, not {exit}:\n{Error}\n{Out}");
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}

/// <summary>A user's folder with a pipeline in it.</summary>
internal sealed class Project : IDisposable
{
    /// <summary>start → ca, pde → l1, in a few milliseconds.</summary>
    public const string Small = """
        {
          "version": 1, "seed": 7,
          "params": { "epsilon": 0.5, "replicas": 300 },
          "stages": {
            "start": { "kind": "initial-data", "length": 20,
              "right": { "blocks": [{ "from": 2, "to": 6, "density": 0.75 }] },
              "left": { "blocks": [{ "from": 10, "to": 14, "density": 1 }] } },
            "ca": { "kind": "ca-ensemble", "initial": "start", "speeds": { "c0": 1, "a": 2 }, "cells": 40,
              "method": "fixed-step", "dt": 0.05, "replicas": "${replicas}", "times": [0, 5, 10] },
            "pde": { "kind": "pde", "initial": "start", "speeds": { "c0": 1, "a": 2 }, "cells": 50,
              "epsilon": "${epsilon}", "times": [0, 5, 10] },
            "l1": { "kind": "discrepancy", "reference": "ca", "candidate": "pde" }
          }
        }
        """;

    public const string Figure = """
        "fig": { "kind": "table-figure", "table": "l1", "x": "t", "panels": [{ "series": ["l1_right"] }] }
        """;

    // A test runner in the background or under nohup ignores some signals, and its children would inherit that.
    private static readonly Lazy<string[]> DefaultSignals = new(() =>
        OperatingSystem.IsLinux() && Child.Call("/usr/bin/env", "--default-signal", "true").Exit == 0
            ? ["/usr/bin/env", "--default-signal"]
            : []);

    private readonly List<Child> children = [];

    public Project(string? pipeline = Small)
    {
        if (pipeline is not null)
        {
            Write("pipeline.json", pipeline);
        }
    }

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>Made on first use, since a test that its constructor skips is never disposed.</summary>
    public string Folder
    {
        get => LazyInitializer.EnsureInitialized(ref field, () => Directory.CreateTempSubdirectory("pedflow-test-").FullName);
        private set;
    }

    /// <summary>The program that <see cref="Start"/> runs.</summary>
    public string Program { get; set; } = Path.Combine(AppContext.BaseDirectory, "pedflow.dll");

    public Dictionary<string, string> Environment { get; } = [];

    public string this[string path] => Path.Combine(Folder, path);

    public static string WithStages(string stages, string pipeline = Small) =>
        pipeline.Replace("\"stages\": {", $"\"stages\": {{ {stages},");

    public static string OfStages(string stages) => $$"""{ "version": 1, "stages": { {{stages}} } }""";

    /// <summary>A command stage that runs a line of shell and keeps out.txt.</summary>
    public static string Shell(string id, string line, string more = "")
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        return $$"""
            "{{id}}": { "kind": "command", "run": ["sh", "-c", {{PedFlow.Engine.Json.Quote(line)}}], "outputs": ["out.txt"], {{more}} }
            """;
    }

    public static void WaitFor(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(1.5), $"Gave up waiting for {what}.");
        }
    }

    /// <summary>The results of a pipeline in a folder that has seen nothing else.</summary>
    public static SortedDictionary<string, string> CleanBuild(string pipeline, params string[] arguments)
    {
        using var clean = new Project(pipeline);
        clean.Run(["reproduce-all", .. arguments]).Expect(0);
        return clean.Results();
    }

    public void Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    public void Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllBytes(this[path], bytes);
    }

    public string Read(string path) => File.ReadAllText(this[path]);

    public void Edit(string before, string after, string path = "pipeline.json")
    {
        Assert.Contains(before, Read(path));
        Write(path, Read(path).Replace(before, after));
    }

    public void Move()
    {
        Directory.Move(Folder, Folder + "-moved");
        Folder += "-moved";
    }

    /// <summary>The folder as the engine sees it, with no command line.</summary>
    public Workspace Workspace(TimeProvider? time = null, CancellationToken cancellation = default) => new(
        new(this["pipeline.json"], this["results"], this[".pedflow"]),
        new("test", Catalogue.Kinds, (at, readOnly) => new PedFlow.Store.ResultIndex(at, readOnly)),
        Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance,
        time ?? TimeProvider.System,
        cancellation);

    /// <summary>Runs the program in this process, with <c>--json</c>.</summary>
    public Reply Run(params string[] arguments) => RunPlain([.. arguments, "--json"]);

    public Reply RunPlain(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        string[] Default(string option, string path) => arguments.Contains(option) ? [] : [option, this[path]];
        int exit = CommandLine.Run(
            [.. arguments, .. Default("--pipeline", "pipeline.json"), .. Default("--results", "results"), .. Default(
                "--cache", ".pedflow")],
            new Terminal(output, error));
        return new(exit, output.ToString(), error.ToString());
    }

    /// <summary>Runs <c>reproduce-all</c> and returns the stages that it computed.</summary>
    public string[] Computed(params string[] arguments) => Run(["reproduce-all", .. arguments]).Expect(0).In("ran");

    /// <summary>Starts the program as a process of its own, in the folder, with <c>--json</c>.</summary>
    public Child Start(params string[] arguments)
    {
        string[] command = [.. DefaultSignals.Value, Child.Dotnet, Program, .. arguments, "--json"];
        children.Add(new(command[0], command[1..], Folder, Environment));
        return children[^1];
    }

    /// <summary>The hash of every file under a folder, less what was moved aside.</summary>
    public SortedDictionary<string, string> Results(string folder = "results") => new(
        Directory.GetFiles(this[folder], "*", SearchOption.AllDirectories).Where(path => !path.Contains(".edited"))
            .ToDictionary(path => Path.GetRelativePath(this[folder], path)
                .Replace('\\', '/'), path => ContentHash.OfFile(path)!.Hex),
        StringComparer.Ordinal);

    public string ObjectOf(string result) => new CacheFolder(this[".pedflow"]).Objects.PathOf(ContentHash.OfFile(this[result])!);

    public string[] Files(string folder, string pattern) =>
        Directory.Exists(this[folder]) ? Directory.GetFiles(this[folder], pattern, SearchOption.AllDirectories) : [];

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        Scratch.Quietly(() => Directory.Delete(Folder, recursive: true));
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "PedFlowPipeline.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
