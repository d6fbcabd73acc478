using PedFlow.Engine;
using PedFlow.Engine.Planning;
using PedFlow.Store;

namespace PedFlow.Cli.Display;

/// <summary>Numbers and runs as people read them.</summary>
internal static class Wording
{
    private const int MostLines = 20;

    public static string Duration(double seconds) =>
        seconds < 60 ? $"{seconds:0.0} s"
        : seconds < 3600 ? $"{(int)seconds / 60} min {(int)seconds % 60} s"
        : $"{Math.Floor(seconds / 3600)} h {(int)(seconds % 3600) / 60} min";

    public static string Size(long bytes) =>
        bytes < 1e6 ? $"{bytes / 1e3:0.#} kB" : bytes < 1e9 ? $"{bytes / 1e6:0.#} MB" : $"{bytes / 1e9:0.#} GB";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>"3 ran, 2 cached".</summary>
    public static string Tally(IEnumerable<string> states) =>
        Tally(states.GroupBy(state => state).Select(alike => new StateCount(alike.Key, alike.Count())));

    public static string Tally(IEnumerable<StateCount> counts) =>
        string.Join(", ", counts.OrderBy(count => count.State == "ran" ? "" : count.State, StringComparer.Ordinal)
            .Select(count => $"{count.Count} {count.State}"));

    /// <summary>The first lines of a long list, and where the rest is.</summary>
    public static IEnumerable<string> Shortened(IReadOnlyCollection<string> lines) => lines.Count <= MostLines
        ? lines
        : lines.Take(MostLines).Append($"  … and {lines.Count - MostLines:N0} more. --json lists them all.");

    public static IEnumerable<string> OtherSettings(IReadOnlyList<OtherResult> others, string folder) => others.Count == 0
        ? []
        : Shortened([.. others.Select(other => $"  {Messages.Few(other.Files)}: {other.Reason}")])
            .Prepend($"{folder} holds files from other settings:");

    public static string Commit(RunRecord run) =>
        run.GitCommit is null ? "none" : run.GitCommit[..10] + (run.GitDirty == true ? " (dirty)" : "");

    public static string Command(RunRecord run)
    {
        var overrides = System.Text.Json.Nodes.JsonNode.Parse(run.Overrides)?.AsArray().Select(value => $"--set {value}") ?? [];
        return string.Join(' ', [run.Command, .. run.Patterns.Split('\n', StringSplitOptions.RemoveEmptyEntries), .. overrides]);
    }

    public static IEnumerable<string> Describe(RunRecord run) =>
    [
        $"run {run.Id}: {Command(run)}, {run.Outcome}",
        $"  pipeline  {run.Pipeline}, seed {run.Seed}",
        $"  time      {run.Started} to {run.Finished ?? "?"}",
        $"  code      {run.Code[..12]}, pedflow {run.Version}, git {Commit(run)}",
        $"  machine   {run.Cpu}, {run.Os}, {run.Runtime}; {run.Executor}, {Count(run.Jobs, "job")}",
    ];
}
