using System.Collections.Concurrent;
using System.Text;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Settings;

namespace PedFlow.Engine.Scripts;

/// <summary>
/// Finds what of this machine counts as a stage's code. Within a run, each program and each probe is seen to once.
/// </summary>
internal sealed class ToolFinder(CancellationToken cancellation)
{
    private const double ProbeSeconds = 300;

    private readonly ConcurrentDictionary<Search, Tool[]> programs = [];
    private readonly ConcurrentDictionary<string, Lazy<Tool>> probes = [];

    /// <exception cref="StageFailedException">Its probe failed.</exception>
    public IReadOnlyList<Tool> Of(Stage stage) => ProbeOf(stage) is { } probe ? [.. ProgramsOf(stage), probe] : ProgramsOf(stage);

    /// <summary>Those of the stages whose probe fails now, or prints something else than when it was first asked.</summary>
    public List<Stage> WithChangedProbe(IEnumerable<Stage> stages)
    {
        var now = new ToolFinder(cancellation);
        return [.. stages.Where(stage => stage.Call?.Probe is not null && !AgreesWith(now, stage))];
    }

    /// <summary>The program's file, unless it is among the stage's own files or inputs, and a script's interpreter.</summary>
    public IReadOnlyList<Tool> ProgramsOf(Stage stage)
    {
        if (stage.Call is not { } call)
        {
            return [];
        }

        string? ownPath = call.Variables?.GetValueOrDefault("PATH");
        bool isInstalled = !ProgramPath.IsPath(call.Program) || Path.IsPathRooted(call.Program);
        string? program = isInstalled ? call.Program
            : stage.Files.FirstOrDefault(file => file.Place == InputFile.Plain(call.Program))?.FullPath;
        if (program is null)
        {
            return [];
        }

        // What is missing is looked for again, since an earlier stage may yet install it.
        var key = new Search(program, ownPath, stage.Place?.File);
        if (!programs.TryGetValue(key, out var tools)
            && (isInstalled ? ProgramPath.Find(program, FolderOf(stage), ownPath) : program) is { } path)
        {
            var interpreter = InterpreterOf(path) is { } name && ProgramPath.Find(name, FolderOf(stage), ownPath) is { } found
                ? Describe($"the interpreter {Path.GetFileName(name)}", found)
                : null;
            var itself = isInstalled ? Describe(Tool.NameOfProgram(program), path) : null;
            tools = programs.GetOrAdd(key, [.. new[] { itself, interpreter }.OfType<Tool>()]);
        }

        return tools ?? [];
    }

    private static string FolderOf(Stage stage) => Path.GetDirectoryName(Path.GetFullPath(stage.Place?.File ?? ".")) ?? "";

    private static Tool? Describe(string name, string path)
    {
        try
        {
            return FileHashes.Of(path) is { } file ? new(name, file.Hash, path) : null;
        }
        catch (UnauthorizedAccessException)
        {
            // Licensed programs may be run but not read.
            return FileStamp.Of(path) is { } stamp ? new(name, ContentHash.Of($"{stamp.Size} {stamp.Written}")) : null;
        }
    }

    /// <summary>The program in a script's #! line, or the one that this has env start.</summary>
    private static string? InterpreterOf(string script)
    {
        byte[] head = [];
        Scratch.Quietly(() => head = ProgramPath.Head(script));
        string[] words = head is [(byte)'#', (byte)'!', .. var rest]
            ? Encoding.UTF8.GetString(rest).Split('\n', '\0')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : [];
        return words is [var first, .. var arguments] && Path.GetFileName(first) == "env"
            ? arguments.FirstOrDefault(word => !word.StartsWith('-') && !word.Contains('='))
            : words.FirstOrDefault();
    }

    private bool AgreesWith(ToolFinder other, Stage stage)
    {
        try
        {
            return ProbeOf(stage) == other.ProbeOf(stage);
        }
        catch (StageFailedException)
        {
            return false;
        }
    }

    private Tool? ProbeOf(Stage stage)
    {
        if (stage.Call is not { Probe: { } command, Variables: var variables })
        {
            return null;
        }

        string folder = FolderOf(stage);
        string key = string.Join('\0', [folder, $"{command.Count}", .. command, .. variables?.Select(pair => $"{pair}") ?? []]);
        return probes.GetOrAdd(key, _ => new(() => RunProbe(command, variables, folder))).Value;
    }

    private Tool RunProbe(IReadOnlyList<string> command, IReadOnlyDictionary<string, string>? variables, string folder)
    {
        string program = ProgramPath.Find(command[0], folder, variables?.GetValueOrDefault("PATH"))
            ?? throw new StageFailedException(
                $"cannot start its probe {Json.Quote(command[0])}: no such program is on PATH or beside the pipeline file. "
                + "\"probe\" is a program and then one item for each argument.");
        using var probe = new Launch(program, command, folder, variables).StartPortably();
        return probe.Wait(ProbeSeconds, cancellation) is { } fault
            ? throw new StageFailedException($"its probe {command[0]} {fault}. {probe.Log.Describe()}")
            : new("the probe's output", probe.HashOfOutput());
    }

    private sealed record Search(string Program, string? OwnPath, string? PipelineFile);
}
